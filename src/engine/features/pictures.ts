import { cutPatches, PATCH, pooledGradients, pooledResponses } from "../../linalg/pictures.ts";
import { spectralFunction, symmetricEigen } from "../../linalg/eigen.ts";
import { addScaled, columnSums, mean, scaleRows } from "../../linalg/elementwise.ts";
import { copy, fromRows, pickRows, row, stack, zeros, type Matrix } from "../../linalg/matrix.ts";
import { crossProduct, dots, multiply } from "../../linalg/product.ts";
import type { Random } from "../../linalg/random.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import type { Size } from "../declaration.ts";

// Steps on grey pictures, one picture a row.

function table(rows: number, cols: number, entry: (i: number, j: number) => number): Matrix {
  return fromRows(
    Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => entry(i, j))),
  );
}

/** exp(−x²/2), cut off before it breeds subnormal numbers. */
function gaussian(x: number): number {
  return Math.abs(x) < 6 ? Math.exp(-(x * x) / 2) : 0;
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
  return table(cells, pixels, (i, j) => gaussian(2 * (((j + 0.5) * cells) / pixels - i - 0.5)));
}

function blurring(pixels: number, spread: number): Matrix {
  const weights = table(pixels, pixels, (i, j) => gaussian((i - j) / spread));
  return scaleRows(
    weights,
    columnSums(weights).map((total) => 1 / total),
  );
}

/** down · picture · acrossᵀ, for each picture. */
function filter(pictures: Matrix, down: Matrix, across: Matrix): Matrix {
  const lines = dots({ rows: pictures.rows * down.cols, cols: across.cols, data: pictures.data }, across);
  const narrow = { rows: pictures.rows, cols: down.cols * across.rows, data: lines.data };
  const out = zeros(pictures.rows, down.rows * across.rows);
  for (let i = 0; i < out.rows; i++) {
    out.data.set(
      multiply(down, { rows: down.cols, cols: across.rows, data: row(narrow, i) }).data,
      i * out.cols,
    );
  }
  return out;
}

/** Resamples pictures by averaging over boxes. */
export function resize(pictures: Matrix, from: Size, to: Size): Matrix {
  return filter(pictures, boxes(from.height, to.height), boxes(from.width, to.width));
}

/** Each pixel less the local mean, over the local spread: what is left when the lighting is taken away. */
export function localContrast(pictures: Matrix, { height, width }: Size, spread: number): Matrix {
  const [down, across] = [blurring(height, spread), blurring(width, spread)];
  // Unit length first keeps the squares within float32, and changes nothing else.
  const unit = normalizeRows(copy(pictures));
  const detail = addScaled(unit, filter(unit, down, across), -1);
  const squares = copy(detail);
  for (let at = 0; at < squares.data.length; at++) squares.data[at] *= squares.data[at];
  const variances = filter(squares, down, across);
  for (let i = 0; i < detail.rows; i++) {
    const [pixels, spreads] = [row(detail, i), row(variances, i)];
    for (let j = 0; j < spreads.length; j++) spreads[j] = Math.sqrt(spreads[j]);
    const floor = 0.1 * mean(spreads) + 1e-7;
    for (let j = 0; j < pixels.length; j++) pixels[j] /= spreads[j] + floor;
  }
  return detail;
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

/** Small filters learned from the warm-up's own patches. */
export interface PatchFilters {
  filters: Matrix;
  /** Patches with much less variance than this count as flat. */
  floor: number;
}

/** Random patches, whitened, as filters (after Coates, Lee and Ng 2011). */
export function fitPatchFilters(
  pictures: Matrix,
  { height, width }: Size,
  count: number,
  random: Random,
): PatchFilters {
  const each = Array.from({ length: pictures.rows }, (_, i) => row(pictures, i));
  const variances = each.map((pixels) => {
    const centre = mean(pixels);
    return mean(pixels.map((value) => (value - centre) ** 2));
  });
  const floor = 0.01 * mean(variances) + 1e-20;
  const patches = stack(
    each.map((data) => {
      const all = cutPatches({ rows: height, cols: width, data }, floor);
      return pickRows(all, random.choose(all.rows, Math.ceil(5000 / each.length)));
    }),
  );
  const whitening = spectralFunction(
    symmetricEigen(crossProduct(patches)),
    (value) => (value / patches.rows + 0.1) ** -0.5,
  );
  const chosen = pickRows(patches, random.choose(patches.rows, count));
  return { filters: multiply(normalizeRows(multiply(chosen, whitening)), whitening), floor };
}

/** How strongly each filter answers in each cell, summed over the picture and its mirror image. */
export function patchFeatures(
  pictures: Matrix,
  { height, width }: Size,
  cells: number,
  { filters, floor }: PatchFilters,
): Matrix {
  const [down, across] = [height, width].map((pixels) => windows(pixels - PATCH + 1, cells));
  const pooling = table(cells ** 2, down.cols * across.cols, (cell, patch) => {
    const weight = down.data[Math.floor(cell / cells) * down.cols + Math.floor(patch / across.cols)];
    return weight * across.data[(cell % cells) * across.cols + (patch % across.cols)];
  });
  const mirrored = copy(pictures);
  for (let at = 0; at < mirrored.data.length; at += width) mirrored.data.subarray(at, at + width).reverse();
  const [plain, flipped] = [pictures, mirrored].map((side) =>
    pooledResponses(side, width, floor, filters, 1.5, pooling),
  );
  return addScaled(plain, flipped);
}
