import { padded, scratch } from "./kernels.ts";
import { rowRange, type Matrix } from "./matrix.ts";
import { immutable } from "./operands.ts";
import { eachProductChunk } from "./product.ts";

export interface DotSearch {
  /** One for each row of B, subtracted from its products. */
  offsets?: Float32Array;
  /** Ignores the products' signs. */
  absolute?: boolean;
  quantized?: boolean;
}

/** B is met in panels of about this many values, whose layouts stay in the processor's cache. */
const PANEL_VALUES = 2 ** 17;

const PANELS = new WeakMap<Float32Array, Matrix[]>();

function panelsOf(b: Matrix): Matrix[] {
  const size = Math.max(64, Math.min(1024, padded(Math.floor(PANEL_VALUES / b.cols))));
  const panels =
    PANELS.get(b.data) ??
    Array.from({ length: Math.ceil(b.rows / size) }, (_, i) =>
      immutable(rowRange(b, i * size, (i + 1) * size)),
    );
  PANELS.set(b.data, panels);
  return panels;
}

/**
 * For each row of A, the `count` rows of B with the largest dot products, largest first and the earlier of equals
 * first. A·Bᵀ is never held whole. B must have that many rows, and must never change, as its layouts are cached.
 */
export function largestDots(
  a: Matrix,
  b: Matrix,
  count: number,
  { offsets, absolute, quantized }: DotSearch = {},
): { index: Int32Array; scores: Float32Array } {
  const memory = scratch();
  const length = a.rows * count;
  const [index, scores] = [memory.filled(length), memory.filled(length, -Infinity)];
  let start = 0;
  for (const panel of count > 0 ? panelsOf(b) : []) {
    const stride = padded(panel.rows);
    const own = offsets?.subarray(start, start + panel.rows) ?? new Float32Array(panel.rows);
    const shifts = memory.put(own, stride, Infinity);
    memory.briefly(() =>
      eachProductChunk(memory, a, panel, { transposed: true, quantized }, ({ first, rows, output }) => {
        const at = 4 * first * count;
        // prettier-ignore
        memory.kernels.keepLargest(output, rows, stride, shifts, Number(absolute ?? false), start, count, index + at, scores + at);
      }),
    );
    start += panel.rows;
  }
  return { index: memory.integers(index, length).slice(), scores: memory.floats(scores, length).slice() };
}
