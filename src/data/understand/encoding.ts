import { InputError } from "../../engine/errors.ts";
import type { RowSource } from "../../engine/features/input.ts";
import { zeros } from "../../linalg/matrix.ts";
import { SparseBuilder } from "../../linalg/sparse.ts";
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
  /** The same mean of the values before they are rounded, for `readExact`. */
  readonly exactFill: number;
}

/** How columns become features. Once fitted, it serves any further rows with the same columns. */
export interface Encoding {
  readonly columns: readonly EncodedColumn[];
  readonly features: number;
}

export function fitEncoding(table: Table, cols: readonly number[], notes: string[]): Encoding {
  if (cols.length === 0)
    throw new InputError("no column is left to cluster on: all are labels, ids or empty.");
  const { sums, exactSums, gaps } = totals(table);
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
      columns.push({ col, at: features, categories, fill: 0, exactFill: 0 });
      features += categories.size;
      oneHot.push(`${title()} (${categories.size})`);
      continue;
    }
    const absent = gaps[col] + (texts ? texts.missing + texts.cells : 0);
    const present = Math.max(1, table.grid.rows - absent);
    columns.push({ col, at: features++, fill: sums[col] / present, exactFill: exactSums[col] / present });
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

const isFinite32 = (value: number) => Number.isFinite(Math.fround(value));

/** Each column's sum, after and before rounding to 32 bits, and how many of its values are NaN or infinite. */
function totals({ grid, texts }: Table): { sums: Float64Array; exactSums: Float64Array; gaps: Int32Array } {
  const [sums, exactSums] = [new Float64Array(grid.cols), new Float64Array(grid.cols)];
  const gaps = new Int32Array(grid.cols);
  // Nothing will need filling, and a large array is spared the pass.
  if (grid.finite && texts.size === 0 && grid.rows * grid.cols > 2 ** 24) return { sums, exactSums, gaps };
  const add = (col: number, value: number) => {
    if (!isFinite32(value)) return void gaps[col]++;
    sums[col] += Math.fround(value);
    exactSums[col] += value;
  };
  const values = new Float64Array(grid.cols);
  for (let row = 0; row < grid.rows; row++) {
    if (grid.eachEntry) grid.eachEntry(row, add);
    else {
      grid.readRow(row, values);
      for (let col = 0; col < values.length; col++) add(col, values[col]);
    }
  }
  return { sums, exactSums, gaps };
}

/** Reads a table's rows as features. A category that the encoding has not seen is all zeros. */
export function encoder(table: Table, encoding: Encoding): RowSource {
  const { features } = encoding;
  const rounded = rowWriter(table, encoding, false);
  let exact: typeof rounded | undefined;
  return {
    features,
    read(rows) {
      const out = zeros(rows.length, features);
      rounded(rows, out.data);
      return out;
    },
    readExact(rows) {
      const out = new Float64Array(rows.length * features);
      (exact ??= rowWriter(table, encoding, true))(rows, out);
      return out;
    },
    readSparse: sparseReader(table, encoding),
  };
}

/** Writes rows one after another into an array of zeros. */
function rowWriter(table: Table, { columns, features }: Encoding, exact: boolean) {
  const { grid, texts } = table;
  const special = columns.filter(({ col, categories }) => categories || texts.has(col));
  const numeric = columns.filter(({ categories }) => !categories);
  const [from, to] = [Int32Array.from(numeric, ({ col }) => col), Int32Array.from(numeric, ({ at }) => at)];
  const fillOf = ({ fill, exactFill }: EncodedColumn) => (exact ? exactFill : fill);
  const fills = Float64Array.from(numeric, fillOf);
  const inPlace =
    features === grid.cols && columns.length === features && columns.every(({ col, at }) => col === at);
  const asStored = grid.finite && special.length === 0 && inPlace;
  const values = exact ? new Float64Array(grid.cols) : new Float32Array(grid.cols);
  return (rows: Int32Array, out: Float32Array | Float64Array) =>
    rows.forEach((row, i) => {
      const sample = out.subarray(i * features, (i + 1) * features);
      grid.readRow(row, asStored ? sample : values);
      if (asStored) return;
      for (let k = 0; k < from.length; k++)
        sample[to[k]] = isFinite32(values[from[k]]) ? values[from[k]] : fills[k];
      for (const column of special) {
        const { col, at, categories } = column;
        const place = categories?.get(cellAt(table, row, col));
        if (place !== undefined) sample[at + place] = 1;
        else if (!categories && (texts.get(col)?.marks[row] ?? NUMBER) !== NUMBER)
          sample[at] = fillOf(column);
      }
    });
}

/** Only for a sparse grid whose features are all plain numbers. */
function sparseReader({ grid, texts }: Table, { columns, features }: Encoding): RowSource["readSparse"] {
  if (!grid.eachEntry || columns.some(({ col, categories }) => categories || texts.has(col)))
    return undefined;
  const places = new Int32Array(grid.cols).fill(-1);
  for (const { col, at } of columns) places[col] = at;
  return (rows) => {
    const out = new SparseBuilder();
    const add = (col: number, value: number) => {
      const at = places[col];
      if (at >= 0) out.add(at, isFinite32(value) ? value : columns[at].fill);
    };
    for (const row of rows) {
      grid.eachEntry?.(row, add);
      out.endRow();
    }
    return out.finish(features);
  };
}
