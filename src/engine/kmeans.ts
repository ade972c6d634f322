import { copy, pickRows, row, type Matrix } from "../linalg/matrix.ts";
import { release } from "../linalg/pool.ts";
import { dots } from "../linalg/product.ts";
import type { Random } from "../linalg/random.ts";
import { nearestRows, rowDots } from "../linalg/rows.ts";
import type { Work } from "../linalg/work.ts";

export interface KMeans {
  centres: Matrix;
  labels: Int32Array;
  /** The summed squared distance to the centres. */
  inertia: number;
}

/** Lloyd's algorithm from several greedy k-means++ starts; the tightest result wins. */
export function* kmeans(points: Matrix, k: number, random: Random, starts = 5): Work<KMeans> {
  let best = yield* lloyd(points, yield* seedCentres(points, k, random));
  for (let start = 1; start < starts; start++) {
    const next = yield* lloyd(points, yield* seedCentres(points, k, random));
    if (next.inertia < best.inertia) best = next;
  }
  return best;
}

/** Arthur and Vassilvitskii's seeding, keeping the best of a few candidates for each centre. */
function* seedCentres(points: Matrix, k: number, random: Random): Work<Matrix> {
  const n = points.rows;
  const squares = rowDots(points);
  const gaps = new Float64Array(n).fill(Infinity);
  const chosen: number[] = [];
  for (let total = 0; chosen.length < k;) {
    const count = chosen.length ? 2 + Math.floor(Math.log(k)) : 1;
    const candidates = Array.from({ length: count }, () =>
      total > 0 ? draw(gaps, total * random.uniform()) : random.below(n),
    );
    const products = dots(points, pickRows(points, candidates)).data;
    const gapWith = (c: number, i: number) =>
      Math.min(gaps[i], Math.max(0, squares[i] + squares[candidates[c]] - 2 * products[i * count + c]));
    const totals = new Float64Array(count);
    for (let i = 0; i < n; i++) for (let c = 0; c < count; c++) totals[c] += gapWith(c, i);
    total = Math.min(...totals);
    const winner = totals.indexOf(total);
    for (let i = 0; i < n; i++) gaps[i] = gapWith(winner, i);
    chosen.push(candidates[winner]);
    release({ data: products });
    yield;
  }
  return pickRows(points, chosen);
}

function draw(weights: Float64Array, target: number): number {
  let i = 0;
  for (let passed = weights[0]; passed <= target && i < weights.length - 1;) passed += weights[++i];
  return i;
}

function* lloyd(points: Matrix, start: Matrix): Work<KMeans> {
  const { rows: n, cols: p, data } = points;
  const centres = copy(start);
  const sums = new Float64Array(centres.data.length);
  const sizes = new Int32Array(centres.rows);
  const labels = new Int32Array(n).fill(-1);
  const tally = (i: number, label: number, sign: number) => {
    sizes[label] += sign;
    for (let j = 0; j < p; j++) sums[label * p + j] += sign * data[i * p + j];
  };
  for (let round = 0; ; round++) {
    const { index, distance } = nearestRows(points, centres);
    let [moved, inertia] = [0, 0];
    for (let i = 0; i < n; i++) {
      inertia += distance[i] ** 2;
      if (index[i] === labels[i]) continue;
      if (round > 0) tally(i, labels[i], -1);
      tally(i, (labels[i] = index[i]), 1);
      moved++;
    }
    if (moved <= n / 1000 || round === 100) return { centres, labels, inertia };
    sizes.forEach((size, label) => {
      if (size > 0) for (let j = label * p; j < (label + 1) * p; j++) centres.data[j] = sums[j] / size;
      else centres.data.set(row(points, takeFarthest(distance)), label * p);
    });
    yield;
  }
}

function takeFarthest(distance: Float32Array): number {
  const farthest = distance.reduce((best, value, i) => (value > distance[best] ? i : best), 0);
  distance[farthest] = 0;
  return farthest;
}

/** The rows that carry each label. */
export function membersOf(labels: Int32Array, count: number): number[][] {
  const members = Array.from({ length: count }, (): number[] => []);
  labels.forEach((label, i) => members[label].push(i));
  return members;
}
