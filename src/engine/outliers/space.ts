import { principalDirections } from "../../linalg/eigen.ts";
import { quantile, standardiseColumns } from "../../linalg/elementwise.ts";
import { blank, rowRange, type Matrix } from "../../linalg/matrix.ts";
import { immutable } from "../../linalg/operands.ts";
import { release } from "../../linalg/pool.ts";
import { multiply, quantizedDots } from "../../linalg/product.ts";
import { rowDots } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";

// Outliers are sought among the samples as read, standardised. The clustering's own features will not do: they have
// unit length, and size is often what makes a sample unusual.

export interface Space {
  /** Each column becomes (value − offset) · factor. */
  offsets: Float32Array;
  factors: Float32Array;
  /** Wide samples go by these principal components, and by the length of what those leave out. */
  basis?: Matrix;
}

const WIDEST = 128;
const COMPONENTS = 48;
const COMPONENT_SAMPLES = 1000;
/** In standard deviations: how far a value may lie when scored, so that squares stay finite, and when fitted to. */
const REACH = { scored: 1e6, fitted: 30 };
/** A value this many standard deviations out, such as a sensor's error code, does not set its column's scale. */
const WILD = 12;

/** Also returns the samples as points of that space. The pixels of `pictures` share one scale. */
export function* fitSpace(samples: Matrix, pictures: boolean): Work<{ space: Space; points: Matrix }> {
  const all = moments(samples);
  const tame = moments(samples, all);
  const spreads = tame.spreads.map((_, j) => columnScale(tame, j) || columnScale(all, j));
  const varying = spreads.filter((spread) => spread > 0);
  // A constant column has no scale of its own.
  const usual = varying.length ? quantile(varying, 0.5) : 1;
  const space: Space = {
    offsets: Float32Array.from(tame.means),
    factors: Float32Array.from(spreads, (spread) => Math.min(1e30, 1 / (pictures ? usual : spread || usual))),
  };
  const standard = standardise(space, samples, REACH.fitted);
  yield;
  if (samples.cols > WIDEST) {
    const count = Math.min(COMPONENTS, Math.ceil(samples.rows / 8));
    const { vectors } = yield* principalDirections(rowRange(standard, 0, COMPONENT_SAMPLES), count);
    space.basis = vectors.rows
      ? vectors
      : { rows: 1, cols: samples.cols, data: new Float32Array(samples.cols) };
  }
  return { space, points: reduce(space, standard) };
}

export function toPoints(space: Space, samples: Matrix): Matrix {
  return reduce(space, standardise(space, samples));
}

export function standardise({ offsets, factors }: Space, samples: Matrix, reach = REACH.scored): Matrix {
  return standardiseColumns(samples, offsets, factors, reach);
}

/** The standardised sample that a point stands for. */
export function fromPoint({ basis }: Space, point: Float32Array): Float32Array {
  return basis
    ? multiply({ rows: 1, cols: basis.rows, data: point.subarray(0, -1) }, immutable(basis)).data
    : point;
}

/** Uses the standardised samples up. */
function reduce({ basis }: Space, standard: Matrix): Matrix {
  if (!basis) return standard;
  const along = quantizedDots(standard, immutable(basis));
  const [whole, kept] = [rowDots(standard), rowDots(along)];
  const out = blank(along.rows, along.cols + 1);
  for (let i = 0, from = 0, to = 0; i < out.rows; i++) {
    for (let k = 0; k < along.cols; k++) out.data[to++] = along.data[from++];
    // Below the floor, the difference is rounding.
    out.data[to++] = Math.sqrt(Math.max(whole[i] - kept[i], 1e-4 * whole[i]));
  }
  release(standard, along);
  return out;
}

/** The standard deviation, widened for a column that is mostly still, whose every stir would otherwise be an outlier. */
function columnScale({ spreads, reaches }: Moments, j: number): number {
  return Math.max(spreads[j], Math.sqrt((spreads[j] * reaches[j]) / 3));
}

interface Moments {
  means: Float64Array;
  spreads: Float64Array;
  /** How far the furthest value lies from the mean. */
  reaches: Float64Array;
}

/** Each column's mean and standard deviation, without the values that are wild by the `earlier` ones. */
function moments({ rows, cols, data }: Matrix, earlier?: Moments): Moments {
  const origins = earlier?.means ?? Float64Array.from(data.subarray(0, cols));
  const limits = earlier?.spreads.map((spread) => WILD * spread) ?? new Float64Array(cols).fill(Infinity);
  const [counts, firsts, sums, squares, lows, highs] = Array.from(
    { length: 6 },
    () => new Float64Array(cols),
  );
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++, at++) {
      if (Math.abs(data[at] - origins[j]) > limits[j]) continue;
      // Measured from one of its own values, a constant column has a spread of exactly 0.
      if (counts[j]++ === 0) firsts[j] = data[at];
      const value = data[at] - firsts[j];
      sums[j] += value;
      squares[j] += value * value;
      if (value < lows[j]) lows[j] = value;
      if (value > highs[j]) highs[j] = value;
    }
  }
  return {
    means: sums.map((sum, j) => firsts[j] + sum / counts[j]),
    reaches: sums.map((sum, j) => Math.max(highs[j] - sum / counts[j], sum / counts[j] - lows[j])),
    spreads: squares.map((square, j) =>
      Math.sqrt(Math.max(0, square / counts[j] - (sums[j] / counts[j]) ** 2)),
    ),
  };
}
