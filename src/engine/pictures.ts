import { pooledGradients } from "../linalg/gradients.ts";
import { fromRows, transpose, zeros, type Matrix } from "../linalg/matrix.ts";
import { dots } from "../linalg/product.ts";
import type { Size } from "./declaration.ts";

function table(rows: number, cols: number, entry: (i: number, j: number) => number): Matrix {
  return fromRows(
    Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => entry(i, j))),
  );
}

/** How much of each of `from` pixels lies under each of `to` equal boxes, as a share of the box. */
function boxes(from: number, to: number): Matrix {
  const width = from / to;
  return table(
    to,
    from,
    (i, j) => Math.max(0, Math.min((i + 1) * width, j + 1) - Math.max(i * width, j)) / width,
  );
}

/** A Gaussian window for each cell, half a cell in spread. */
function windows(pixels: number, cells: number): Matrix {
  const width = pixels / cells;
  return table(cells, pixels, (i, j) => {
    const weight = Math.exp(-2 * ((j + 0.5) / width - i - 0.5) ** 2);
    return weight > 1e-9 ? weight : 0;
  });
}

/** Resamples pictures by averaging over boxes. */
export function resize(pictures: Matrix, from: Size, to: Size): Matrix {
  const lines = { rows: pictures.rows * from.height, cols: from.width, data: pictures.data };
  const narrow = dots(lines, boxes(from.width, to.width)).data;
  const down = transpose(boxes(from.height, to.height)).data;
  const out = zeros(pictures.rows, to.height * to.width);
  for (let line = 0; line < lines.rows; line++) {
    const y = line % from.height;
    const picture = ((line - y) / from.height) * out.cols;
    for (let i = 0; i < to.height; i++) {
      const weight = down[y * to.height + i];
      if (weight > 0)
        for (let x = 0; x < to.width; x++)
          out.data[picture + i * to.width + x] += weight * narrow[line * to.width + x];
    }
  }
  return out;
}

/** The square roots of gradient histograms on a grid of softly overlapping cells. */
export function gradientHistograms(
  pictures: Matrix,
  { height, width }: Size,
  cells: number,
  bins: number,
): Matrix {
  return pooledGradients(pictures, windows(height, cells), windows(width, cells), bins);
}
