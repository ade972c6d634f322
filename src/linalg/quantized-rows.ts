import { chunkRows, padded, scratch } from "./kernels.ts";
import { blank, rowRange, type Matrix } from "./matrix.ts";
import { bandFloats, putQuantized } from "./operands.ts";

// Rows kept as the 16-bit product reads them, in half the memory. They lie in a `Matrix`, so that they can be cut,
// pooled and sent like any rows, but only `dotsOfQuantized` can read its values.

/** The width of the quantized form of rows with this many values. */
export function quantizedWidth(cols: number): number {
  return padded(cols) / 2 + 1;
}

export function quantizeInto(a: Matrix, target: Matrix): void {
  const size = chunkRows(a.cols);
  const memory = scratch();
  const input = memory.reserve(size * a.cols);
  const output = memory.reserve(size * target.cols);
  for (let first = 0; first < a.rows; first += size) {
    const { rows, data } = rowRange(a, first, first + size);
    memory.kernels.quantizeEach(memory.write(input, data), rows, a.cols, output);
    target.data.set(memory.floats(output, rows * target.cols), first * target.cols);
  }
}

/** What `quantizedDots` gives for the rows that these were made of, to the last bit. */
export function dotsOfQuantized(a: Matrix, b: Matrix): Matrix {
  const out = blank(a.rows, b.rows);
  const size = chunkRows(b.cols);
  const stride = padded(b.rows);
  const memory = scratch();
  const panels = putQuantized(memory, b, true);
  const input = memory.reserve(size * a.cols);
  const bands = memory.reserve(bandFloats(size, b.cols));
  const output = memory.reserve(size * stride);
  for (let first = 0; first < a.rows; first += size) {
    const { rows, data } = rowRange(a, first, first + size);
    memory.kernels.bandRows(memory.write(input, data), rows, b.cols, bands);
    memory.kernels.quantizedProduct(bands, rows, b.cols, panels, output, stride);
    out.data.set(memory.unpadded(output, rows, out.cols), first * out.cols);
  }
  return out;
}
