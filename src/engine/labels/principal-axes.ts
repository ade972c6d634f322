import { decomposing } from "../../linalg/eigen.ts";
import { columnMeans, scaleRows, subtractFromRows } from "../../linalg/elementwise.ts";
import { copy, row, zeros, type Matrix } from "../../linalg/matrix.ts";
import { crossProduct, dots, multiply } from "../../linalg/product.ts";
import type { Work } from "../../linalg/work.ts";

/** Points along their principal axes. All are homogeneous: their last coordinate is 1. */
export interface Principal {
  /** Centred coordinates, the widest first, then the 1. */
  points: Matrix;
  /** The variance along each axis. */
  variances: Float64Array;
  /** Takes the original points to `points`. */
  axes: Matrix;
}

/** Variances below this share of the largest are float32 rounding. */
const ROUNDING = 1e-12;

/** Lifted samples with their last coordinate divided out, so that they have their positions back. */
export function positionsOf(lifted: Matrix): Matrix {
  return scaleRows(
    lifted,
    Float32Array.from({ length: lifted.rows }, (_, i) => 1 / row(lifted, i)[lifted.cols - 1]),
  );
}

/** At least one axis and at most `most`, without those along which nothing varies. */
export function* principalAxes(positions: Matrix, most: number): Work<Principal> {
  const { rows, cols } = positions;
  const mean = columnMeans(positions);
  const centred = subtractFromRows(copy(positions), mean);
  // Squares in float32 lose the weak axes. Turned onto rough axes first, each column is rounded at its own scale.
  const rough = (yield* decomposing(crossProduct(centred))).vectors;
  const { values, vectors } = yield* decomposing(crossProduct(dots(centred, rough)), most);
  const directions = multiply(vectors, rough);
  const varying = values.filter((value, k) => k < most && value > ROUNDING * values[0]);
  const variances = varying.length > 0 ? varying.map((value) => value / rows) : Float64Array.of(1);

  const axes = zeros(variances.length + 1, cols);
  for (let k = 0; k < variances.length; k++) {
    const direction = row(directions, k).fill(0, -1);
    row(axes, k).set(direction);
    row(axes, k)[cols - 1] = -direction.reduce((total, value, j) => total + value * mean[j], 0);
  }
  axes.data.fill(1, -1);
  return { points: dots(positions, axes), variances, axes };
}

/** The first `count` axes alone. */
export function leadingAxes({ points, variances, axes }: Principal, count: number): Principal {
  const kept = Math.min(count, variances.length);
  const choice = zeros(kept + 1, points.cols);
  for (let k = 0; k < kept; k++) row(choice, k)[k] = 1;
  choice.data.fill(1, -1);
  return { points: dots(points, choice), variances: variances.slice(0, kept), axes: multiply(choice, axes) };
}
