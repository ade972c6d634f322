import { clamp } from "../../linalg/elementwise.ts";
import { blank, type Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import { SparseBuilder, toDense, type SparseMatrix } from "../../linalg/sparse.ts";
import type { Work } from "../../linalg/work.ts";
import { InputError } from "../errors.ts";
import type { EngineOptions } from "../options.ts";
import { fitCountWeights, weighCounts, type CountWeights } from "./counts.ts";
import { fitOffsets, mayHaveOffsets } from "./offsets.ts";
import { fitReduction, reduce, type Reduction } from "./reduction.ts";

// The engine works on dense 32-bit rows. These are the steps that must come before a sample is one: taking out an
// offset that would not survive the rounding, and reducing samples that are too wide to be dense.

/** Samples as their file or caller has them. */
export interface RowSource {
  /** The length of a row. */
  readonly features: number;
  /** A fresh matrix of finite values. */
  read: (rows: Int32Array) => Matrix;
  /** The same values, row after row, before they are rounded to 32 bits. */
  readExact?: (rows: Int32Array) => Float64Array;
  /** The same values, where only the non-zeros are stored. */
  readSparse?: (rows: Int32Array) => SparseMatrix;
}

/** From a source's rows to the rows that the engine takes. Plain data, fixed for the whole stream. */
export interface InputMap {
  /** The length of a source's row. */
  features: number;
  offsets?: Float64Array;
  counts?: CountWeights;
  reduction?: Reduction;
}

const PIECE_VALUES = 2 ** 18;
const PROBE_ROWS = 20;

export function sparseRows(source: RowSource, rows: Int32Array): SparseMatrix {
  if (source.readSparse) return source.readSparse(rows);
  const out = new SparseBuilder();
  const size = Math.ceil(PIECE_VALUES / source.features);
  for (let from = 0; from < rows.length; from += size) {
    const piece = source.read(rows.subarray(from, from + size));
    out.addRows(piece);
    release(piece);
  }
  return out.finish(source.features);
}

function exactRows(source: RowSource, rows: Int32Array): Float64Array {
  return source.readExact?.(rows) ?? Float64Array.from(source.read(rows).data);
}

/** Up to `most` of the rows, evenly spread. */
export function someRows(rows: Int32Array, most: number): Int32Array {
  const taken = Math.min(rows.length, Math.ceil(most));
  return Int32Array.from({ length: taken }, (_, i) => rows[Math.floor((i * rows.length) / taken)]);
}

/** The large offsets of the warm-up's features, if it has any. */
export function findOffsets(
  source: RowSource,
  warmup: Int32Array,
  pictures: boolean,
): Float64Array | undefined {
  const { features } = source;
  const probe = someRows(warmup, clamp(PIECE_VALUES / features, 4, PROBE_ROWS));
  if (!mayHaveOffsets(source.read(probe))) return undefined;
  const rows = someRows(warmup, clamp(PIECE_VALUES / features, PROBE_ROWS, 400));
  return fitOffsets(exactRows(source, rows), features, pictures);
}

export function* fitInput(
  source: RowSource,
  warmup: Int32Array,
  options: Pick<EngineOptions, "removeOffset" | "counts" | "reduce">,
  pictures = false,
): Work<InputMap> {
  const { features } = source;
  if (options.counts === "none" && !options.reduce)
    return { features, offsets: options.removeOffset ? findOffsets(source, warmup, pictures) : undefined };
  if (pictures && options.reduce)
    throw new InputError(
      "Reduced samples are no longer pictures. Set reduce to 0, or the image size to none.",
    );
  let samples = sparseRows(source, warmup);
  yield;
  const counts = options.counts === "none" ? undefined : fitCountWeights(samples, options.counts);
  if (counts) samples = weighCounts(samples, counts);
  // What all counts share says nothing of their clusters. Other samples keep their origin, as subspaces need.
  const reduction = options.reduce
    ? yield* fitReduction(samples, options.reduce, Boolean(counts))
    : undefined;
  return { features, counts, reduction };
}

/** The length of the rows that `readInput` gives. */
export function inputWidth({ features, reduction }: InputMap): number {
  return reduction?.basis.cols ?? features;
}

/** A source's rows as the engine takes them: a fresh matrix. */
export function readInput(input: InputMap, source: RowSource, rows: Int32Array): Matrix {
  const { features, offsets, counts, reduction } = input;
  if (source.features !== features) {
    throw new InputError(
      `These samples have ${source.features} features, but the model was fitted on ${features}. Give it the same columns.`,
    );
  }
  if (counts || reduction) {
    const stored = sparseRows(source, rows);
    const weighed = counts ? weighCounts(stored, counts) : stored;
    return reduction ? reduce(weighed, reduction) : toDense(weighed);
  }
  if (!offsets) return source.read(rows);
  const [values, out] = [exactRows(source, rows), blank(rows.length, features)];
  for (let i = 0, at = 0; i < out.rows; i++)
    for (let j = 0; j < features; j++, at++) out.data[at] = clamp(values[at] - offsets[j], -3e38, 3e38);
  return out;
}
