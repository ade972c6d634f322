import { clamp, largestInRows } from "../../linalg/elementwise.ts";
import { firstColumns, row, zeros, type Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import { crossProduct } from "../../linalg/product.ts";
import type { Work } from "../../linalg/work.ts";
import { applyLift, fitLift } from "../features/lift.ts";
import { countOf, fitGaussians, logLikelihoods, type Moments } from "../labels/gaussians.ts";

const ROUNDS = 12;
/** Added to every variance, the samples' total variance being 1. */
const FLOOR = 5e-4;
/** A cluster that is this much less likely than the best, in logarithms, gets no share of a sample. */
const REMOTE = 4;

/** Moves a partition by EM toward a mixture of Gaussians with full covariances, on the points' first axes. */
export function* softMixture(points: Matrix, start: Int32Array, count: number): Work<Int32Array> {
  const leading = firstColumns(points, clamp(count, 10, 20));
  const homogeneous = applyLift(leading, fitLift(leading, 1));
  let likelihoods = zeros(points.rows, count);
  start.forEach((label, i) => (row(likelihoods, i)[label] = 2 * REMOTE));
  let labels = start;
  for (let round = 0; round < ROUNDS; round++) {
    const moments = towardCommonShape(sharedMoments(homogeneous, likelihoods), leading.cols);
    release(likelihoods);
    likelihoods = logLikelihoods(fitGaussians(moments, FLOOR), homogeneous);
    const before = labels;
    labels = largestInRows(likelihoods);
    if (labels.every((label, i) => label === before[i])) break;
    yield;
  }
  return labels;
}

/** Each cluster's moments, with every point shared out by its likelihoods. */
function sharedMoments({ rows, cols, data }: Matrix, likelihoods: Matrix): Moments[] {
  const count = likelihoods.cols;
  const members = Array.from({ length: count }, () => ({ index: [] as number[], shares: [] as number[] }));
  const best = largestInRows(likelihoods);
  const odds = new Float64Array(count);
  for (let i = 0; i < rows; i++) {
    let total = 0;
    for (let k = 0; k < count; k++) {
      const behind = likelihoods.data[i * count + best[i]] - likelihoods.data[i * count + k];
      total += odds[k] = behind < REMOTE ? Math.exp(-behind) : 0;
    }
    for (let k = 0; k < count; k++) {
      if (odds[k] === 0) continue;
      members[k].index.push(i);
      members[k].shares.push(odds[k] / total);
    }
  }
  return members.map(({ index, shares }) => {
    const weighted = zeros(index.length, cols);
    for (let i = 0; i < index.length; i++) {
      const root = Math.sqrt(shares[i]);
      for (let j = 0; j < cols; j++) weighted.data[i * cols + j] = root * data[index[i] * cols + j];
    }
    const moments = new Float64Array(crossProduct(weighted).data);
    release(weighted);
    return moments;
  });
}

/** Pulls each covariance toward the pooled one, as `prior` more samples would, so that small clusters get a shape. */
function towardCommonShape(clusters: Moments[], prior: number): Moments[] {
  const size = Math.sqrt(clusters[0].length);
  const sums = (size - 1) * size;
  const ofMean = (moments: Moments, at: number) =>
    (moments[sums + Math.floor(at / size)] * moments[sums + (at % size)]) / (countOf(moments) || 1);
  const pooled = new Float64Array(size * size);
  const total = clusters.reduce((samples, moments) => samples + countOf(moments), 0);
  for (const moments of clusters)
    for (let at = 0; at < pooled.length; at++) pooled[at] += (moments[at] - ofMean(moments, at)) / total;
  for (const moments of clusters) {
    const share = countOf(moments) / (countOf(moments) + prior);
    for (let at = 0; at < sums; at++) {
      const mean = ofMean(moments, at);
      moments[at] = mean + share * (moments[at] - mean + prior * pooled[at]);
    }
  }
  return clusters;
}
