import { InputError } from "../engine/errors.ts";
import { range } from "../linalg/matrix.ts";
import { hash, Random } from "../linalg/random.ts";
import type { Dataset } from "./dataset.ts";

export const ORDERS = ["shuffled", "file", "arriving"] as const;

/** The file rows at the stream positions from `from` up to `to`. */
export type Order = (from: number, to: number) => Int32Array;

const ORDER = 21;
const ROUNDS = 6;

export function streamOrder(
  { samples, truth }: Pick<Dataset, "samples" | "truth">,
  kind: (typeof ORDERS)[number],
  seed: number,
): Order {
  if (kind === "file") return range;
  if (kind === "shuffled") {
    const shuffle = permutation(samples, hash(seed, ORDER));
    return (from, to) => range(from, to).map(shuffle);
  }
  if (!truth)
    throw new InputError(
      'The order "arriving" needs true labels. Name a label column, or use "shuffled" or "file".',
    );
  // Two classes open the stream; each later one joins at its turn and is spread evenly over the rest.
  const random = new Random(seed, ORDER);
  const rows = range(0, samples);
  const times = Float64Array.from(truth.of(rows), (label) => {
    const joins = Math.max(label - 1, 0) / truth.names.length;
    return joins + (1 - joins) * random.uniform();
  });
  rows.sort((a, b) => times[a] - times[b]);
  return (from, to) => rows.slice(from, to);
}

/** A random permutation of 0 … n − 1 in little memory: a Feistel network, walked until it lands below n. */
function permutation(n: number, key: number): (index: number) => number {
  const bits = Math.max(2, Math.ceil(Math.log2(n) / 2));
  const mask = (1 << bits) - 1;
  const mixes = range(0, ROUNDS << bits).map((at) => hash(key, at >> bits, at & mask) & mask);
  return (index) => {
    let value = index;
    do {
      for (let round = 0; round < ROUNDS; round++)
        value = ((value & mask) << bits) | ((value >> bits) ^ mixes[(round << bits) | (value & mask)]);
    } while (value >= n);
    return value;
  };
}
