import {
  nearestNeighbours,
  type Metric,
  type Neighbours,
} from "../../../engine/labels/nearest-neighbours.ts";
import type { Matrix } from "../../../linalg/matrix.ts";
import type { Random } from "../../../linalg/random.ts";
import type { Work } from "../../../linalg/work.ts";

// UMAP's layout (McInnes, Healy and Melville, 2018) with the kernel 1 / (1 + d²), which needs no powers.

const NEIGHBOURS = 15;
const NEGATIVE_SAMPLES = 5;
const EPOCHS = { few: 400, many: 200 };
const SMOOTHING_STEPS = 40;
const OPENING_SPREAD = 5;
const LONGEST_STEP = 4;
/** Repulsion grows from UMAP's 1 to this, which opens each group up. From the start it would tear them. */
const REPULSION = 4;
/** A pull toward the middle. Nothing else stops separate groups from drifting apart until each is a speck. */
const GRAVITY = 0.008;

interface Edges {
  from: Int32Array;
  to: Int32Array;
  weights: Float32Array;
}

/** An x and a y for each point, such that neighbours lie together. The points' first two columns are the start. */
export function* layOut(
  points: Matrix,
  metric: Metric,
  random: Random,
  onProgress?: (share: number) => void,
): Work<Float32Array> {
  const { rows, cols, data } = points;
  const xy = new Float32Array(2 * rows);
  for (let i = 0; i < xy.length; i++)
    xy[i] = data[(i >> 1) * cols + ((i & 1) % cols)] + 1e-4 * random.normal();
  if (rows < 4) return xy;
  const count = Math.min(NEIGHBOURS, Math.ceil(rows / 4));
  const edges = fuzzyEdges(yield* nearestNeighbours(points, count, metric), count);
  for (let step = 0; step < SMOOTHING_STEPS; step++) {
    smooth(xy, edges);
    yield;
  }
  standardize(xy);
  for (let i = 0; i < xy.length; i++) xy[i] = OPENING_SPREAD * xy[i] + 0.1 * random.normal();
  const epochs = rows < 3000 ? EPOCHS.few : EPOCHS.many;
  for (let epoch = 0; epoch < epochs; epoch++) {
    const rate = 1 - epoch / epochs;
    descend(xy, edges, epoch, rate, 1 + random.below(2 ** 31 - 1));
    for (let i = 0; i < xy.length; i++) xy[i] *= 1 - GRAVITY * rate;
    onProgress?.(epoch / epochs);
    yield;
  }
  return xy;
}

/** Each point's links fall off from its nearest so that they sum to log₂ of their number; two ends' are then united. */
function fuzzyEdges({ index, squaredDistances }: Neighbours, count: number): Edges {
  const own = new Float32Array(index.length);
  for (let start = 0; start < index.length; start += count) {
    const nearest = Math.sqrt(squaredDistances[start]);
    const gaps = squaredDistances.subarray(start, start + count).map((square) => Math.sqrt(square) - nearest);
    let [low, high] = [0, 4 * gaps[count - 1] + 1e-12];
    for (let round = 0; round < 12; round++) {
      const width = (low + high) / 2;
      let total = 0;
      for (let j = 0; j < count; j++) total += own[start + j] = Math.exp(-Math.max(0, gaps[j]) / width);
      if (total > Math.log2(count + 1)) high = width;
      else low = width;
    }
  }
  const [from, to, weights]: number[][] = [[], [], []];
  index.forEach((j, at) => {
    const i = Math.floor(at / count);
    const back = index.subarray(j * count, (j + 1) * count).indexOf(i);
    const other = back < 0 ? 0 : own[j * count + back];
    const weight = own[at] + other - own[at] * other;
    from.push(i);
    to.push(j);
    weights.push(weight);
    if (back >= 0) return;
    from.push(j);
    to.push(i);
    weights.push(weight);
  });
  return { from: Int32Array.from(from), to: Int32Array.from(to), weights: Float32Array.from(weights) };
}

/** Moves each point to the mean of its neighbours. Repeated, it nears the spectral layout, and no group starts torn. */
function smooth(xy: Float32Array, { from, to, weights }: Edges): void {
  const sums = xy.slice();
  const totals = new Float32Array(xy.length / 2).fill(1);
  for (let e = 0; e < from.length; e++) {
    sums[2 * from[e]] += weights[e] * xy[2 * to[e]];
    sums[2 * from[e] + 1] += weights[e] * xy[2 * to[e] + 1];
    totals[from[e]] += weights[e];
  }
  for (let i = 0; i < xy.length; i++) xy[i] = sums[i] / totals[i >> 1];
}

function standardize(xy: Float32Array): void {
  for (const axis of [0, 1]) {
    const values = xy.filter((_, i) => i % 2 === axis);
    const mean = values.reduce((total, value) => total + value, 0) / values.length;
    const spread = Math.sqrt(values.reduce((total, value) => total + (value - mean) ** 2, 0) / values.length);
    values.forEach((value, i) => (xy[2 * i + axis] = (value - mean) / (spread || 1)));
  }
}

/** One epoch. An edge pulls in a share of the epochs equal to its weight, and each pull brings pushes from random points. */
function descend(
  xy: Float32Array,
  { from, to, weights }: Edges,
  epoch: number,
  rate: number,
  seed: number,
): void {
  const points = xy.length / 2;
  const repulsion = Math.min(REPULSION, 1 + 2 * REPULSION * (1 - rate));
  let state = seed | 0;
  for (let e = 0; e < from.length; e++) {
    if ((((epoch + 1) * weights[e]) | 0) === ((epoch * weights[e]) | 0)) continue;
    const i = 2 * from[e];
    const j = 2 * to[e];
    let dx = xy[i] - xy[j];
    let dy = xy[i + 1] - xy[j + 1];
    const pull = (2 * rate) / (1 + dx * dx + dy * dy);
    let x = xy[i] - pull * dx;
    let y = xy[i + 1] - pull * dy;
    xy[j] += pull * dx;
    xy[j + 1] += pull * dy;
    for (let push = 0; push < NEGATIVE_SAMPLES; push++) {
      // Marsaglia's xorshift, inline, as a draw would otherwise cost more than the push.
      state ^= state << 13;
      state ^= state >>> 17;
      state ^= state << 5;
      const k = 2 * (((state >>> 1) * (points / 2 ** 31)) | 0);
      if (k === i) continue;
      dx = x - xy[k];
      dy = y - xy[k + 1];
      const square = dx * dx + dy * dy;
      const force = (2 * repulsion) / ((0.001 + square) * (1 + square));
      x += rate * limited(force * dx);
      y += rate * limited(force * dy);
    }
    xy[i] = x;
    xy[i + 1] = y;
  }
}

function limited(step: number): number {
  return step > LONGEST_STEP ? LONGEST_STEP : step < -LONGEST_STEP ? -LONGEST_STEP : step;
}
