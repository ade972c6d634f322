import { chunkRows, scratch } from "./kernels.ts";
import { blank, rowRange, zeros, type Matrix } from "./matrix.ts";

/** A = keep·A + factors·B in place, with one factor for all rows or one each. A B of one row serves every row. */
export function combine(a: Matrix, keep: number, b: Matrix, factors: number | Float32Array): Matrix {
  const size = chunkRows(a.cols);
  for (let first = 0; first < a.rows; first += size) {
    const { rows, data } = rowRange(a, first, first + size);
    const memory = scratch();
    const target = memory.put(data);
    const source = memory.put(b.rows === 1 ? b.data : rowRange(b, first, first + size).data);
    const scales =
      typeof factors === "number"
        ? memory.filled(rows, factors)
        : memory.put(factors.subarray(first, first + rows));
    memory.kernels.combineRows(target, rows, a.cols, keep, source, b.rows === 1 ? 0 : a.cols, scales);
    data.set(memory.floats(target, data.length));
  }
  return a;
}

/** A += factor·B, in place. */
export function addScaled(a: Matrix, b: Matrix, factor = 1): Matrix {
  return combine(a, 1, b, factor);
}

/** A *= factor, in place. */
export function scale(a: Matrix, factor: number): Matrix {
  return combine(a, factor, zeros(1, a.cols), 0);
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

/** (value − offset) · factor by columns, kept within ±reach, as a new matrix. */
export function standardiseColumns(
  a: Matrix,
  offsets: Float32Array,
  factors: Float32Array,
  reach: number,
): Matrix {
  const out = blank(a.rows, a.cols);
  const size = chunkRows(a.cols);
  for (let first = 0; first < a.rows; first += size) {
    const { rows, data } = rowRange(a, first, first + size);
    const memory = scratch();
    const target = memory.put(data);
    const from = memory.put(offsets);
    const by = memory.put(factors);
    memory.kernels.standardiseRows(target, rows, a.cols, from, by, reach);
    out.data.set(memory.floats(target, data.length), first * a.cols);
  }
  return out;
}

/** Subtracts a vector from every row, in place. */
export function subtractFromRows(a: Matrix, vector: Float32Array): Matrix {
  return combine(a, 1, { rows: 1, cols: a.cols, data: vector }, -1);
}

/** Over the `chosen` rows, which are all by default. */
export function columnSums(a: Matrix, chosen?: Int32Array): Float64Array {
  const count = chosen?.length ?? a.rows;
  const size = chunkRows(a.cols);
  const memory = scratch();
  const sums = memory.filled(2 * a.cols + 2);
  const input = memory.reserve(size * a.cols);
  for (let first = 0; first < count; first += size) {
    const rows = Math.min(size, count - first);
    if (!chosen) memory.write(input, rowRange(a, first, first + size).data);
    else memory.writeRows(input, a, chosen, first, rows);
    memory.kernels.addColumns(input, rows, a.cols, sums);
  }
  return memory.doubles(sums, a.cols).slice();
}

export function columnMeans(a: Matrix, chosen?: Int32Array): Float32Array {
  return Float32Array.from(columnSums(a, chosen), (total) => total / Math.max(chosen?.length ?? a.rows, 1));
}

/** The column of each row's largest value. */
export function largestInRows(a: Matrix): Int32Array {
  const out = new Int32Array(a.rows);
  const size = chunkRows(a.cols);
  for (let first = 0; first < a.rows; first += size) {
    const { rows, data } = rowRange(a, first, first + size);
    const memory = scratch();
    const columns = memory.reserve(rows);
    memory.kernels.largestColumns(memory.put(data), rows, a.cols, columns);
    out.set(memory.integers(columns, rows), first);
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
