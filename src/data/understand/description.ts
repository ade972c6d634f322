import type { Column, Dataset, Ids, Times } from "../dataset.ts";
import { spreadRows } from "../subsample.ts";
import { writtenCell, type Table } from "../table/table.ts";
import { parseTime, startsWithDay } from "../table/times.ts";
import { count, quote } from "../wording.ts";
import type { Entry, Part } from "./choice.ts";
import { isText, isTime } from "./columns.ts";
import type { Encoding } from "./encoding.ts";
import type { Roles } from "./roles.ts";

// What a data set tells of its file besides the features: ids, times, and the columns as they were written.

const PROBE_ROWS = 500;

export function columnName({ names, id }: Table, col: number): string {
  if (col === id && names?.[col].startsWith("_")) return "id";
  return names?.[col] || `column ${col + 1}`;
}

export function featureNames(table: Table, { columns }: Encoding): string[] {
  return columns.flatMap(({ col, categories }) => {
    const name = columnName(table, col);
    return categories
      ? [...categories.keys()].map((value) => `${name} = ${value === "" ? "(missing)" : value}`)
      : name;
  });
}

export function describeColumns(
  table: Table,
  roles: Pick<Roles, "features" | "label" | "id">,
  encoding?: Encoding,
): Column[] {
  const encoded = new Map(encoding?.columns.map((column) => [column.col, column]));
  const features = new Set(roles.features);
  return Array.from({ length: table.grid.cols }, (_, col): Column => {
    const { at, categories } = encoded.get(col) ?? {};
    const feature = features.has(col);
    return {
      name: columnName(table, col),
      kind: !feature && isTime(table, col) ? "time" : isText(table, col) ? "text" : "number",
      role: feature ? "feature" : col === roles.label ? "label" : col === roles.id ? "id" : "left out",
      features: at === undefined ? undefined : { start: at, count: categories?.size ?? 1 },
      of: (rows) => Array.from(rows, (row) => writtenCell(table, row, col)),
    };
  });
}

/** The columns that stand beside a matrix, such as AnnData's obs. */
export function annotationColumns(entries: readonly Entry[], parts: readonly Part[]): Column[] {
  const [{ features, axis, labels }] = parts;
  return entries.flatMap((entry) => {
    const beside =
      entry.annotation && entry.file === features.file && entry.shape[0] === features.shape[axis];
    if (entry.kind !== "table" || !beside || parts.length > 1) return [];
    return describeColumns(entry.table, { features: [], label: entry === labels?.entry ? 0 : undefined });
  });
}

export function leftOutOf({ leftOut }: Roles, parts: readonly Part[], entries: readonly Entry[]): string[] {
  const skipped = parts.reduce(
    (sum, { features }) => sum + ((features.kind === "table" && features.skipped) || 0),
    0,
  );
  const unused = entries.filter(
    (entry) =>
      entry.shape.filter((length) => length > 1).length > 1 &&
      parts.every((part) => entry !== part.features && entry !== part.labels?.entry),
  );
  return [
    ...(skipped > 0 ? [count(skipped, "row")] : []),
    ...leftOut,
    ...parts.flatMap(({ features }) => features.leftOut ?? []),
    ...unused.map(({ title }) => quote(title)),
  ];
}

export function idsOf(table: Table, { id }: Pick<Roles, "id">): Ids | undefined {
  const { rowNames } = table;
  if (rowNames) return { name: "id", of: (rows) => Array.from(rows, (row) => rowNames[row]) };
  if (id === undefined) return undefined;
  return {
    name: table.names?.[id] ? columnName(table, id) : "id",
    of: (rows) => Array.from(rows, (row) => String(writtenCell(table, row, id) ?? "")),
  };
}

export function timesOf(table: Table, roles: Roles): Dataset["times"] {
  return timesReader(table, roles)?.(table);
}

/** Reads the time column of any table with the same columns, in the way that this one calls for. */
export function timesReader(table: Table, { ignored }: Roles): ((more: Table) => Times) | undefined {
  const col = ignored.toSorted((a, b) => a - b).find((other) => isTime(table, other));
  if (col === undefined) return undefined;
  const name = columnName(table, col);
  const cells = (from: Table, rows: Int32Array, at = col) =>
    Array.from(rows, (row) => writtenCell(from, row, at));
  const probe = spreadRows(table.grid.rows, PROBE_ROWS);
  const seen = cells(table, probe).filter((cell) => cell !== null);
  if (!isText(table, col)) return (more) => numericTimes(name, Number(seen[0]), (rows) => cells(more, rows));
  // A date and its time of day often stand side by side.
  const clockBeside =
    !String(seen[0]).includes(":") &&
    ignored.includes(col + 1) &&
    cells(table, probe, col + 1).every((cell) => cell === null || /^\d\d?:\d\d/.test(String(cell)));
  const dayFirst = startsWithDay(seen.map(String));
  const clock = /^\d\d?:/.test(String(seen[0]));
  return (more) => ({
    name,
    calendar: !clock,
    ...(clock && { clock }),
    of(rows) {
      const clocks = clockBeside ? cells(more, rows, col + 1) : [];
      return Float64Array.from(cells(more, rows), (cell, i) =>
        cell === null ? NaN : parseTime(`${cell} ${clocks[i] ?? ""}`.trim(), dayFirst),
      );
    },
  });
}

/** Numbers are dates if they read as 20240131, or fall between 1990 and 2100 as seconds to nanoseconds since 1970. */
function numericTimes(
  name: string,
  example: number,
  cells: (rows: Int32Array) => (number | string | null)[],
): Times {
  const packed = (value: number) =>
    parseTime(String(value).replace(/^((?:19|20)\d\d)(\d\d)(\d\d)$/, "$1-$2-$3"), false);
  const isPacked = Number.isInteger(example) && !Number.isNaN(packed(example));
  const scale = [1e3, 1, 1e-3, 1e-6].find((factor) => example * factor > 6.3e11 && example * factor < 4.1e12);
  const convert = isPacked ? packed : (value: number) => value * (scale ?? 1);
  return {
    name,
    calendar: isPacked || scale !== undefined,
    of: (rows) => Float64Array.from(cells(rows), (cell) => convert(Number(cell ?? NaN))),
  };
}
