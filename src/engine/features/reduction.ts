import { crossing, multiplying } from "../../linalg/blocks.ts";
import { decomposing, orthonormalRows, withoutNullSpace } from "../../linalg/eigen.ts";
import { clamp, columnMeans, scaleRows, subtractFromRows } from "../../linalg/elementwise.ts";
import { range, rowRange, zeros, type Matrix } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import {
  columnFrequencies,
  normalizeSparseRows,
  placeColumns,
  sparseMultiplying,
  sparseProduct,
  transposeSparseMatrix,
  type SparseMatrix,
} from "../../linalg/sparse.ts";
import { transpose } from "../../linalg/transpose.ts";
import type { Work } from "../../linalg/work.ts";

/** A truncated singular value decomposition, which takes sparse samples to a few dense coordinates. */
export interface Reduction {
  /** For each feature, its row of the basis, or −1 where it is left out. */
  places: Int32Array;
  /** A row for each kept feature, a column for each coordinate. */
  basis: Matrix;
  /** The mean, projected; zeros where the origin stays. */
  origin: Float32Array;
}

/** Bounds the basis, in memory and in a saved model. */
const MOST_VALUES = 2 ** 22;
const SPARE_DIRECTIONS = 10;
/** Multiplications for the subspace iteration, which takes as many rounds as these pay for. */
const BUDGET = 5e8;

/** The commonest features. One that a single sample has links no two samples, so it is left out if others remain. */
function keptFeatures(warmup: SparseMatrix, most: number): Int32Array {
  const frequencies = columnFrequencies(warmup);
  const shared = range(0, warmup.cols).filter((col) => frequencies[col] > 1);
  const kept = shared.length ? shared : range(0, warmup.cols);
  if (kept.length <= most) return kept;
  return kept
    .sort((a, b) => frequencies[b] - frequencies[a] || a - b)
    .slice(0, most)
    .sort();
}

export function* fitReduction(warmup: SparseMatrix, count: number, center: boolean): Work<Reduction> {
  const kept = keptFeatures(warmup, Math.floor(MOST_VALUES / count));
  const places = new Int32Array(warmup.cols).fill(-1);
  kept.forEach((col, place) => (places[col] = place));
  const a = normalizeSparseRows(placeColumns(warmup, places, kept.length));
  const transposed = transposeSparseMatrix(a);
  const centred = (columns: Matrix) => (center ? subtractFromRows(columns, columnMeans(columns)) : columns);

  // Subspace iteration on the samples' side, which is short however many features there are.
  const size = Math.min(count + SPARE_DIRECTIONS, a.rows, a.cols);
  let left = centred({ rows: a.rows, cols: size, data: new Random(0).normals(a.rows * size) });
  let right = yield* sparseMultiplying(transposed, left);
  for (let round = clamp(Math.floor(BUDGET / (2 * size * a.values.length)), 3, 10); round > 0; round--) {
    left = transpose(yield* orthonormalRows(transpose(centred(yield* sparseMultiplying(a, right)))));
    if (left.cols === 0) break;
    right = yield* sparseMultiplying(transposed, centred(left));
  }
  const { values, vectors } = withoutNullSpace(yield* decomposing(yield* crossing(right)));
  // Samples that are all alike have no direction once centred.
  if (left.cols === 0 || !(values[0] > 1e-8))
    return { places, basis: zeros(kept.length, 1), origin: Float32Array.of(-1) };

  // Noise gives every direction about the strength of the first one that is dropped; only what exceeds that is kept.
  const noise = values.length > count ? 0.98 * values[count] : 0;
  const factors = values.map((value) => Math.sqrt(Math.max(0, value - noise)) / value);
  const basis = yield* multiplying(right, transpose(scaleRows(rowRange(vectors, 0, count), factors)));
  const origin = center ? columnMeans(yield* sparseMultiplying(a, basis)) : new Float32Array(basis.cols);
  return { places, basis, origin };
}

/** Unit-length coordinates: a sample outside the warm-up has fewer known features, and would otherwise be shorter. */
export function reduce(samples: SparseMatrix, { places, basis, origin }: Reduction): Matrix {
  const known = normalizeSparseRows(placeColumns(samples, places, basis.rows));
  return normalizeRows(subtractFromRows(sparseProduct(known, basis), origin));
}
