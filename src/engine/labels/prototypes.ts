import { mean } from "../../linalg/elementwise.ts";
import { pickRows, row, zeros, type Matrix } from "../../linalg/matrix.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { membersOf } from "./kmeans.ts";
import { neighboursAmong, type Metric } from "./nearest-neighbours.ts";
import { smallGroups } from "./small-groups.ts";

/** Labelled rows, whose nearest few vote on the cluster of a new one. Plain data, which must never change. */
export interface Prototypes {
  rows: Matrix;
  labels: Int32Array;
  /** How much of a vote each has, where that is less than 1. */
  confidence?: Float32Array;
  clusters: number;
  metric: Metric;
  voters: number;
}

/** A prototype is the mean of at least this many rows, so that a saved model holds no sample. */
const FEWEST_AVERAGED = 3;
const MOST_PROTOTYPES = 1500;
const VOTERS = 3;
/** Squared distances below this are rounding. */
const TOUCHING = 1e-4;

/** A bounded set of prototypes that gives these rows, and rows like them, their labels. */
export function* fitPrototypes(
  rows: Matrix,
  labels: Int32Array,
  clusters: number,
  metric: Metric,
  confidence?: Float32Array,
): Work<Prototypes> {
  const size = Math.max(FEWEST_AVERAGED, Math.ceil(rows.rows / MOST_PROTOTYPES));
  const groups: number[][] = [];
  for (const members of membersOf(labels, clusters))
    for (const group of yield* smallGroups(pickRows(rows, members), size, metric))
      groups.push(group.map((at) => members[at]));
  const means = zeros(groups.length, rows.cols);
  groups.forEach((group, k) => addMean(row(means, k), rows, group, metric));
  return {
    rows: metric === "euclidean" ? means : normalizeRows(means),
    labels: Int32Array.from(groups, ([first]) => labels[first]),
    confidence: confidence && Float32Array.from(groups, (group) => mean(group.map((at) => confidence[at]))),
    clusters,
    metric,
    voters: Math.min(VOTERS, groups.length),
  };
}

/** Under the metric `line`, each row is first turned to the side of those before it. */
function addMean(total: Float32Array, rows: Matrix, group: number[], metric: Metric): void {
  for (const member of group) {
    const values = row(rows, member);
    const opposite = metric === "line" && values.reduce((dot, value, j) => dot + value * total[j], 0) < 0;
    const weight = (opposite ? -1 : 1) / group.length;
    for (let j = 0; j < values.length; j++) total[j] += weight * values[j];
  }
}

/** Each cluster's share of the vote on each row. A voter counts by its inverse squared distance. */
export function voteShares(
  { rows, labels, confidence, clusters, metric, voters }: Prototypes,
  samples: Matrix,
): Matrix {
  const { index, squaredDistances } = neighboursAmong(samples, rows, voters, metric);
  const shares = zeros(samples.rows, clusters);
  for (let i = 0, start = 0; i < samples.rows; i++, start += voters) {
    const floor = TOUCHING * squaredDistances[start + voters - 1] + 1e-30;
    let total = 0;
    for (let at = start; at < start + voters; at++) total += 1 / (squaredDistances[at] + floor);
    for (let at = start; at < start + voters; at++)
      shares.data[i * clusters + labels[index[at]]] +=
        (confidence?.[index[at]] ?? 1) / (squaredDistances[at] + floor) / total;
  }
  return shares;
}
