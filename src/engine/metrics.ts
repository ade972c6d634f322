import { sum } from "../linalg/elementwise.ts";
import { bestAssignment } from "./labels/hungarian.ts";
import { InputError } from "./errors.ts";

/** Agreement between clusters and true classes, as fractions. */
export interface Scores {
  /** The share of samples labelled right under the best one-to-one pairing of clusters and classes. */
  acc: number;
  /** Mutual information over the mean of the two entropies. */
  nmi: number;
  /** The share of samples that belong to their cluster's largest class. */
  purity: number;
  /** The adjusted Rand index: 0 by chance, 1 for full agreement. */
  ari: number;
}

type Labels = ArrayLike<number> | ArrayLike<string>;

/** Scores clusters against true classes. Both may be any numbers or strings. */
export function score(truth: Labels, labels: Labels): Scores {
  const n = truth.length;
  if (n !== labels.length || n === 0) {
    throw new InputError(`Scoring needs one cluster for each true label, but got ${labels.length} and ${n}.`);
  }
  const [classes, clusters] = [numbered(truth), numbered(labels)];
  const width = classes.sizes.length;
  const table = new Float64Array(clusters.sizes.length * width);
  for (let i = 0; i < n; i++) table[clusters.index[i] * width + classes.index[i]]++;

  const pairing = bestAssignment(table, clusters.sizes.length, width);
  const matched = sum(pairing.map((j, k) => (j < 0 ? 0 : table[k * width + j])));
  const largest = sum(
    clusters.sizes.map((_, k) => table.subarray(k * width, (k + 1) * width).reduce((a, b) => Math.max(a, b))),
  );
  const entropies = entropy(classes.sizes, n) + entropy(clusters.sizes, n);
  return {
    acc: matched / n,
    nmi: entropies > 0 ? Math.max(0, 2 - (2 * entropy(table, n)) / entropies) : 1,
    purity: largest / n,
    ari: adjustedRand(classes.index, clusters.index),
  };
}

/** The adjusted Rand index of two partitions whose clusters are numbered from 0. */
export function adjustedRand(a: Int32Array, b: Int32Array): number {
  let [height, width] = [0, 0];
  for (let i = 0; i < a.length; i++) {
    if (a[i] >= height) height = a[i] + 1;
    if (b[i] >= width) width = b[i] + 1;
  }
  const [table, down, across] = [height * width, height, width].map((length) => new Int32Array(length));
  for (let i = 0; i < a.length; i++) {
    table[a[i] * width + b[i]]++;
    down[a[i]]++;
    across[b[i]]++;
  }
  const chance = (pairs(down) * pairs(across)) / Math.max(pairs(Int32Array.of(a.length)), 1);
  const most = (pairs(down) + pairs(across)) / 2;
  return most > chance ? (pairs(table) - chance) / (most - chance) : 1;
}

function numbered(values: Labels): { index: Int32Array; sizes: number[] } {
  const numbers = new Map<number | string, number>();
  const index = new Int32Array(values.length);
  const sizes: number[] = [];
  for (let i = 0; i < values.length; i++) {
    let number = numbers.get(values[i]);
    if (number === undefined) numbers.set(values[i], (number = sizes.push(0) - 1));
    sizes[(index[i] = number)]++;
  }
  return { index, sizes };
}

function entropy(counts: Iterable<number>, n: number): number {
  let total = 0;
  for (const count of counts) if (count > 0) total -= (count / n) * Math.log(count / n);
  return total;
}

function pairs(counts: Int32Array): number {
  let total = 0;
  for (let i = 0; i < counts.length; i++) total += (counts[i] * (counts[i] - 1)) / 2;
  return total;
}
