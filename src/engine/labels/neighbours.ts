import { row, type Matrix } from "../../linalg/matrix.ts";
import { dots } from "../../linalg/product.ts";

/**
 * For each unit-length row of A, the `count` rows of B at the smallest angle to its line, nearest first. The sign
 * is ignored, as x and −x lie in the same subspace. A row of a matrix is never its own neighbour.
 */
export function nearestLines(a: Matrix, b: Matrix, count: number): Int32Array[] {
  const products = dots(a, b);
  const kept = Math.max(0, Math.min(count, b.rows - Number(a === b)));
  const best = new Float32Array(kept);
  return Array.from({ length: a.rows }, (_, i) => {
    const cosines = row(products, i);
    const found = new Int32Array(kept);
    best.fill(-1);
    for (let j = 0; j < b.rows; j++) {
      const cosine = Math.abs(cosines[j]);
      if (!(cosine > best[kept - 1]) || (a === b && i === j)) continue;
      let place = kept - 1;
      for (; place > 0 && cosine > best[place - 1]; place--) {
        best[place] = best[place - 1];
        found[place] = found[place - 1];
      }
      best[place] = cosine;
      found[place] = j;
    }
    return found;
  });
}
