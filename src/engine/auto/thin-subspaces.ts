import { principalDirections } from "../../linalg/eigen.ts";
import { columnMeans, mean, subtractFromRows } from "../../linalg/elementwise.ts";
import { copy, pickRows, range, type Matrix } from "../../linalg/matrix.ts";
import { dots } from "../../linalg/product.ts";
import { rowDots } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { membersOf } from "../labels/kmeans.ts";

// Lines, and planes in few dimensions, cross at the origin, where no ellipsoid or neighbour tells them apart. At unit
// length a line also looks like a blob. So this test keeps the samples' lengths.

/** A subspace is thin where each direction in it has this many times the variance of any across it. */
const THIN = 25;
export const MOST_THIN_DIMENSIONS = 3;
const FEWEST_MEMBERS = 10;
/** Lengths that leave this share of their range empty are blobs in a row, and no line. */
const WIDEST_GAP = 0.25;
/** The shortest and the longest samples are sparse on any line. */
const TAIL = 0.05;

interface ThinSubspace {
  basis: Matrix;
  /** The variance along the widest direction across it. */
  noise: number;
}

/** Each cluster's dimension, if there are several and each fills a thin subspace of its own through the origin. */
export function* thinDimensions(
  samples: Matrix,
  labels: Int32Array,
  clusters: number,
): Work<number[] | undefined> {
  if (clusters < 2) return undefined;
  const groups = membersOf(labels, clusters).map((members) => pickRows(samples, members));
  const dimensions: number[] = [];
  for (const group of groups) {
    const subspace = yield* thinSubspace(group);
    if (!subspace) return undefined;
    const residual = (rows: Matrix) => mean(rowDots(rows)) - mean(rowDots(dots(rows, subspace.basis)));
    const apart = residual(group) + THIN * subspace.noise;
    if (groups.some((other) => other !== group && residual(other) < apart)) return undefined;
    dimensions.push(subspace.basis.rows);
  }
  return dimensions;
}

function* thinSubspace(group: Matrix): Work<ThinSubspace | undefined> {
  if (group.rows < FEWEST_MEMBERS) return undefined;
  const most = Math.min(MOST_THIN_DIMENSIONS, group.cols - 1);
  const { values, vectors } = yield* principalDirections(group, most + 1);
  const spread = yield* principalDirections(subtractFromRows(copy(group), columnMeans(group)), most);
  for (let dimension = 1; dimension <= Math.min(most, spread.values.length); dimension++) {
    // Past the rank there are no values; the floor also keeps rounding from looking thin.
    const noise = ((values[dimension] ?? 0) + 1e-5 * values[0]) / group.rows;
    if (spread.values[dimension - 1] / group.rows < THIN * noise) continue;
    const filled = dimension > 1 || fillsLine(rowDots(group).map(Math.sqrt), noise);
    return filled ? { basis: pickRows(vectors, range(0, dimension)), noise } : undefined;
  }
  return undefined;
}

/** Two blobs on opposite sides of the origin also spread along a line, but at one length. */
function fillsLine(lengths: Float32Array, noise: number): boolean {
  const middle = mean(lengths);
  const cut = Math.floor(TAIL * lengths.length);
  const sorted = lengths.toSorted().subarray(cut, lengths.length - cut);
  const widest = Math.max(...sorted.subarray(1).map((length, i) => length - sorted[i]));
  return (
    mean(lengths.map((length) => (length - middle) ** 2)) > THIN * noise &&
    widest < WIDEST_GAP * (sorted[sorted.length - 1] - sorted[0])
  );
}
