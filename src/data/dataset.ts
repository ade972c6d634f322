import type { Size } from "../engine/declaration.ts";
import type { RowSource } from "../engine/features/input.ts";
import type { Matrix } from "../linalg/matrix.ts";
import type { Live } from "./live/live.ts";
import type { Records } from "./readers/records.ts";
import type { Schema } from "./understand/schema.ts";

/** True classes. They reach the metrics and the colours, and nothing else. */
export interface Truth {
  readonly names: readonly string[];
  /** Where they were found, such as 'column "species"'. */
  readonly source?: string;
  /** Index into `names` for each of the given rows. */
  of(rows: Int32Array): Int32Array;
}

/** The class of a scene's pixels that its map leaves out. They are clustered on request, and never scored. */
export const UNLABELLED = "(unlabelled)";

export function unlabelledClass({ names }: Truth): number | undefined {
  return names.includes(UNLABELLED) ? names.indexOf(UNLABELLED) : undefined;
}

export function classCount(truth: Truth): number {
  return truth.names.length - Number(truth.names.includes(UNLABELLED));
}

/** The classes and the clusters of those rows that have a class. */
export function scorable(truth: Truth, rows: Int32Array, labels: Int32Array): [Int32Array, Int32Array] {
  const [classes, none] = [truth.of(rows), unlabelledClass(truth)];
  if (none === undefined) return [classes, labels];
  return [classes.filter((code) => code !== none), labels.filter((_, i) => classes[i] !== none)];
}

/** What the file calls each sample: an id column, an index, a cell's barcode, a word. Ids may repeat. */
export interface Ids {
  readonly name: string;
  of(rows: Int32Array): string[];
}

/** When each sample was taken; NaN where that is missing. */
export interface Times {
  readonly name: string;
  /** True when the values are milliseconds since 1970 in UTC. Otherwise they only order and space the samples. */
  readonly calendar: boolean;
  /** True for times of day without a date, which are milliseconds since midnight. */
  readonly clock?: boolean;
  of(rows: Int32Array): Float64Array;
}

/** A column as the file has it, whether or not it is clustered on. */
export interface Column {
  /** Its header, or "column 3". */
  readonly name: string;
  readonly kind: "number" | "text" | "time";
  readonly role: "feature" | "label" | "id" | "left out";
  /** Its place in a row as `read` gives it; text takes a feature for each value. Pictures have none. */
  readonly features?: { readonly start: number; readonly count: number };
  /** null where a cell is missing. Stray text in a column of numbers, and numbers such as 007, come as text. */
  of(rows: Int32Array): (number | string | null)[];
}

/** Points followed through a film. A row is one point's x and y in the first frame, then in the second, and so on. */
export interface Tracks {
  readonly frames: number;
}

/** A picture with many bands, whose pixels are the samples. A row is a spectrum, smoothed with its neighbours'. */
export interface Scene extends Size {
  /** One for each band, where the file gives them. */
  readonly wavelengths?: { readonly values: readonly number[]; readonly unit: string };
  /** Each of the given rows' pixel, counted along the scene's lines from the top left. */
  of(rows: Int32Array): Int32Array;
  /** The spectra of the given pixels as the file has them. */
  spectra(pixels: Int32Array): Matrix;
}

/** Samples that can be read in any order. Rows are numbered as in the file, and are in its units. */
export interface Dataset extends RowSource {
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
  /** Set when each row is a point's track. */
  readonly tracks?: Tracks;
  /** Set when each row is a pixel of a scene. */
  readonly scene?: Scene;
  readonly truth?: Truth;
  readonly ids?: Ids;
  readonly times?: Times;
  /** A name for each feature as `read` gives them, where the file names its columns or has text. */
  readonly featureNames?: readonly string[];
  /** The file's columns in their order. The cells stay where the reader put them until they are asked for. */
  readonly table?: readonly Column[];
  /** The cells as they were written, where the samples are the rows of text files. */
  readonly records?: Records;
  /** How the columns became features, so that another file can be read alike. */
  readonly schema?: () => Schema;
  /** Set when this is a part of a file: each row's number in the whole. */
  readonly rows?: Int32Array;
  /** Set when rows keep coming: `samples` grows, and the older rows are let go. */
  readonly live?: Live;
  /** Identifies the content, so that a saved run can tell whether it has its data. */
  readonly fingerprint: string;
  /** What the files hold that is neither features nor labels, a phrase each. */
  readonly leftOut?: readonly string[];
  /** Guesses made while reading, and warnings, as sentences. */
  readonly notes: readonly string[];
}

export type SampleKind = "rows" | "pictures" | "tracks" | "pixels";

export function sampleKind({
  image,
  tracks,
  scene,
}: Pick<Dataset, "image" | "tracks" | "scene">): SampleKind {
  return tracks ? "tracks" : scene ? "pixels" : image ? "pictures" : "rows";
}
