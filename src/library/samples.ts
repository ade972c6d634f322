import { alikeWarnings } from "../data/alike.ts";
import type { Dataset } from "../data/dataset.ts";
import { pickSparseRows } from "../data/table/sparse.ts";
import type { Size } from "../engine/declaration.ts";
import { InputError } from "../engine/errors.ts";
import { sparseRows, type RowSource } from "../engine/features/input.ts";
import { blank, range, row, type Matrix } from "../linalg/matrix.ts";
import { SparseBuilder, toDense, type SparseMatrix } from "../linalg/sparse.ts";

/** Samples as rows, or as one flat array, row after row, whose row length is given as `features`. */
export type DenseSamples = readonly ArrayLike<number>[] | ArrayLike<number>;

/** Compressed sparse rows, as in SciPy: sample i's entries stand from `indptr[i]` up to `indptr[i + 1]`. */
export interface SparseSamples {
  features: number;
  indptr: ArrayLike<number>;
  /** Each entry's feature, counted from 0. */
  indices: ArrayLike<number>;
  data: ArrayLike<number>;
}

export type Samples = DenseSamples | SparseSamples;

const MOST_FEATURES = 1e7;

/** A checked copy of samples. */
export interface SampleBlock extends RowSource {
  readonly rows: number;
}

/** `features` is needed for a flat array, and is enforced where it is known. */
export function checkSamples(samples: Samples, features?: number): SampleBlock {
  return typeof samples === "object" && samples !== null && "indptr" in samples
    ? checkSparse(samples, features)
    : checkDense(samples, features);
}

function checkDense(samples: DenseSamples, features?: number): SampleBlock {
  if (typeof samples !== "object" || !(samples?.length > 0)) {
    throw new InputError(
      "There are no samples. Pass an array of rows, or a flat array with the features option.",
    );
  }
  const nested = typeof samples[0] === "object" && samples[0] !== null;
  const rows = samples as readonly ArrayLike<number>[];
  const cols = features ?? (nested ? rows[0].length : undefined);
  if (cols === undefined)
    throw new InputError(
      "A flat array needs its row length. Set the features option, or pass an array of rows.",
    );
  if (!Number.isInteger(cols) || cols < 1)
    throw new InputError(`A sample needs a whole number of features, at least 1, not ${cols}.`);
  if (!nested && samples.length % cols)
    throw new InputError(
      `${samples.length} values do not make rows of ${cols}. Correct the features option.`,
    );
  const count = nested ? samples.length : samples.length / cols;
  let values: Float32Array | Float64Array = new Float32Array(count * cols);
  for (let i = 0, at = 0; i < count; i++) {
    if (nested && rows[i]?.length !== cols) {
      throw new InputError(
        `samples[${i}] has ${rows[i]?.length ?? "no"} values, but ${cols} are expected. Give every sample the same features.`,
      );
    }
    for (let j = 0; j < cols; j++, at++) {
      const value = checkValue(nested ? rows[i][j] : samples[at], i, j);
      values[at] = value;
      // An offset may yet be taken out, so no digit is dropped here.
      if (values[at] !== value) (values = new Float64Array(values))[at] = value;
    }
  }
  return denseBlock(values, cols);
}

function checkValue(value: unknown, sample: number, feature: number): number {
  if (typeof value === "number" && Number.isFinite(Math.fround(value))) return value;
  const shown =
    typeof value === "string"
      ? JSON.stringify(value)
      : String(value) + (typeof value === "bigint" ? "n" : "");
  throw new InputError(
    `Feature ${feature} of sample ${sample} is ${shown}. Replace it with a number between −3e38 and 3e38.`,
  );
}

function checkSparse({ features, indptr, indices, data }: SparseSamples, expected = features): SampleBlock {
  if (!Number.isInteger(features) || features < 1 || features > MOST_FEATURES)
    throw new InputError(
      `Sparse samples need features, a whole number from 1 to ${MOST_FEATURES}, not ${features}.`,
    );
  if (features !== expected)
    throw new InputError(
      `These samples have ${features} features, but ${expected} are expected. Give them the same features.`,
    );
  const rows = indptr?.length - 1;
  if (!(rows > 0) || indptr[0] !== 0 || indptr[rows] !== indices?.length || indptr[rows] !== data?.length)
    throw new InputError(
      "indptr must start at 0, have an entry for each sample, and end at the length of indices and data.",
    );
  const out = new SparseBuilder();
  const seen = new Set<number>();
  for (let i = 0; i < rows; i++) {
    if (!(indptr[i + 1] >= indptr[i]))
      throw new InputError(`indptr[${i + 1}] is less than the entry before it. Pass compressed rows (CSR).`);
    seen.clear();
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      const col = indices[k];
      if (col !== col >>> 0 || col >= features || seen.has(col))
        throw new InputError(
          `Sample ${i} has the index ${col}. Give each index from 0 to ${features - 1} at most once.`,
        );
      seen.add(col);
      out.add(col, checkValue(data[k], i, col));
    }
    out.endRow();
  }
  return sparseBlock(out.finish(features));
}

function denseBlock(values: Float32Array | Float64Array, features: number): SampleBlock {
  const pick = <T extends Float32Array | Float64Array>(rows: Int32Array, out: T): T => {
    rows.forEach((at, i) => out.set(values.subarray(at * features, (at + 1) * features), i * features));
    return out;
  };
  return {
    rows: values.length / features,
    features,
    read(rows) {
      const out = blank(rows.length, features);
      pick(rows, out.data);
      return out;
    },
    readExact: (rows) => pick(rows, new Float64Array(rows.length * features)),
  };
}

function sparseBlock(matrix: SparseMatrix): SampleBlock {
  const readSparse = (rows: Int32Array) => pickSparseRows(matrix, rows);
  return { rows: matrix.rows, features: matrix.cols, read: (rows) => toDense(readSparse(rows)), readSparse };
}

/** Blocks of one width, one below the other. They stay sparse if any of them is. */
export function joinSamples(blocks: readonly SampleBlock[]): SampleBlock {
  const [{ features }] = blocks;
  if (blocks.length === 1) return blocks[0];
  if (blocks.some((block) => block.readSparse)) {
    const out = new SparseBuilder();
    for (const block of blocks) out.append(sparseRows(block, range(0, block.rows)));
    return sparseBlock(out.finish(features));
  }
  const values = new Float64Array(blocks.reduce((total, { rows }) => total + rows * features, 0));
  let at = 0;
  for (const block of blocks) {
    values.set(block.readExact!(range(0, block.rows)), at);
    at += block.rows * features;
  }
  return denseBlock(values, features);
}

/** A block as plain data. */
export type BlockContent = { sparse: SparseMatrix } | { values: Float64Array; features: number };

export function contentOf({ rows, features, readSparse, readExact }: SampleBlock): BlockContent {
  return readSparse
    ? { sparse: readSparse(range(0, rows)) }
    : { values: readExact!(range(0, rows)), features };
}

export function blockFrom(content: BlockContent): SampleBlock {
  return "sparse" in content ? sparseBlock(content.sparse) : denseBlock(content.values, content.features);
}

export function toRowArrays(a: Matrix): Float32Array[] {
  return Array.from({ length: a.rows }, (_, i) => row(a, i).slice());
}

/** The samples as a run reads them. The library never saves a run, so it needs no fingerprint. */
export function datasetOf({ rows, ...source }: SampleBlock, image?: Size): Dataset {
  return {
    ...source,
    name: "samples",
    samples: rows,
    image,
    fingerprint: "",
    notes: alikeWarnings(source, rows),
  };
}
