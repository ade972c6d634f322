import type { Cell } from "../table/cells.ts";
import { cellAt, type Table } from "../table/table.ts";
import { isText } from "./columns.ts";
import type { Labels } from "./labels.ts";

// Columns that give the labels away. Left among the features, they would score 100 % on pure noise.

/** With fewer rows, or fewer to a class, a column may follow the labels by chance. */
const [TELLING_ROWS, ROWS_A_CLASS] = [12, 3];
/** More columns than this that follow the labels exactly are the data itself. */
const MOST_COPIES = 4;
/** Rows are visited in steps of this prime, so that a column is cleared after a few even where classes are sorted. */
const STEP = 104_729;
const [PROBE_ROWS, STRAY_SHARE] = [400, 0.04];

export interface Leaks {
  /** The labels in another spelling, or one class each as 0 and 1. */
  readonly copies: number[];
  /** All but copies: the labels but for a few rows, or text with more values, each of which belongs to one class. */
  readonly suspects: number[];
}

export function findLeaks(table: Table, cols: readonly number[], labels: Labels): Leaks {
  const classes = new Set<Cell>();
  for (let row = 0; row < labels.length; row++) classes.add(labels.at(row));
  classes.delete("");
  if (classes.size < 2 || labels.length < Math.max(TELLING_ROWS, ROWS_A_CLASS * classes.size))
    return { copies: [], suspects: [] };
  const column = (col: number) => (row: number) => cellAt(table, row, col);
  const label = (row: number) => labels.at(row);
  const coarser = cols.flatMap((col) => {
    const values = mapping(labels.length, label, column(col));
    return values?.size === classes.size ? [{ col, values: [...values.values()] }] : [];
  });
  const renamed = coarser.filter(({ values }) => new Set(values).size === classes.size).map(({ col }) => col);
  // A real feature may mark one class, as feathers do birds; a column for every class, or all but one, is the labels.
  const dummies = coarser.filter(({ col, values }) => !renamed.includes(col) && marksOne(values));
  const marked = new Set(dummies.map(({ values }) => values.findIndex(isTrue)));
  const oneHot =
    marked.size >= classes.size - 1 && dummies.length <= classes.size ? dummies.map(({ col }) => col) : [];
  const copies = [...(renamed.length <= MOST_COPIES ? renamed : []), ...oneHot];
  const suspects = cols.filter((col) => {
    if (copies.includes(col)) return false;
    if (nearlyAlike(labels.length, label, column(col), classes.size)) return true;
    if (!isText(table, col)) return false;
    const size = mapping(labels.length, column(col), label)?.size ?? 0;
    return size > classes.size && size * ROWS_A_CLASS <= labels.length;
  });
  return { copies: copies.length < cols.length ? copies : [], suspects };
}

/** Whether, in nearly all of some rows, a column's value and the label are each other's usual partner. */
function nearlyAlike(
  rows: number,
  label: (row: number) => Cell,
  value: (row: number) => Cell,
  classes: number,
): boolean {
  const probe = Math.min(rows, PROBE_ROWS);
  const pairs = new Map<string, { label: Cell; value: Cell; rows: number }>();
  for (let i = 0; i < probe; i++) {
    const row = scattered(i, rows);
    const key = JSON.stringify([label(row), value(row)]);
    const pair = pairs.get(key) ?? { label: label(row), value: value(row), rows: 0 };
    pair.rows++;
    if (pairs.set(key, pair).size > classes + STRAY_SHARE * probe) return false;
  }
  const partners: { label: Cell; value: Cell; rows: number }[] = [];
  for (const pair of [...pairs.values()].sort((a, b) => b.rows - a.rows))
    if (partners.every((other) => other.label !== pair.label && other.value !== pair.value))
      partners.push(pair);
  const strays = probe - partners.reduce((sum, pair) => sum + pair.rows, 0);
  // Beside one class that has nearly all rows, any nearly constant column would pass.
  return strays < STRAY_SHARE * (probe - partners[0].rows);
}

function scattered(i: number, rows: number): number {
  return rows % STEP === 0 ? i : (i * STEP) % rows;
}

function isTrue(value: Cell): boolean {
  return value === 1 || /^true$/i.test(String(value));
}

function marksOne(values: readonly Cell[]): boolean {
  return new Set(values).size === 2 && values.filter(isTrue).length === 1;
}

/** Each value of `from` with the one value of `to` that goes with it, if there is only one. Missing cells say nothing. */
function mapping(
  rows: number,
  from: (row: number) => Cell,
  to: (row: number) => Cell,
): Map<Cell, Cell> | undefined {
  const found = new Map<Cell, Cell>();
  let missing = 0;
  for (let i = 0; i < rows; i++) {
    const row = scattered(i, rows);
    const [key, value] = [from(row), to(row)];
    if (key === "" || value === "") missing++;
    else if ((found.get(key) ?? value) !== value) return undefined;
    else found.set(key, value);
  }
  return rows - missing >= Math.max(TELLING_ROWS, ROWS_A_CLASS * found.size) ? found : undefined;
}
