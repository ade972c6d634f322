import { mapRows } from "../../linalg/blocks.ts";
import { directionsOfRows, principalDirections, symmetricEigen, type Eigen } from "../../linalg/eigen.ts";
import { clamp, largestInRows, scaleRows, sum } from "../../linalg/elementwise.ts";
import { stack, zeros, type Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import { gram } from "../../linalg/product.ts";
import { groupEnergies } from "../../linalg/rows.ts";
import { pauseIsDue, type Work } from "../../linalg/work.ts";
import { membersOf } from "./kmeans.ts";

/** One subspace a cluster, as `dimension` orthogonal rows each; spare rows are zero. */
export interface Subspaces {
  bases: Matrix;
  dimension: number;
}

export interface Shape {
  dimension: number;
  /** Direction j counts vⱼ / (vⱼ + softness·v_last), as under a ridge penalty, where v are the variances. */
  softness: number;
}

export interface Refined extends Subspaces {
  labels: Int32Array;
  /** The mean share of a sample's energy that its subspace keeps. */
  explained: number;
}

export function energies({ bases, dimension }: Subspaces, samples: Matrix): Matrix {
  return groupEnergies(samples, bases, dimension);
}

export function allEnergies(subspaces: Subspaces, samples: Matrix): Work<Matrix> {
  return mapRows(samples, subspaces.bases.data.length, (piece) => energies(subspaces, piece));
}

/** K-subspaces: fit a subspace to each cluster, move each sample to the subspace that keeps most of it, repeat. */
export function* kSubspaces(
  samples: Matrix,
  start: Int32Array,
  count: number,
  { dimension, softness }: Shape,
  rounds: number,
): Work<Refined> {
  const fit = { bases: zeros(count * dimension, samples.cols), dimension };
  const changed = new Uint8Array(count).fill(1);
  for (let round = 1, before = start; ; round++) {
    for (const [k, members] of membersOf(before, count).entries()) {
      if (!changed[k]) continue;
      const basis = fit.bases.data
        .subarray(k * dimension * samples.cols, (k + 1) * dimension * samples.cols)
        .fill(0);
      // A small cluster gets a small subspace, or it would fit its own members exactly and never let one go.
      const size = clamp(Math.floor(members.length / 3), 1, dimension);
      if (members.length === 0) continue;
      const { values, vectors } = yield* directionsOfRows(samples, members, size);
      const ridge = softness * values[values.length - 1];
      basis.set(
        scaleRows(
          vectors,
          values.map((value) => Math.sqrt(value / (value + ridge))),
        ).data,
      );
    }
    const shares = yield* allEnergies(fit, samples);
    const labels = largestInRows(shares);
    const { moved, explained } = compare(before, labels, shares, changed);
    if (round === rounds || moved < 5e-4 * labels.length) return { ...fit, labels, explained };
    release(shares);
    before = labels;
  }
}

/** Counts the samples that moved, marks the clusters that `changed`, and gives the mean share of energy kept. */
function compare(before: Int32Array, labels: Int32Array, { cols, data }: Matrix, changed: Uint8Array) {
  const found = { moved: 0, explained: 0 };
  changed.fill(0);
  for (let i = 0; i < labels.length; i++) {
    found.explained += data[i * cols + labels[i]] / labels.length;
    if (labels[i] === before[i]) continue;
    changed[labels[i]] = changed[before[i]] = 1;
    found.moved++;
  }
  return found;
}

/** Joins, again and again, the two clusters that lose the least energy by sharing one subspace. */
function* mergeDown(
  samples: Matrix,
  labels: Int32Array,
  from: number,
  to: number,
  dimension: number,
): Work<Int32Array> {
  // A cluster is summed up by its leading directions, scaled by their singular values.
  const sketchOf = ({ values, vectors }: Eigen) => ({
    rows: scaleRows(vectors, values.map(Math.sqrt)),
    explained: sum(values.subarray(0, dimension)),
  });
  const depth = 2 * dimension;
  const sketches: ReturnType<typeof sketchOf>[] = [];
  for (const members of membersOf(labels, from))
    sketches.push(sketchOf(yield* directionsOfRows(samples, members, depth)));
  const losses = new Float64Array(from * from).fill(Infinity);
  const owner = Int32Array.from({ length: from }, (_, k) => k);
  for (let left = from, stale = Array.from(owner); left > to; left--) {
    for (const a of stale) {
      for (let b = 0; b < from; b++) {
        if (owner[b] !== b || b === a || (b < a && stale.length > 1)) continue;
        const both = stack([sketches[a].rows, sketches[b].rows]);
        const products = gram(both);
        const explained = sum(symmetricEigen(products, 0).values.subarray(0, dimension));
        release(both, products);
        losses[Math.min(a, b) * from + Math.max(a, b)] =
          sketches[a].explained + sketches[b].explained - explained;
      }
      if (pauseIsDue()) yield;
    }
    const pair = losses.reduce((best, loss, at) => (loss < losses[best] ? at : best), 0);
    const [a, b] = [Math.floor(pair / from), pair % from];
    sketches[a] = sketchOf(yield* principalDirections(stack([sketches[a].rows, sketches[b].rows]), depth));
    for (let k = 0; k < from; k++) {
      losses[k * from + b] = losses[b * from + k] = Infinity;
      if (owner[k] === b) owner[k] = a;
    }
    stale = [a];
  }
  const survivors = [...new Set(owner)];
  return labels.map((label) => survivors.indexOf(owner[label]));
}

/** Refines a start of `pieces` clusters into `clusters` subspaces. */
export function* refine(
  samples: Matrix,
  start: Int32Array,
  pieces: number,
  clusters: number,
  shape: Shape,
): Work<Refined> {
  let labels = start;
  if (pieces > clusters) {
    labels = (yield* kSubspaces(samples, start, pieces, shape, 3)).labels;
    labels = yield* mergeDown(samples, labels, pieces, clusters, shape.dimension);
  }
  return yield* kSubspaces(samples, labels, clusters, shape, 5);
}
