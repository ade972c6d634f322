import { scratch } from "./kernels.ts";
import { blank, rowRange, type Matrix } from "./matrix.ts";

export function transpose(a: Matrix): Matrix {
  const out = blank(a.cols, a.rows);
  // A tall matrix goes in bands, so that the scratch space need not grow to twice its size.
  const band = Math.max(256, Math.ceil(2 ** 18 / a.cols));
  for (let first = 0; first < a.rows; first += band) {
    const { rows, cols, data } = rowRange(a, first, first + band);
    const memory = scratch();
    const target = memory.reserve(data.length);
    memory.kernels.transpose(memory.put(data), rows, cols, target);
    const turned = memory.floats(target, data.length);
    if (rows === a.rows) out.data.set(turned);
    else
      for (let j = 0; j < cols; j++)
        out.data.set(turned.subarray(j * rows, (j + 1) * rows), j * a.rows + first);
  }
  return out;
}
