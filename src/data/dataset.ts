import type { Size } from "../engine/declaration.ts";
import type { Matrix } from "../linalg/matrix.ts";

/** True classes. They reach the metrics and the colours, and nothing else. */
export interface Truth {
  readonly names: readonly string[];
  /** Index into `names` for each of the given rows. */
  of(rows: Int32Array): Int32Array;
}

/** Samples that can be read in any order. Rows are numbered as in the file. */
export interface Dataset {
  readonly name: string;
  /** The built-in or catalogued set this is, which selects its presets. */
  readonly id?: string;
  readonly samples: number;
  /** Length of a row as `read` gives it, text columns being one-hot. */
  readonly features: number;
  /** Feature columns as they stand in the file, where one-hot columns make that a smaller number. */
  readonly columns?: number;
  /** Set when each row is a grey picture, stored by rows. */
  readonly image?: Size;
  readonly truth?: Truth;
  /** Set when this is a part of a file: each row's number in the whole. */
  readonly rows?: Int32Array;
  /** Identifies the content, so that a saved run can tell whether it has its data. */
  readonly fingerprint: string;
  /** Guesses made while reading, and warnings, as sentences. */
  readonly notes: readonly string[];
  /** A fresh matrix of finite values. */
  read(rows: Int32Array): Matrix;
}
