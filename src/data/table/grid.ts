import { hasLargeOffset } from "../../engine/features/offsets.ts";

export type Numbers =
  Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

/** Numbers in rows and columns, however they are stored. */
export interface Grid {
  readonly rows: number;
  readonly cols: number;
  /** True when no value can be NaN or infinite, which saves looking. */
  readonly finite?: boolean;
  at(row: number, col: number): number;
  readRow(row: number, out: Float32Array | Float64Array): void;
  /** Set where only the non-zeros are stored: visits those of a row. */
  eachEntry?(row: number, visit: (col: number, value: number) => void): void;
}

/** From here on, 32 bits keep no more than two decimals. */
const COARSE_IN_FLOAT32 = 2 ** 16;

/**
 * A copy in the smallest type that serves. Large numbers stay exact, since they may be labels or ids, or differ only
 * in their last digits; so do values that all share a large offset.
 */
export function compact(values: Float64Array): Numbers {
  let bytes = true;
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value === (value & 0xff)) continue;
    bytes = false;
    if (Math.abs(value) > COARSE_IN_FLOAT32 && Math.fround(value) !== value) return values.slice();
    if (value < low) low = value;
    if (value > high) high = value;
  }
  if (bytes) return new Uint8Array(values);
  return low < high && hasLargeOffset(low, high) ? values.slice() : new Float32Array(values);
}

/** A view of `data` whose cell (row, col) is at `row * rowStride + offsets[col]`. */
export function stridedGrid(data: Numbers, rows: number, rowStride: number, offsets: Uint32Array): Grid {
  const cols = offsets.length;
  const contiguous = offsets.every((offset, col) => offset === col);
  return {
    rows,
    cols,
    finite: !(data instanceof Float32Array || data instanceof Float64Array),
    at: (row, col) => data[row * rowStride + offsets[col]],
    readRow(row, out) {
      const start = row * rowStride;
      if (contiguous) out.set(data.subarray(start, start + cols));
      else for (let col = 0; col < cols; col++) out[col] = data[start + offsets[col]];
    },
  };
}

/** Grids of equal width, one below the other. */
export function stackGrids(parts: readonly Grid[]): Grid {
  if (parts.length === 1) return parts[0];
  const starts = [0];
  parts.forEach((part, i) => starts.push(starts[i] + part.rows));
  const partOf = (row: number) => {
    let [low, high] = [0, parts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= row) low = middle;
      else high = middle - 1;
    }
    return low;
  };
  return {
    rows: starts[parts.length],
    cols: parts[0].cols,
    finite: parts.every((part) => part.finite),
    ...(parts.every((part) => part.eachEntry) && {
      eachEntry(row, visit) {
        const i = partOf(row);
        parts[i].eachEntry?.(row - starts[i], visit);
      },
    }),
    at(row, col) {
      const i = partOf(row);
      return parts[i].at(row - starts[i], col);
    },
    readRow(row, out) {
      const i = partOf(row);
      parts[i].readRow(row - starts[i], out);
    },
  };
}
