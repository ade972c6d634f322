import type { Matrix } from "../../linalg/matrix.ts";
import { hash } from "../../linalg/random.ts";
import { spreadRows } from "../subsample.ts";

/** Beyond this many values, evenly spread rows stand for the rest. */
const MOST_VALUES = 2 ** 27;
const BLOCK_VALUES = 2 ** 18;

/** A hash of the features as they are read, so the same whatever the file's name or format. Saved runs hold it. */
export function fingerprintOf(samples: number, features: number, read: (rows: Int32Array) => Matrix): string {
  const rows = spreadRows(samples, Math.ceil(MOST_VALUES / features));
  const block = Math.ceil(BLOCK_VALUES / features);
  let [a, b] = [1, 2];
  for (let start = 0; start < rows.length; start += block) {
    const { data } = read(rows.subarray(start, start + block));
    const words = new Int32Array(data.buffer, data.byteOffset, data.length);
    for (let i = 0; i < words.length; i++) {
      a = Math.imul(a ^ words[i], 0x9e3779b1);
      a ^= a >>> 15;
      b = (Math.imul(b, 31) + a) | 0;
    }
  }
  return `${samples}x${features}-${[hash(a, b), hash(b, a)].map((word) => word.toString(16).padStart(8, "0")).join("")}`;
}
