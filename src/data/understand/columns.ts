import { InputError } from "../../engine/errors.ts";
import { LIMITS } from "../limits.ts";
import { cellAt, distinctCells, writtenCell, type Table } from "../table/table.ts";
import type { Vector } from "../table/vectors.ts";
import { grouped, list, quote } from "../wording.ts";
import { mayNameTime, namesDate, namesGenes, namesIdentifier } from "./names.ts";

const DATE_OR_TIME =
  /^(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.](?:\d\d?|[a-z]{3})[-/.]\d{2,4}|\d\d?:\d\d|\d\d? [a-z]{3,9} \d{4}|[a-z]{3,9} \d\d?, \d{4})/i;
/** Fewer rows than this say too little about whether a column counts or names them. */
const TELLING_ROWS = 10;

export function columnTitle({ names }: Table, col: number): string {
  return names?.[col] ? `column ${quote(names[col])}` : `column ${col + 1}`;
}

/** The column that a user means by a name, or by a number from 1 or back from −1; −1 if there is none. */
export function placeOfColumn({ names, grid }: Table, given: string): number {
  const number = /^-?\d+$/.test(given) ? Number(given) : NaN;
  if (number !== 0 && Math.abs(number) <= grid.cols) return number > 0 ? number - 1 : grid.cols + number;
  const exact = names?.indexOf(given) ?? -1;
  return exact >= 0 ? exact : (names?.findIndex((name) => name.toLowerCase() === given.toLowerCase()) ?? -1);
}

/** As `findColumn`, but a vector's name stands for all its columns. */
export function findColumns(table: Table, given: string): number[] {
  const vector = table.vectors?.find(({ name }) => name === given);
  return vector
    ? Array.from({ length: vector.length }, (_, i) => vector.start + i)
    : [findColumn(table, given)];
}

export function vectorAt({ vectors }: Table, col: number): Vector | undefined {
  return vectors?.find(({ start, length }) => col >= start && col < start + length);
}

/** Whether the rows are genes, by the first header or by their ids in Ensembl or Affymetrix. */
export function listsGenes(table: Table): boolean {
  return (
    namesGenes(table.names?.[0] ?? "") ||
    /^ENS[A-Z]*[GT]\d{6}|^\d+(?:_[a-z])?_at$/.test(String(cellAt(table, 0, 0)))
  );
}

/** How many columns at the left name or describe the rows, in a table whose samples are its columns. */
export function namingColumns(table: Table): number {
  const { names, grid, texts } = table;
  const naming = (col: number) =>
    (texts.get(col)?.cells ?? 0) + (texts.get(col)?.missing ?? 0) > 0.9 * grid.rows ||
    col === table.id ||
    (names !== undefined && (namesGenes(names[col]) || (col === 0 && namesIdentifier(names[0]))));
  let col = 0;
  while (col < grid.cols - 1 && naming(col)) col++;
  return col;
}

export function findColumn(table: Table, given: string): number {
  const found = placeOfColumn(table, given);
  if (found >= 0) return found;
  const { names, grid } = table;
  const known = names ? `one of ${list(names.map(quote))}, or ` : "";
  throw new InputError(`there is no column ${quote(given)}. Give ${known}a number from 1 to ${grid.cols}.`);
}

/** Whether a column is text, and not numbers with some stray cells. */
export function isText(table: Table, col: number): boolean {
  const texts = table.texts.get(col);
  if (!texts || texts.cells === 0) return false;
  const numbers = table.grid.rows - texts.missing - texts.cells;
  if (numbers >= 9 * texts.cells || (texts.cells === 1 && numbers > 1)) return false;
  // "2, 3, 4, 5more" is a set of categories; many different numbers are measurements.
  return numbers < texts.cells || distinctCells(table, col, texts.values.length + 8) !== undefined;
}

/** Whether a column holds dates or times of day, or is named as a time and never runs backwards. */
export function isTime(table: Table, col: number): boolean {
  const name = table.names?.[col] ?? "";
  const texts = isText(table, col) ? table.texts.get(col) : undefined;
  if (texts?.values.slice(0, 20).every((value) => DATE_OR_TIME.test(value))) return true;
  if (name === "" || table.grid.cols === 1) return false;
  if (namesDate(name)) return true;
  if (texts || table.grid.rows < TELLING_ROWS || !mayNameTime(name)) return false;
  let [latest, steps] = [-Infinity, 0];
  for (let row = 0; row < table.grid.rows; row++) {
    const value = cellAt(table, row, col);
    if (typeof value === "string") continue;
    if (value < latest) return false;
    steps += Number(value > latest);
    latest = value;
  }
  return steps >= TELLING_ROWS;
}

