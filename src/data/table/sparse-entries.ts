import { range } from "../../linalg/matrix.ts";
import { NumberList } from "./number-list.ts";
import type { Sparse } from "./sparse.ts";

/** Gathers a sparse matrix from entries in any order, which must lie inside it. */
export class EntryBuilder {
  private readonly rows = new NumberList(Int32Array);
  private readonly cols = new NumberList(Int32Array);
  private readonly values = new NumberList(Float32Array);

  add(row: number, col: number, value: number): void {
    if (value === 0) return;
    this.rows.push(row);
    this.cols.push(col);
    this.values.push(value);
  }

  finish(rows: number, cols: number): Sparse {
    const [rowOf, colOf, valueOf] = [this.rows.toArray(), this.cols.toArray(), this.values.toArray()];
    const starts = new Int32Array(rows + 1);
    for (const row of rowOf) starts[row + 1]++;
    for (let row = 0; row < rows; row++) starts[row + 1] += starts[row];
    const [indices, values] = [new Int32Array(rowOf.length), new Float32Array(rowOf.length)];
    const next = starts.slice();
    for (let k = 0; k < rowOf.length; k++) {
      const at = next[rowOf[k]]++;
      indices[at] = colOf[k];
      values[at] = valueOf[k];
    }
    return sumRepeats({ rows, cols, starts, indices, values });
  }
}

/** Entries at one place add up, as in SciPy and MATLAB. The matrix must be sound. */
export function sumRepeats(matrix: Sparse): Sparse {
  const { rows, cols, starts, indices, values } = matrix;
  if (!hasRepeats(matrix)) return matrix;
  const out = {
    starts: new Int32Array(rows + 1),
    indices: new Int32Array(starts[rows]),
    values: new Float32Array(starts[rows]),
  };
  const placeOf = new Int32Array(cols).fill(-1);
  let total = 0;
  for (let row = 0; row < rows; row++) {
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const col = indices[k];
      if (placeOf[col] < out.starts[row]) out.indices[(placeOf[col] = total++)] = col;
      out.values[placeOf[col]] += values[k];
    }
    out.starts[row + 1] = total;
  }
  return { rows, cols, ...out, indices: out.indices.slice(0, total), values: out.values.slice(0, total) };
}

function hasRepeats({ rows, cols, starts, indices }: Sparse): boolean {
  const lastRow = new Int32Array(cols).fill(-1);
  for (let row = 0; row < rows; row++) {
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      if (lastRow[indices[k]] === row) return true;
      lastRow[indices[k]] = row;
    }
  }
  return false;
}

/** The columns that `keep` accepts, in their order. */
export function selectColumns(matrix: Sparse, keep: (col: number) => boolean): Sparse {
  let cols = 0;
  const places = range(0, matrix.cols).map((col) => (keep(col) ? cols++ : -1));
  const starts = new Int32Array(matrix.rows + 1);
  const indices = new NumberList(Int32Array);
  const values = new NumberList(Float32Array);
  for (let row = 0; row < matrix.rows; row++) {
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
      if (places[matrix.indices[k]] < 0) continue;
      indices.push(places[matrix.indices[k]]);
      values.push(matrix.values[k]);
    }
    starts[row + 1] = values.length;
  }
  return { rows: matrix.rows, cols, starts, indices: indices.toArray(), values: values.toArray() };
}
