import { SparseBuilder, type SparseMatrix } from "../../linalg/sparse.ts";
import type { Grid, Numbers } from "./grid.ts";

/** Compressed rows: row i's entries stand from `starts[i]` up to `starts[i + 1]`. */
export interface Sparse {
  readonly rows: number;
  readonly cols: number;
  readonly starts: Numbers;
  readonly indices: Numbers;
  readonly values: Numbers;
}

/** Whether the indices stay inside the matrix, so that it can be walked without further checks. */
export function isSound({ rows, cols, starts, indices, values }: Sparse): boolean {
  if (starts.length !== rows + 1 || starts[0] !== 0) return false;
  if (starts[rows] > indices.length || starts[rows] > values.length) return false;
  for (let i = 1; i <= rows; i++) if (!Number.isInteger(starts[i]) || starts[i] < starts[i - 1]) return false;
  for (let k = 0; k < starts[rows]; k++)
    if (indices[k] !== indices[k] >>> 0 || indices[k] >= cols) return false;
  return true;
}

export function transposeSparse({ rows, cols, starts, indices, values }: Sparse): Sparse {
  const total = starts[rows];
  const out = {
    starts: new Int32Array(cols + 1),
    indices: new Int32Array(total),
    values: values.slice(0, total),
  };
  for (let k = 0; k < total; k++) out.starts[indices[k] + 1]++;
  for (let col = 0; col < cols; col++) out.starts[col + 1] += out.starts[col];
  const next = out.starts.slice();
  for (let row = 0; row < rows; row++) {
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const at = next[indices[k]]++;
      out.indices[at] = row;
      out.values[at] = values[k];
    }
  }
  return { rows: cols, cols: rows, ...out };
}

export function pickSparseRows({ cols, starts, indices, values }: Sparse, rows: Int32Array): SparseMatrix {
  const out = new SparseBuilder();
  for (const row of rows) {
    for (let k = starts[row]; k < starts[row + 1]; k++) out.add(indices[k], values[k]);
    out.endRow();
  }
  return out.finish(cols);
}

export function sparseGrid({ rows, cols, starts, indices, values }: Sparse): Grid {
  return {
    rows,
    cols,
    eachEntry(row, visit) {
      for (let k = starts[row]; k < starts[row + 1]; k++) visit(indices[k], values[k]);
    },
    finite: values.every((value) => Number.isFinite(Math.fround(value))),
    at(row, col) {
      for (let k = starts[row]; k < starts[row + 1]; k++) if (indices[k] === col) return values[k];
      return 0;
    },
    readRow(row, out) {
      out.fill(0);
      for (let k = starts[row]; k < starts[row + 1]; k++) out[indices[k]] = values[k];
    },
  };
}
