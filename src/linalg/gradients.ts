import { chunkRows, padded, scratch } from "./kernels.ts";
import { rowRange, transpose, zeros, type Matrix } from "./matrix.ts";

/**
 * The square roots of each picture's gradient histograms. `down` (cells × height) and `across` (cells × width)
 * say how much each row and column of pixels gives to each cell. With `signed` off, opposite directions are one.
 */
export function pooledGradients(
  pictures: Matrix,
  down: Matrix,
  across: Matrix,
  bins: number,
  signed = true,
): Matrix {
  const [cells, height, width] = [down.rows, down.cols, across.cols];
  const out = zeros(pictures.rows, cells * cells * bins);
  const size = chunkRows(Math.max(pictures.cols, out.cols));
  const memory = scratch();
  const rowPooling = memory.put(down.data, (cells + 4) * height);
  const columnPooling = memory.putPadded(transpose(across));
  const input = memory.reserve(size * pictures.cols);
  const output = memory.reserve(size * out.cols);
  const space = memory.reserve(width + 32 + (cells + 4 + height) * bins * padded(cells));
  for (let first = 0; first < pictures.rows; first += size) {
    const { rows, data } = rowRange(pictures, first, first + size);
    memory.write(input, data);
    memory.kernels.gradientHistograms(
      input,
      rows,
      height,
      width,
      cells,
      bins,
      signed ? 1 : 2,
      rowPooling,
      columnPooling,
      output,
      space,
    );
    out.data.set(memory.floats(output, rows * out.cols), first * out.cols);
  }
  return out;
}
