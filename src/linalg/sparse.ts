import { scratch } from "./kernels.ts";
import { zeros, type Matrix } from "./matrix.ts";
import type { Work } from "./work.ts";

/** A matrix of mostly zeros. Row i's entries stand from `starts[i]` up to `starts[i + 1]`, each column at most once. */
export interface SparseMatrix {
  readonly rows: number;
  readonly cols: number;
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float32Array;
}

/** Gathers entries row by row, and drops the zeros. */
export class SparseBuilder {
  private readonly starts = [0];
  private indices = new Int32Array(1024);
  private values = new Float32Array(1024);
  private total = 0;

  add(col: number, value: number): void {
    if (value === 0) return;
    if (this.total === this.values.length) {
      const { indices, values, total } = this;
      (this.indices = new Int32Array(2 * total)).set(indices);
      (this.values = new Float32Array(2 * total)).set(values);
    }
    this.indices[this.total] = col;
    this.values[this.total++] = value;
  }

  endRow(): void {
    this.starts.push(this.total);
  }

  addRows({ rows, cols, data }: Matrix): this {
    for (let i = 0, at = 0; i < rows; i++) {
      for (let j = 0; j < cols; j++, at++) if (data[at] !== 0) this.add(j, data[at]);
      this.endRow();
    }
    return this;
  }

  append({ rows, starts, indices, values }: SparseMatrix): void {
    for (let i = 0; i < rows; i++) {
      for (let k = starts[i]; k < starts[i + 1]; k++) this.add(indices[k], values[k]);
      this.endRow();
    }
  }

  finish(cols: number): SparseMatrix {
    const { starts, indices, values, total } = this;
    return {
      rows: starts.length - 1,
      cols,
      starts: Int32Array.from(starts),
      indices: indices.subarray(0, total),
      values: values.subarray(0, total),
    };
  }
}

export function toSparse({ rows, cols, data }: Matrix): SparseMatrix {
  const memory = scratch();
  const source = memory.put(data);
  const table = memory.reserve(64);
  const ends = memory.reserve(rows + 1);
  const list = memory.reserve(2 * data.length);
  memory.kernels.listNonZeros(source, rows, cols, table, ends, list);
  const starts = memory.integers(ends, rows + 1).map((address) => (address - list) / 8);
  const pairs = memory.integers(list, 2 * starts[rows]);
  const indices = new Int32Array(starts[rows]);
  const bits = new Int32Array(starts[rows]);
  for (let k = 0; k < indices.length; k++) {
    indices[k] = pairs[2 * k] >> 5;
    bits[k] = pairs[2 * k + 1];
  }
  return { rows, cols, starts, indices, values: new Float32Array(bits.buffer) };
}

export function toDense({ rows, cols, starts, indices, values }: SparseMatrix): Matrix {
  const out = zeros(rows, cols);
  for (let i = 0; i < rows; i++)
    for (let k = starts[i]; k < starts[i + 1]; k++) out.data[i * cols + indices[k]] = values[k];
  return out;
}

/** In how many rows each column is not zero. */
export function columnFrequencies({ cols, indices }: SparseMatrix): Int32Array {
  const frequencies = new Int32Array(cols);
  for (let k = 0; k < indices.length; k++) frequencies[indices[k]]++;
  return frequencies;
}

/** A copy of `cols` columns, in which column j stands at `places[j]`, or is left out where that is negative. */
export function placeColumns(a: SparseMatrix, places: Int32Array, cols: number): SparseMatrix {
  const out = new SparseBuilder();
  for (let i = 0; i < a.rows; i++) {
    for (let k = a.starts[i]; k < a.starts[i + 1]; k++)
      if (places[a.indices[k]] >= 0) out.add(places[a.indices[k]], a.values[k]);
    out.endRow();
  }
  return out.finish(cols);
}

/** Gives each row unit length, in place. */
export function normalizeSparseRows(a: SparseMatrix): SparseMatrix {
  const { rows, starts, values } = a;
  for (let i = 0; i < rows; i++) {
    let squares = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) squares += values[k] * values[k];
    const length = Math.sqrt(squares) || 1;
    for (let k = starts[i]; k < starts[i + 1]; k++) values[k] /= length;
  }
  return a;
}

export function transposeSparseMatrix(a: SparseMatrix): SparseMatrix {
  const starts = new Int32Array(a.cols + 1);
  columnFrequencies(a).forEach((count, col) => (starts[col + 1] = starts[col] + count));
  const [indices, values] = [new Int32Array(a.values.length), new Float32Array(a.values.length)];
  const next = starts.slice();
  for (let i = 0; i < a.rows; i++) {
    for (let k = a.starts[i]; k < a.starts[i + 1]; k++) {
      const at = next[a.indices[k]]++;
      indices[at] = i;
      values[at] = a.values[k];
    }
  }
  return { rows: a.cols, cols: a.rows, starts, indices, values };
}

/** A·B for the rows of A from `from` up to `to`, into those rows of `out`. */
function multiplyRows(a: SparseMatrix, b: Matrix, out: Matrix, from: number, to: number): void {
  const { starts, indices, values } = a;
  const { cols, data } = b;
  const sums = new Float64Array(cols);
  for (let i = from; i < to; i++) {
    const end = starts[i + 1];
    let k = starts[i];
    // Four entries at a time, which spares most loads and stores of the sums.
    for (; k + 4 <= end; k += 4) {
      const p = indices[k] * cols,
        q = indices[k + 1] * cols,
        r = indices[k + 2] * cols,
        s = indices[k + 3] * cols;
      const w = values[k],
        x = values[k + 1],
        y = values[k + 2],
        z = values[k + 3];
      for (let j = 0; j < cols; j++)
        sums[j] += w * data[p + j] + x * data[q + j] + y * data[r + j] + z * data[s + j];
    }
    for (; k < end; k++) {
      const p = indices[k] * cols;
      for (let j = 0; j < cols; j++) sums[j] += values[k] * data[p + j];
    }
    out.data.set(sums, i * cols);
    sums.fill(0);
  }
}

/** A·B, in time that follows A's non-zeros. */
export function sparseProduct(a: SparseMatrix, b: Matrix): Matrix {
  const out = zeros(a.rows, b.cols);
  multiplyRows(a, b, out, 0, a.rows);
  return out;
}

const PIECE_COST = 1e7;

/** `sparseProduct` as work. */
export function* sparseMultiplying(a: SparseMatrix, b: Matrix): Work<Matrix> {
  const out = zeros(a.rows, b.cols);
  const size = Math.ceil((PIECE_COST * a.rows) / Math.max(1, a.values.length * b.cols));
  for (let from = 0; from < a.rows; from += size) {
    multiplyRows(a, b, out, from, Math.min(a.rows, from + size));
    yield;
  }
  return out;
}
