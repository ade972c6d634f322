import { range } from "../linalg/matrix.ts";
import { Random } from "../linalg/random.ts";
import type { Dataset } from "./dataset.ts";

const SUBSAMPLE = 41;

/** Some rows of a data set, as a data set of their own. `rows` holds their numbers in the whole. */
export function withRows(whole: Dataset, rows: Int32Array, name: string): Dataset {
  const inWhole = (own: Int32Array) => own.map((row) => rows[row]);
  const { id, features, featureNames, columns, image, tracks, scene, notes, truth, ids, times } = whole;
  const part = <T extends { of(rows: Int32Array): unknown }>(all: T): T => ({
    ...all,
    of: (own: Int32Array) => all.of(inWhole(own)),
  });
  let table: Dataset["table"];
  return {
    name: whole.name,
    id,
    features,
    featureNames,
    columns,
    image,
    tracks,
    scene: scene && part(scene),
    leftOut: whole.leftOut,
    notes,
    rows,
    samples: rows.length,
    truth: truth && part(truth),
    ids: ids && part(ids),
    times: times && part(times),
    get table() {
      return (table ??= whole.table?.map(part));
    },
    get fingerprint() {
      return `${whole.fingerprint}:${name}`;
    },
    read: (own) => whole.read(inWhole(own)),
    readExact: whole.readExact && ((own) => whole.readExact!(inWhole(own))),
    readSparse: whole.readSparse && ((own) => whole.readSparse!(inWhole(own))),
  };
}

/**
 * One seeded row from each of `count` equal stretches of the file, which keeps whatever lies in the file's order.
 * A count of 0 keeps all rows.
 */
export function subsample(whole: Dataset, count: number, seed: number): Dataset {
  if (count === 0 || count >= whole.samples) return whole;
  const random = new Random(seed, SUBSAMPLE);
  const edge = (i: number) => Math.floor((i * whole.samples) / count);
  const rows = range(0, count).map((i) => edge(i) + random.below(edge(i + 1) - edge(i)));
  return withRows(whole, rows, `${count}:${seed}`);
}

/** Up to `most` rows spread evenly over all. */
export function spreadRows(rows: number, most: number): Int32Array {
  const taken = Math.min(rows, most);
  return Int32Array.from({ length: taken }, (_, i) => Math.floor((i * rows) / taken));
}
