import { allocate, copyOf, spareOf } from "./pool.ts";

/** A dense row-major float32 matrix. Plain data, so it can be cloned, transferred and saved. Samples are rows. */
export interface Matrix {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float32Array;
}

export function zeros(rows: number, cols: number): Matrix {
  return { rows, cols, data: allocate(rows * cols) };
}

/** A matrix with whatever its memory held, for a caller that writes all of it. */
export function blank(rows: number, cols: number): Matrix {
  return { rows, cols, data: spareOf(rows * cols) ?? new Float32Array(rows * cols) };
}

export function fromRows(rows: readonly ArrayLike<number>[]): Matrix {
  const out = zeros(rows.length, rows[0]?.length ?? 0);
  rows.forEach((values, i) => out.data.set(values, i * out.cols));
  return out;
}

export function toRows(a: Matrix): number[][] {
  return Array.from({ length: a.rows }, (_, i) => Array.from(row(a, i)));
}

export function copy(a: Matrix): Matrix {
  return { rows: a.rows, cols: a.cols, data: copyOf(a.data) };
}

/** Row i, sharing the matrix's memory. */
export function row(a: Matrix, i: number): Float32Array {
  return a.data.subarray(i * a.cols, (i + 1) * a.cols);
}

/** Rows from `start` up to `end`, sharing the matrix's memory. */
export function rowRange(a: Matrix, start: number, end = a.rows): Matrix {
  const stop = Math.min(end, a.rows);
  return { rows: stop - start, cols: a.cols, data: a.data.subarray(start * a.cols, stop * a.cols) };
}

export function pickRows(a: Matrix, indices: ArrayLike<number>): Matrix {
  const out = blank(indices.length, a.cols);
  for (let i = 0; i < indices.length; i++) out.data.set(row(a, indices[i]), i * a.cols);
  return out;
}

export function firstColumns(a: Matrix, cols: number): Matrix {
  if (cols >= a.cols) return a;
  const out = zeros(a.rows, cols);
  for (let i = 0; i < a.rows; i++) out.data.set(a.data.subarray(i * a.cols, i * a.cols + cols), i * cols);
  return out;
}

export function stack(parts: readonly Matrix[]): Matrix {
  const out = blank(
    parts.reduce((sum, part) => sum + part.rows, 0),
    parts[0].cols,
  );
  let at = 0;
  for (const part of parts) {
    out.data.set(part.data, at);
    at += part.data.length;
  }
  return out;
}

/** The integers from `start` up to `end`. */
export function range(start: number, end: number): Int32Array {
  const out = new Int32Array(Math.max(0, end - start));
  for (let i = 0; i < out.length; i++) out[i] = start + i;
  return out;
}
