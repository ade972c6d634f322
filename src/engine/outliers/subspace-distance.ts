import { directionsOfRows } from "../../linalg/eigen.ts";
import { clamp, columnMeans, mean, subtractFromRows, sum } from "../../linalg/elementwise.ts";
import { copy, pickRows, range, row, type Matrix } from "../../linalg/matrix.ts";
import { immutable } from "../../linalg/operands.ts";
import { release } from "../../linalg/pool.ts";
import { dots, multiply } from "../../linalg/product.ts";
import { rowDots } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";

// How far a point lies off every cluster's subspace: the Mahalanobis distance under probabilistic PCA. A step along a
// direction in which the cluster spreads counts little, and a step out of its subspace counts much.

export interface Subspace {
  /** The cluster's mean in the first row, then its leading directions. */
  frame: Matrix;
  /** The variance along each direction. */
  variances: Float64Array;
  /** The variance along every other direction. */
  noise: number;
}

/** Directions for one cluster, and for all together, which bounds a sample's cost. */
const DIRECTIONS = { each: 24, all: 480 };
/** No variance counts as less than this share of the data's. */
const FLOOR = 1e-3;

/** Clusters that are tiny beside the others get none, as they may be made of outliers. */
export function* fitSubspaces(points: Matrix, labels: Int32Array): Work<Subspace[]> {
  const clusters = [...new Set(labels)].map((label) =>
    range(0, points.rows).filter((i) => labels[i] === label),
  );
  const large = clusters.filter(
    ({ length }) => length >= Math.max(12, (0.2 * points.rows) / clusters.length),
  );
  const floor = Math.max(1e-12, (FLOOR * mean(rowDots(points))) / points.cols);
  const most = clamp(Math.floor(DIRECTIONS.all / large.length), 2, DIRECTIONS.each);
  const subspaces: Subspace[] = [];
  for (const members of large.length ? large : [range(0, points.rows)]) {
    const centre = columnMeans(points, members);
    const count = Math.min(most, points.cols - 1, members.length >> 2);
    const { values, vectors } = yield* directionsOfRows(points, members, Math.max(count, 1), centre);
    const variances = values.slice(0, count).map((value) => value / members.length);
    const centred = subtractFromRows(pickRows(points, members), centre);
    const rest = Math.max(0, mean(rowDots(centred)) - sum(variances));
    release(centred);
    const frame = new Float32Array((variances.length + 1) * points.cols);
    frame.set(centre);
    frame.set(vectors.data.subarray(0, variances.length * points.cols), points.cols);
    subspaces.push({
      frame: { rows: variances.length + 1, cols: points.cols, data: frame },
      variances: variances.map((variance) => variance + floor),
      noise: rest / (points.cols - variances.length) + floor,
    });
  }
  return subspaces;
}

/** Each point's distance to the subspace that it fits best. */
export function subspaceDistances(subspaces: Subspace[], points: Matrix): Float32Array {
  const own = rowDots(points);
  const least = new Float32Array(points.rows).fill(Infinity);
  for (const { frame, variances, noise } of subspaces) {
    const products = dots(points, immutable(frame));
    const origin = dots({ rows: 1, cols: frame.cols, data: row(frame, 0) }, frame).data;
    const weights = variances.map((variance) => 1 / variance);
    const { data } = products;
    for (let i = 0, at = 0; i < points.rows; i++) {
      let off = own[i] - 2 * data[at++] + origin[0];
      let within = 0;
      for (let k = 0; k < weights.length; k++) {
        const along = data[at++] - origin[k + 1];
        off -= along * along;
        within += along * along * weights[k];
      }
      least[i] = Math.min(least[i], within + Math.max(0, off) / noise);
    }
    release(products);
  }
  return least.map(Math.sqrt);
}

/** The nearest point that is ordinary for the best subspace: within three standard deviations along each direction. */
export function ontoSubspace(subspaces: Subspace[], point: Matrix): Float32Array {
  const distances = subspaces.map((subspace) => subspaceDistances([subspace], point)[0]);
  const { frame, variances } = subspaces[distances.indexOf(Math.min(...distances))];
  const weights = dots(subtractFromRows(copy(point), row(frame, 0)), frame);
  weights.data[0] = 1;
  variances.forEach((variance, k) => {
    const reach = 3 * Math.sqrt(variance);
    weights.data[k + 1] = clamp(weights.data[k + 1], -reach, reach);
  });
  return multiply(weights, frame).data;
}
