import { largestInRows } from "../../linalg/elementwise.ts";
import { zeros, type Matrix } from "../../linalg/matrix.ts";
import { dots, multiply } from "../../linalg/product.ts";
import { membersOf } from "./kmeans.ts";

/**
 * A Gaussian with a full covariance for each cluster. It takes points in homogeneous form, as lifted samples are:
 * the position is what remains when the last coordinate is divided out.
 */
export interface Gaussians {
  /** The same number of rows for each cluster. They map a point to its whitened distance from the cluster's mean. */
  whiteners: Matrix;
  /** The log-likelihood at each cluster's mean, its share of the samples included. */
  peaks: Float32Array;
}

/** Σ x·xᵀ over a cluster's homogeneous points (x, 1). It holds their count, sum and squares, and adds up. */
export type Moments = Float64Array;

/** Stands for the logarithm of zero, which a saved model could not hold. */
const NEVER = -1e30;

export function logLikelihoods({ whiteners, peaks }: Gaussians, points: Matrix): Matrix {
  const whitened = dots(points, whiteners).data;
  const dimension = whiteners.rows / peaks.length;
  const out = zeros(points.rows, peaks.length);
  for (let i = 0, at = 0; i < points.rows; i++) {
    const weight = 0.5 / points.data[(i + 1) * points.cols - 1] ** 2;
    for (let k = 0; k < peaks.length; k++) {
      let squares = 0;
      for (const end = at + dimension; at < end; at++) squares += whitened[at] * whitened[at];
      out.data[i * peaks.length + k] = peaks[k] - weight * squares;
    }
  }
  return out;
}

export function likeliest(gaussians: Gaussians, points: Matrix): Int32Array {
  return largestInRows(logLikelihoods(gaussians, points));
}

/** The same Gaussians for points that have yet to be multiplied by `axes`. */
export function throughAxes({ whiteners, peaks }: Gaussians, axes: Matrix): Gaussians {
  return { whiteners: multiply(whiteners, axes), peaks };
}

/** For points whose last coordinate is 1. Only the lower triangle is filled. */
export function momentsOf({ cols, data }: Matrix, labels: Int32Array, clusters: number): Moments[] {
  return membersOf(labels, clusters).map((members) => {
    const sums = new Float64Array(cols * cols);
    for (const member of members) {
      const start = member * cols;
      for (let i = 0; i < cols; i++)
        for (let j = 0; j <= i; j++) sums[i * cols + j] += data[start + i] * data[start + j];
    }
    return sums;
  });
}

export function countOf(moments: Moments): number {
  return moments[moments.length - 1];
}

/** The Cholesky factor of a cluster's covariance, with `floor` added to every variance. */
function factorOf(
  moments: Moments,
  floor: number,
): { factor: Float64Array; mean: Float64Array; logPeak: number } {
  const size = Math.sqrt(moments.length);
  const [d, count] = [size - 1, countOf(moments)];
  const mean = moments.slice(d * size, -1).map((total) => total / count);
  const factor = new Float64Array(d * d);
  let logPeak = Math.log(count);
  for (let i = 0; i < d; i++) {
    for (let j = 0; j <= i; j++) {
      let value = moments[i * size + j] / count - mean[i] * mean[j];
      for (let k = 0; k < j; k++) value -= factor[i * d + k] * factor[j * d + k];
      factor[i * d + j] = i === j ? Math.sqrt(Math.max(value, 0) + floor) : value / factor[j * d + j];
    }
    logPeak -= Math.log(factor[i * d + i]);
  }
  return { factor, mean, logPeak };
}

/** The log-likelihood of a cluster's points under its own Gaussian, up to a constant for each point. */
export function fitOf(moments: Moments, floor: number): number {
  return countOf(moments) && countOf(moments) * factorOf(moments, floor).logPeak;
}

export function fitGaussians(clusters: readonly Moments[], floor: number): Gaussians {
  const size = Math.sqrt(clusters[0].length);
  const d = size - 1;
  const whiteners = zeros(clusters.length * d, size);
  const peaks = Float32Array.from(clusters, (moments, cluster) => {
    if (countOf(moments) === 0) return NEVER;
    const { factor, mean, logPeak } = factorOf(moments, floor);
    // Forward substitution gives L⁻¹ [I, −mean].
    const solved = new Float64Array(d * size);
    for (let i = 0; i < d; i++) {
      for (let j = 0; j < size; j++) {
        let value = j === d ? -mean[i] : Number(i === j);
        for (let k = 0; k < i; k++) value -= factor[i * d + k] * solved[k * size + j];
        solved[i * size + j] = value / factor[i * d + i];
      }
    }
    whiteners.data.set(solved, cluster * d * size);
    return logPeak;
  });
  return { whiteners, peaks };
}
