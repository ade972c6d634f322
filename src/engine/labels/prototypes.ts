import { copy, pickRows, row, zeros, type Matrix } from "../../linalg/matrix.ts";
import { dots } from "../../linalg/product.ts";
import type { Random } from "../../linalg/random.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { membersOf } from "./kmeans.ts";
import { findNeighbours, neighboursAmong, type Metric } from "./nearest-neighbours.ts";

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

/** Up to this many rows are all kept. More are averaged into `MEANS`, which are less noisy than so many rows. */
const MOST_KEPT = 3000;
const MEANS = 1500;
const VOTERS = 5;
/** Squared distances below this are rounding. */
const TOUCHING = 1e-4;

/** A bounded set of prototypes that gives these rows, and rows like them, their labels. */
export function* fitPrototypes(
  rows: Matrix,
  labels: Int32Array,
  clusters: number,
  metric: Metric,
  random: Random,
): Work<Prototypes> {
  const rule = { clusters, metric, voters: Math.min(VOTERS, rows.rows) };
  if (rows.rows <= MOST_KEPT) return { ...rule, rows: copy(rows), labels: labels.slice() };
  const members = membersOf(labels, clusters);
  const shares = members.map(({ length }) => Math.ceil((length * MEANS) / rows.rows));
  const meanLabels = Int32Array.from(shares.flatMap((share, cluster) => Array<number>(share).fill(cluster)));
  const means = zeros(meanLabels.length, rows.cols);
  for (const [cluster, own] of members.entries()) {
    if (own.length === 0) continue;
    const local = yield* localMeans(pickRows(rows, own), shares[cluster], metric, random);
    means.data.set(local.data, meanLabels.indexOf(cluster) * rows.cols);
  }
  return { ...rule, rows: means, labels: meanLabels };
}

/** Two rounds of k-means from a random start. */
function* localMeans(rows: Matrix, count: number, metric: Metric, random: Random): Work<Matrix> {
  let means = pickRows(rows, random.choose(rows.rows, count));
  for (let round = 0; round < 2; round++) {
    const { index } = yield* findNeighbours(rows, means, 1, metric);
    const next = copy(means);
    for (const [k, members] of membersOf(index, count).entries()) {
      if (members.length === 0) continue;
      const sides = metric === "line" ? dots(pickRows(rows, members), pickRows(means, [k])).data : undefined;
      const mean = row(next, k).fill(0);
      members.forEach((member, i) => {
        const weight = (sides && sides[i] < 0 ? -1 : 1) / members.length;
        for (let j = 0; j < rows.cols; j++) mean[j] += weight * rows.data[member * rows.cols + j];
      });
    }
    means = metric === "euclidean" ? next : normalizeRows(next);
  }
  return means;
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
