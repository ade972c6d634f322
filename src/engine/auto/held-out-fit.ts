import { principalDirections, symmetricEigen } from "../../linalg/eigen.ts";
import { columnMeans, scaleRows, subtractFromRows, sum } from "../../linalg/elementwise.ts";
import { pickRows, stack, type Matrix } from "../../linalg/matrix.ts";
import { crossProduct, dots } from "../../linalg/product.ts";
import { rowDots } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { membersOf } from "../labels/kmeans.ts";

// A graph's own eigengap cannot compare ballots: each has another graph, and the sparsest always looks best. So all
// are scored in the same space, by a model that can be a blob or a flat alike: an ellipsoid for each cluster.

/** Each cluster's shape is pulled toward the common one as by this many samples a dimension. */
const PRIOR = 3;
/** Student's degrees of freedom, so that a few stray samples cannot decide. */
const TAILS = 8;
/** The share of a direction's variance that counts as noise, which keeps discrete features from fitting perfectly. */
const FLOOR = 0.01;

/** The gain in held-out fit that uniform noise stays under, and the loss that one Gaussian exceeds. */
export const LEAST_GAIN = 0.1;

/**
 * How well a partition describes the samples: the mean log density of each under its own cluster, fitted without
 * it. The samples must be centred, with uncorrelated columns. Only differences between partitions have a meaning.
 * `blur` adds so many times the mean variance to every direction, which rounds the ellipsoids toward balls.
 */
export function* heldOutFit(space: Matrix, labels: Int32Array, clusters: number, blur = 0): Work<number> {
  const { rows: n, cols: q } = space;
  if (space.data.every((value) => value === 0)) return 0;
  const groups = membersOf(labels, clusters)
    .filter((members) => members.length > 0)
    .map((members) => pickRows(space, members));
  for (const group of groups) subtractFromRows(group, columnMeans(group));

  const total = crossProduct(space).data;
  const common = crossProduct(stack(groups));
  const added = (blur * sum(rowDots(space))) / q;
  let logTotal = 0;
  for (let at = 0; at < q * q; at += q + 1) {
    common.data[at] += FLOOR * total[at] + added;
    logTotal += Math.log(total[at] / n);
  }
  const { values, vectors } = symmetricEigen(common);
  const variances = values.map((value) => Math.max(value, 1e-9 * values[0]) / n);
  const logCommon = sum(variances.map(Math.log));
  const whitener = scaleRows(
    vectors,
    variances.map((variance) => variance ** -0.5),
  );

  let fit = 0;
  for (const group of groups) {
    // Without its one sample a cluster is nothing, so that sample is described by the data as a whole.
    const density =
      group.rows > 1
        ? (yield* meanDensity(dots(group, whitener), FLOOR + blur)) - logCommon / 2
        : -(logTotal + q) / 2;
    fit += (group.rows / n) * (Math.log(group.rows / n) + density);
    yield;
  }
  return fit;
}

/** Leaving a sample out is a rank-one change of the scatter matrix, so one factorisation serves them all. */
function* meanDensity(residuals: Matrix, floor: number): Work<number> {
  const { rows: m, cols: q } = residuals;
  const prior = PRIOR * q + 2;
  const ridge = prior + floor * m;
  const weight = m - 1 + prior;
  const { values, vectors } = yield* principalDirections(residuals, q);
  const shrunk = scaleRows(
    vectors,
    values.map((value) => Math.sqrt(value / (value + ridge))),
  );
  const explained = values.length ? rowDots(dots(residuals, shrunk)) : new Float32Array(m);
  const logVolume = sum(values.map((value) => Math.log1p(value / ridge))) + q * Math.log(ridge / weight);
  const stretch = m / (m - 1);
  const costs = rowDots(residuals).map((square, i) => {
    const leverage = Math.max(0, square - explained[i]) / ridge;
    const left = Math.max(1e-6, 1 - stretch * leverage);
    const distance = (weight * stretch ** 2 * leverage) / left;
    return Math.log(left) + (TAILS + q) * Math.log1p(distance / TAILS);
  });
  return -(logVolume + sum(costs) / m) / 2;
}
