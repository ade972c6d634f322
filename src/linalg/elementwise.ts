import { zeros, type Matrix } from "./matrix.ts";

/** A += factor·B, in place. */
export function addScaled(a: Matrix, b: Matrix, factor = 1): Matrix {
  const [target, source] = [a.data, b.data];
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
  return a;
}

/** A *= factor, in place. */
export function scale(a: Matrix, factor: number): Matrix {
  const { data } = a;
  for (let i = 0; i < data.length; i++) data[i] *= factor;
  return a;
}

export function scaleRows({ rows, cols, data }: Matrix, factors: ArrayLike<number>): Matrix {
  const out = zeros(rows, cols);
  const target = out.data;
  for (let i = 0; i < rows; i++)
    for (let at = i * cols, end = at + cols; at < end; at++) target[at] = data[at] * factors[i];
  return out;
}

export function scaleColumns({ rows, cols, data }: Matrix, factors: ArrayLike<number>): Matrix {
  const out = zeros(rows, cols);
  const target = out.data;
  for (let i = 0, at = 0; i < rows; i++)
    for (let j = 0; j < cols; j++, at++) target[at] = data[at] * factors[j];
  return out;
}

/** Subtracts a vector from every row, in place. */
export function subtractFromRows(a: Matrix, vector: Float32Array): Matrix {
  const { rows, cols, data } = a;
  for (let i = 0, at = 0; i < rows; i++) for (let j = 0; j < cols; j++) data[at++] -= vector[j];
  return a;
}

export function columnSums({ rows, cols, data }: Matrix): Float64Array {
  const sums = new Float64Array(cols);
  for (let i = 0, at = 0; i < rows; i++) for (let j = 0; j < cols; j++) sums[j] += data[at++];
  return sums;
}

export function columnMeans(a: Matrix): Float32Array {
  return Float32Array.from(columnSums(a), (total) => total / Math.max(a.rows, 1));
}

/** The column of each row's largest value. */
export function largestInRows({ rows, cols, data }: Matrix): Int32Array {
  const out = new Int32Array(rows);
  for (let i = 0, at = 0; i < rows; i++, at += cols) {
    let best = 0;
    for (let j = 1; j < cols; j++) if (data[at + j] > data[at + best]) best = j;
    out[i] = best;
  }
  return out;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / Math.max(values.length, 1);
}

/** The q-quantile, interpolated between the two nearest values. */
export function quantile(values: Float32Array | Float64Array, q: number): number {
  const sorted = values.slice().sort();
  const place = q * (sorted.length - 1);
  const below = Math.floor(place);
  return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}