/** Of the columns that are left out, the one that names the rows: by its header if possible, else the first. */
export function idColumn(table: Table, leftOut: readonly number[]): number | undefined {
  const { rows } = table.grid;
  const probe = Math.min(rows, 2000);
  const distinct = (col: number) =>
    new Set(Array.from({ length: probe }, (_, row) => writtenCell(table, row, col))).size;
  const rank = (col: number) => {
    const reason = reasonToIgnore(table, col);
    if (!/ids|row numbers|different texts/.test(reason ?? "")) return 0;
    const name = col === table.id ? "" : (table.names?.[col] ?? "");
    const unique = distinct(col) > 0.9 * probe;
    // An index that only counts the rows yields to any real id.
    const counts = wholeNumbers(table, col, (value, before) => value === before + 1);
    if (!unique) return Number(/^id$/i.test(name));
    return counts && !/id$/i.test(name) ? 2 : namesIdentifier(name) ? 4 : 3;
  };
  const ranked = leftOut.slice(0, 50).map((col) => ({ col, rank: rank(col) }));
  return ranked.filter((one) => one.rank > 0).sort((a, b) => b.rank - a.rank || a.col - b.col)[0]?.col;
}

/** Why a column is no feature, worded to follow its title; undefined for one that is. */
export function reasonToIgnore(table: Table, col: number): string | undefined {
  const { names, grid } = table;
  const texts = table.texts.get(col);
  if (col === table.id) return "ids";
  if (table.leftOut?.has(col)) return table.leftOut.get(col);
  if (vectorAt(table, col)) return undefined;
  if (texts?.missing === grid.rows) return "empty";
  if (texts && isText(table, col)) {
    if (isTime(table, col)) return "dates or times";
    if (texts.values.length === 1 && texts.cells === grid.rows && grid.rows >= TELLING_ROWS)
      return "one value throughout";
    if (texts.values.length > LIMITS.categories)
      return names && namesIdentifier(names[col])
        ? "ids"
        : `more than ${grouped(LIMITS.categories)} different texts`;
    if (grid.rows >= TELLING_ROWS && texts.values.length > 0.6 * grid.rows) return "names or ids";
  }
  if (grid.cols === 1) return undefined;
  if (isTime(table, col)) return "dates or times";
  // A first column with no name holds row names, unless its text repeats.
  const rowNames = col === 0 && (!texts?.cells || texts.values.length === texts.cells);
  const named = names && namesIdentifier(names[col]) && (names[col] !== "" || rowNames);
  if (named && (texts?.cells || wholeNumbers(table, col, () => true))) return "ids";
  if (grid.rows < TELLING_ROWS || (col > 1 && col < grid.cols - 1 && !names)) return undefined;
  if (wholeNumbers(table, col, (value, before) => value === before + 1)) return "row numbers";
  return col === 0 && !names && looksLikeKeys(table) ? "ids" : undefined;
}

/** The columns that an earlier clustering added to the table: a cluster, its confidence and perhaps its name. */
export function resultColumns(table: Table): number[] {
  const { names = [], grid } = table;
  const isNamed = (col: number, name: string) => names[col]?.replace(/_\d+$/, "") === name;
  const isShare = (value: number | string) => value === "" || (Number(value) >= 0 && Number(value) <= 1);
  return names.flatMap((_, col) => {
    if (col === 0 || !isNamed(col, "cluster") || !isNamed(col + 1, "confidence")) return [];
    if (!wholeNumbers(table, col, () => true)) return [];
    for (let row = 0; row < grid.rows; row++) if (!isShare(cellAt(table, row, col + 1))) return [];
    return isNamed(col + 2, "cluster_name") ? [col, col + 1, col + 2] : [col, col + 1];
  });
}

/** Whether a column holds whole numbers, each in the given relation to the one above it. */
function wholeNumbers(
  table: Table,
  col: number,
  follows: (value: number, before: number) => boolean,
): boolean {
  let before: number | undefined;
  for (let row = 0; row < table.grid.rows; row++) {
    const value = cellAt(table, row, col);
    if (value === "") continue;
    if (typeof value === "string" || !Number.isInteger(value)) return false;
    if (before !== undefined && !follows(value, before)) return false;
    before = value;
  }
  return before !== undefined;
}

/** A nameless first column of whole numbers that only rise, or that hardly repeat and dwarf all the others. */
function looksLikeKeys(table: Table): boolean {
  if (wholeNumbers(table, 0, (value, before) => value > before)) return true;
  const { grid } = table;
  const rows = Math.min(grid.rows, 500);
  const keys = Array.from({ length: rows }, (_, row) => grid.at(row, 0));
  if (!keys.every((key) => Number.isInteger(key) && key >= 1000) || new Set(keys).size < 0.85 * rows)
    return false;
  const typical = keys.toSorted((a, b) => a - b)[rows >> 1];
  const values = new Float32Array(grid.cols);
  return keys.every((_, row) => {
    grid.readRow(row, values);
    return values.every((value, col) => col === 0 || !(Math.abs(value) > typical / 50));
  });
}
