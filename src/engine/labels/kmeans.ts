import { columnMeans } from "../../linalg/elementwise.ts";
import { copy, pickRows, row, zeros, type Matrix } from "../../linalg/matrix.ts";
import type { Random } from "../../linalg/random.ts";
import { bestNewCentre, nearestRows, rowDots } from "../../linalg/rows.ts";
import { pauseIsDue, type Work } from "../../linalg/work.ts";

export interface KMeans {
  centres: Matrix;
  labels: Int32Array;
  /** The summed squared distance to the centres. */
  inertia: number;
}

const MOST_ROUNDS = 100;

/** Lloyd's algorithm from several greedy k-means++ starts; the tightest result wins. */
export function* kmeans(
  points: Matrix,
  k: number,
  random: Random,
  starts = 5,
  rounds = MOST_ROUNDS,
): Work<KMeans> {
  let best = yield* lloyd(points, yield* seedCentres(points, k, random), rounds);
  for (let start = 1; start < starts; start++) {
    const next = yield* lloyd(points, yield* seedCentres(points, k, random), rounds);
    if (next.inertia < best.inertia) best = next;
  }
  return best;
}

/** Lloyd's algorithm from the means of a partition. */
export function kmeansFrom(
  points: Matrix,
  labels: Int32Array,
  k: number,
  rounds = MOST_ROUNDS,
): Work<KMeans> {
  return lloyd(points, clusterMeans(points, labels, k), rounds);
}

export function clusterMeans(points: Matrix, labels: Int32Array, k: number): Matrix {
  const centres = zeros(k, points.cols);
  membersOf(labels, k).forEach((members, label) => {
    if (members.length > 0) row(centres, label).set(columnMeans(points, members));
  });
  return centres;
}

/** Arthur and Vassilvitskii's seeding, keeping the best of a few candidates for each centre. */
function* seedCentres(points: Matrix, k: number, random: Random): Work<Matrix> {
  const n = points.rows;
  const squares = rowDots(points);
  const gaps = new Float32Array(n).fill(Infinity);
  const chosen: number[] = [];
  for (let total = 0; chosen.length < k;) {
    const count = chosen.length ? 2 + Math.floor(Math.log(k)) : 1;
    const candidates = Array.from({ length: count }, () =>
      total > 0 ? draw(gaps, total * random.uniform()) : random.below(n),
    );
    const best = bestNewCentre(points, squares, gaps, candidates);
    total = best.total;
    chosen.push(best.centre);
    if (pauseIsDue()) yield;
  }
  return pickRows(points, chosen);
}

function draw(weights: Float32Array, target: number): number {
  let i = 0;
  for (let passed = weights[0]; passed <= target && i < weights.length - 1;) passed += weights[++i];
  return i;
}

function* lloyd(points: Matrix, start: Matrix, rounds: number): Work<KMeans> {
  const { rows: n, cols: p } = points;
  const centres = copy(start);
  const sums = new Float64Array(centres.data.length);
  const sizes = new Int32Array(centres.rows);
  const labels = new Int32Array(n).fill(-1);
  const [index, distance] = [new Int32Array(n), new Float32Array(n)];
  const squares = rowDots(points);
  for (let round = 0; ; round++) {
    nearestRows(points, centres, { index, distance }, squares);
    const moved = moveTo(index, points, labels, sums, sizes);
    if (moved <= n / 1000 || round === rounds)
      return { centres, labels, inertia: rowDots({ rows: 1, cols: n, data: distance })[0] };
    sizes.forEach((size, label) => {
      if (size > 0) for (let j = label * p; j < (label + 1) * p; j++) centres.data[j] = sums[j] / size;
      else centres.data.set(row(points, takeFarthest(distance)), label * p);
    });
    if (pauseIsDue()) yield;
  }
}

/** Gives each point its new label, keeping the clusters' sums and sizes. Returns how many moved. */
function moveTo(
  next: Int32Array,
  { cols, data }: Matrix,
  labels: Int32Array,
  sums: Float64Array,
  sizes: Int32Array,
): number {
  let moved = 0;
  for (let i = 0; i < labels.length; i++) {
    const from = labels[i];
    const to = next[i];
    if (from === to) continue;
    for (let j = 0; j < cols; j++) {
      if (from >= 0) sums[from * cols + j] -= data[i * cols + j];
      sums[to * cols + j] += data[i * cols + j];
    }
    if (from >= 0) sizes[from]--;
    sizes[to]++;
    labels[i] = to;
    moved++;
  }
  return moved;
}

function takeFarthest(distance: Float32Array): number {
  const farthest = distance.reduce((best, value, i) => (value > distance[best] ? i : best), 0);
  distance[farthest] = 0;
  return farthest;
}

/** The rows that carry each label. */
export function membersOf(labels: Int32Array, count: number): Int32Array[] {
  const sizes = new Int32Array(count);
  for (let i = 0; i < labels.length; i++) sizes[labels[i]]++;
  const members = Array.from(sizes, (size) => new Int32Array(size));
  for (let i = labels.length - 1; i >= 0; i--) members[labels[i]][--sizes[labels[i]]] = i;
  return members;
}
