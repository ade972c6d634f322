import { chunkRows, padded, scratch } from "./kernels.ts";
import { blank, copy, row, rowRange, zeros, type Matrix } from "./matrix.ts";
import { putPacked } from "./operands.ts";
import { transpose } from "./transpose.ts";

/**
 * The square roots of each picture's gradient histograms. `down` (cells × height) and `across` (cells × width)
 * say how much each row and column of pixels gives to each cell.
 */
export function pooledGradients(pictures: Matrix, down: Matrix, across: Matrix, bins: number): Matrix {
  const [cells, height, width] = [down.rows, down.cols, across.cols];
  const out = blank(pictures.rows, cells * cells * bins);
  const size = chunkRows(Math.max(pictures.cols, out.cols));
  const turned = transpose(across);
  const memory = scratch();
  const rowPooling = memory.put(down.data, (cells + 4) * height);
  const columnPooling = memory.putPadded(turned);
  memory.floats(columnPooling, (width + 3) * padded(cells)).fill(0, width * padded(cells));
  const input = memory.reserve(size * pictures.cols);
  const output = memory.reserve(size * out.cols);
  const space = memory.reserve(5 * (height + 1) * (width + 8) + (cells + 4 + height) * bins * padded(cells));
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
      rowPooling,
      columnPooling,
      output,
      space,
    );
    out.data.set(memory.floats(output, rows * out.cols), first * out.cols);
  }
  return out;
}

/** Shears each picture by its moments, so that its ink stands upright and centred from side to side. */
export function deskew(pictures: Matrix, height: number, width: number): Matrix {
  const memory = scratch();
  const address = memory.put(pictures.data);
  memory.kernels.deskew(address, pictures.rows, height, width, memory.filled(3 * width + 8));
  return copy({ ...pictures, data: memory.floats(address, pictures.data.length) });
}

/** The side of a patch, which is one SIMD vector. */
export const PATCH = 4;

/** A picture's patches as rows, each less its mean and divided by √(variance + floor). */
export function cutPatches(picture: Matrix, floor: number): Matrix {
  const count = (picture.rows - PATCH + 1) * (picture.cols - PATCH + 1);
  const memory = scratch();
  const out = memory.reserve(count * PATCH ** 2);
  memory.kernels.cutPatches(memory.put(picture.data), picture.rows, picture.cols, floor, out);
  return memory.take(out, count, PATCH ** 2);
}

/**
 * For each picture, the square roots of how far its patches' responses to the filters (rows) exceed `threshold`,
 * summed with the weights in each row of `pooling`.
 */
export function pooledResponses(
  pictures: Matrix,
  width: number,
  floor: number,
  filters: Matrix,
  threshold: number,
  pooling: Matrix,
): Matrix {
  const out = zeros(pictures.rows, pooling.rows * filters.rows);
  const stride = padded(filters.rows);
  const memory = scratch();
  const packed = putPacked(memory, filters, true);
  const weights = memory.put(pooling.data, (pooling.rows + 4) * pooling.cols);
  const input = memory.reserve(pictures.cols);
  const output = memory.reserve((pooling.rows + 4) * stride);
  const space = memory.reserve((pooling.cols + 4) * (PATCH ** 2 + 2 * stride));
  for (let i = 0; i < pictures.rows; i++) {
    memory.write(input, row(pictures, i));
    memory.kernels.patchResponses(
      input,
      pictures.cols / width,
      width,
      floor,
      packed,
      stride,
      threshold,
      weights,
      pooling.rows,
      output,
      space,
    );
    out.data.set(memory.unpadded(output, pooling.rows, filters.rows), i * out.cols);
  }
  return out;
}
