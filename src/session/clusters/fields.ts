import type { Column, Dataset } from "../../data/dataset.ts";
import type { Work } from "../../linalg/work.ts";
import { blocksOf } from "./clustering.ts";

export type Cell = number | string | null;

/** One thing that is known of every sample: a column of the file or, in a wide file or an array, a feature. */
export interface Field {
  name: string;
  numeric: boolean;
  role: Column["role"];
  /** The file's column, or the place in a row as it is read. */
  source: Column | number;
}

/** A table with more columns than this is read by rows, as a column of it may be slow to get. */
export const WIDE = 256;

/** The fields in the file's order. A picture's pixels are none. */
export function fieldsOf({ table, features, columns = features, featureNames, image }: Dataset): Field[] {
  const ofColumn = (column: Column): Field => ({
    name: column.name,
    numeric: column.kind === "number",
    role: column.role,
    source: column,
  });
  const ofFeatures = (start: number, count: number) =>
    Array.from({ length: count }, (_, i): Field => {
      const name = featureNames?.[start + i] ?? `feature ${start + i + 1}`;
      return { name, numeric: true, role: "feature", source: start + i };
    });
  const others = table?.filter(({ role }) => role !== "feature").map(ofColumn) ?? [];
  if (image) return others;
  if (!table || others.length === table.length || columns > WIDE)
    return [...others, ...ofFeatures(0, features)];
  return table.flatMap((column) => {
    const { start = 0, count = 0 } = column.features ?? {};
    const holdsVector = count > 1 && !featureNames?.[start].startsWith(`${column.name} = `);
    return holdsVector ? ofFeatures(start, count) : [ofColumn(column)];
  });
}

/** For each field, its cells in the given rows. */
export function* readFields(dataset: Dataset, fields: readonly Field[], rows: Int32Array): Work<Cell[][]> {
  const cells = fields.map((): Cell[] => []);
  const features = fields.flatMap(({ source }) => (typeof source === "number" ? [source] : []));
  for (const block of blocksOf(rows, features.length && !dataset.readSparse ? dataset.features : 64)) {
    const valuesOf = features.length ? readFeatures(dataset, block, features) : undefined;
    fields.forEach(({ source }, j) =>
      cells[j].push(...(typeof source === "number" ? (valuesOf?.get(source) ?? []) : source.of(block))),
    );
    yield;
  }
  return cells;
}

/** Some features' values with all their digits. Sparse rows are never made dense. */
function readFeatures(dataset: Dataset, rows: Int32Array, features: number[]): Map<number, Float64Array> {
  const found = new Map(features.map((feature) => [feature, new Float64Array(rows.length)]));
  if (dataset.readSparse) {
    const { starts, indices, values } = dataset.readSparse(rows);
    for (let i = 0; i < rows.length; i++) {
      for (let at = starts[i]; at < starts[i + 1]; at++) {
        const column = found.get(indices[at]);
        if (column) column[i] = values[at];
      }
    }
    return found;
  }
  const all = dataset.readExact?.(rows) ?? dataset.read(rows).data;
  for (const [feature, column] of found)
    for (let i = 0; i < rows.length; i++) column[i] = all[i * dataset.features + feature];
  return found;
}

/** Cells as numbers, with NaN for what is missing or is no number. */
export function numbersOf(cells: readonly Cell[]): Float64Array {
  const numbers = new Float64Array(cells.length);
  cells.forEach((cell, i) => (numbers[i] = cell === null || cell === "" ? NaN : Number(cell)));
  return numbers;
}

/** Text as its distinct values and each cell's place among them, which is −1 for a missing cell. */
export interface Categories {
  names: readonly string[];
  codes: Int32Array;
}

export function categoriesOf(cells: readonly Cell[]): Categories {
  const places = new Map<string, number>();
  const codes = new Int32Array(cells.length).fill(-1);
  cells.forEach((cell, i) => {
    if (cell === null) return;
    const name = String(cell);
    codes[i] = places.get(name) ?? places.set(name, places.size).size - 1;
  });
  return { names: [...places.keys()], codes };
}

/** The values between which all but the outer hundredths lie, so that one wild value does not set a scale. */
export function usualRange(values: ArrayLike<number>): [number, number] {
  const known = Float64Array.from(values).filter(Number.isFinite);
  const stride = Math.ceil(known.length / 20_000);
  const sorted = known.filter((_, i) => i % stride === 0).sort();
  const edge = Math.floor(sorted.length / 100);
  const [low, high] = [sorted[edge] ?? 0, sorted[sorted.length - 1 - edge] ?? 0];
  return low < high ? [low, high] : [low, known.reduce((most, value) => Math.max(most, value), low)];
}
