import type { Matrix } from "../../linalg/matrix.ts";

/** A column of a table, as the features it became. */
export interface TableColumn {
  start: number;
  count: number;
  /** A category is text, a feature for each value, or else yes/no: one feature with two values. */
  kind: "number" | "category";
}

export function columnValues({ rows, cols, data }: Matrix, col: number): Float32Array {
  const values = new Float32Array(rows);
  for (let i = 0; i < rows; i++) values[i] = data[i * cols + col];
  return values;
}

function hasTwoValues(values: Float32Array): boolean {
  const other = values.find((value) => value !== values[0]);
  return other !== undefined && values.every((value) => value === values[0] || value === other);
}

/**
 * How many features from `start` on are one-hot: zeros and ones with exactly a single 1 in each row. It is told from
 * the values, so it also holds for text that was encoded before it came here.
 */
function oneHotLength({ rows, cols, data }: Matrix, start: number): number {
  const taken = new Uint8Array(rows);
  for (let col = start, left = rows; col < cols; col++) {
    for (let i = 0; i < rows; i++) {
      const value = data[i * cols + col];
      if (value === 0) continue;
      if (value !== 1 || taken[i]) return 0;
      taken[i] = 1;
      left--;
    }
    if (left === 0) return col + 1 - start;
  }
  return 0;
}

export function findColumns(samples: Matrix): TableColumn[] {
  const columns: TableColumn[] = [];
  for (let start = 0; start < samples.cols;) {
    const count = Math.max(1, oneHotLength(samples, start));
    const kind = count > 1 || hasTwoValues(columnValues(samples, start)) ? "category" : "number";
    columns.push({ start, count, kind });
    start += count;
  }
  return columns;
}

/** Which of its values each sample has in a category, counted from 0. */
export function categoryCodes(samples: Matrix, { start, count }: TableColumn): Int32Array {
  const { rows, cols, data } = samples;
  return Int32Array.from({ length: rows }, (_, i) => {
    const at = i * cols + start;
    return count === 1 ? Number(data[at] !== data[start]) : data.subarray(at, at + count).indexOf(1);
  });
}

/** How often each code occurs. */
export function codeCounts(codes: Int32Array): Float64Array {
  const counts = new Float64Array(1 + codes.reduce((a, b) => Math.max(a, b), 0));
  for (const code of codes) counts[code]++;
  return counts;
}
