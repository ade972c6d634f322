import { InputError } from "../../engine/errors.ts";
import { zeros, type Matrix } from "../../linalg/matrix.ts";
import { checkLimit, LIMITS } from "../limits.ts";
import type { Cell } from "../table/cells.ts";
import { cellAt, distinctCells, NUMBER, type Table } from "../table/table.ts";
import { count, list, quote } from "../wording.ts";
import { columnTitle, isText } from "./columns.ts";

interface EncodedColumn {
  readonly col: number;
  /** Where it starts in a sample. */
  readonly at: number;
  /** A text column's values, each with its place in the one-hot block. */
  readonly categories?: ReadonlyMap<Cell, number>;
  /** What stands in for a missing number. */
  readonly fill: number;
}

/** How columns become features. Once fitted, it serves any further rows with the same columns. */
export interface Encoding {
  readonly columns: readonly EncodedColumn[];
  readonly features: number;
}

export function fitEncoding(table: Table, cols: readonly number[], notes: string[]): Encoding {
  if (cols.length === 0)
    throw new InputError("no column is left to cluster on: all are labels, ids or empty.");
  const { sums, gaps } = totals(table);
  const columns: EncodedColumn[] = [];
  const oneHot: string[] = [];
  const strays: string[] = [];
  const holed: string[] = [];
  let [features, filled] = [0, 0];
  for (const col of cols) {
    const texts = table.texts.get(col);
    const title = () => columnTitle(table, col);
    if (isText(table, col)) {
      const values = distinctCells(table, col, LIMITS.categories);
      checkLimit("categories", values?.length ?? Infinity, title());
      // Sorted, so that the features do not depend on the order of the rows.
      const categories = new Map(values?.sort().map((value, place) => [value, place]));
      columns.push({ col, at: features, categories, fill: 0 });
      features += categories.size;
      oneHot.push(`${title()} (${categories.size})`);
      continue;
    }
    const absent = gaps[col] + (texts ? texts.missing + texts.cells : 0);
    columns.push({ col, at: features++, fill: sums[col] / Math.max(1, table.grid.rows - absent) });
    filled += absent;
    if (absent > 0) holed.push(title());
    if (texts?.cells) {
      const places = texts.places.map(({ row, text }) => `${quote(text)} in row ${row}`).join(", ");
      const more = texts.cells - texts.places.length;
      strays.push(
        `Warning: ${title()} is numeric but for ${places}${more > 0 ? ` and ${more} more` : ""}, taken as missing.`,
      );
    }
  }
  checkLimit("features", features, "with its text as one-hot, a sample");
  if (filled === cols.length * table.grid.rows)
    throw new InputError("all its values are missing, or beyond ±3e38. Fill them in, or scale them down.");
  if (oneHot.length > 0) notes.push(`Text becomes one-hot, a feature for each value: ${list(oneHot)}.`);
  notes.push(...strays.slice(0, 5));
  if (strays.length > 5)
    notes.push(`Warning: ${count(strays.length - 5, "more column has", "more columns have")} stray text.`);
  if (filled > 0)
    notes.push(`Warning: filled ${count(filled, "missing cell")} with the column's mean, in ${list(holed)}.`);
  return { columns, features };
}

/** Each column's sum, and how many of its values are NaN or infinite. */
function totals({ grid, texts }: Table): { sums: Float64Array; gaps: Int32Array } {
  const [sums, gaps] = [new Float64Array(grid.cols), new Int32Array(grid.cols)];
  // Nothing will need filling, and a large array is spared the pass.
  if (grid.finite && texts.size === 0 && grid.rows * grid.cols > 2 ** 24) return { sums, gaps };
  const values = new Float32Array(grid.cols);
  for (let row = 0; row < grid.rows; row++) {
    grid.readRow(row, values);
    for (let col = 0; col < values.length; col++) {
      if (Number.isFinite(values[col])) sums[col] += values[col];
      else gaps[col]++;
    }
  }
  return { sums, gaps };
}

/** Reads a table's rows as features. A category that the encoding has not seen is all zeros. */
export function encoder(table: Table, { columns, features }: Encoding): (rows: Int32Array) => Matrix {
  const { grid, texts } = table;
  const special = columns.filter(({ col, categories }) => categories || texts.has(col));
  const numeric = columns.filter(({ categories }) => !categories);
  const [from, to] = [Int32Array.from(numeric, ({ col }) => col), Int32Array.from(numeric, ({ at }) => at)];
  const fills = Float32Array.from(numeric, ({ fill }) => fill);
  const asStored = grid.finite && special.length === 0 && features === grid.cols;
  const values = new Float32Array(grid.cols);
  return (rows) => {
    const out = zeros(rows.length, features);
    rows.forEach((row, i) => {
      const sample = out.data.subarray(i * features, (i + 1) * features);
      grid.readRow(row, asStored ? sample : values);
      if (asStored) return;
      for (let k = 0; k < from.length; k++)
        sample[to[k]] = Number.isFinite(values[from[k]]) ? values[from[k]] : fills[k];
      for (const { col, at, categories, fill } of special) {
        const place = categories?.get(cellAt(table, row, col));
        if (place !== undefined) sample[at + place] = 1;
        else if (!categories && (texts.get(col)?.marks[row] ?? NUMBER) !== NUMBER) sample[at] = fill;
      }
    });
    return out;
  };
}
