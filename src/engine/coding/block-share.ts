import type { Matrix } from "../../linalg/matrix.ts";

/** The share of the codes' weight |y| that links a sample to an atom of its own group; 0 when all codes are empty. */
export function blockShare(codes: Matrix, sampleGroups: Int32Array, atomGroups: Int32Array): number {
  let [inside, total] = [0, 0];
  for (let i = 0, at = 0; i < codes.rows; i++) {
    for (let j = 0; j < codes.cols; j++) {
      const weight = Math.abs(codes.data[at++]);
      total += weight;
      if (sampleGroups[i] === atomGroups[j]) inside += weight;
    }
  }
  return total > 0 ? inside / total : 0;
}
