import { count } from "../wording.ts";
import { TableBuilder } from "./builder.ts";
import type { TakenRows } from "./rows.ts";
import { cellAt, rowCells, type Table } from "./table.ts";

/** A block of statistics is at most this long. */
const CLOSING_ROWS = 8;
/** A sample meets the mean of one or two columns by chance, but not of this many. */
const [FEWEST_COLUMNS, JUDGED_COLUMNS] = [3, 20];
/** Fewer rows tell too little, and more were not totalled in a spreadsheet. */
const [TELLING_ROWS, MOST_ROWS] = [10, 100_000];

/**
 * Finds closing statistics that have no name, or one in another language: a row of the means or sums of all above it.
 * It goes, with the rows after it.
 */
export function withoutClosingMeans(taken: TakenRows): TakenRows {
  const { table } = taken;
  const { rows, cols } = table.grid;
  if (rows > MOST_ROWS) return taken;
  for (let row = Math.max(TELLING_ROWS, rows - CLOSING_ROWS); row < rows; row++) {
    if (!summarises(table, row)) continue;
    const builder = new TableBuilder(cols);
    for (let kept = 0; kept < row; kept++) builder.add(rowCells(table, kept));
    const which =
      row === rows - 1
        ? "the last row, which holds"
        : `the last ${count(rows - row, "row")}, of which the first holds`;
    return {
      ...taken,
      table: { ...table, ...builder.finish(table.names) },
      notes: [...taken.notes, `Skipped ${which} the means or sums of those above.`],
      skipped: (taken.skipped ?? 0) + rows - row,
    };
  }
  return taken;
}

function summarises(table: Table, row: number): boolean {
  let [fitting, other] = [0, 0];
  // An id or a label may be numbered on, so two columns are allowed to differ.
  for (
    let col = 0;
    col < table.grid.cols && fitting < JUDGED_COLUMNS && other <= 2 && col < 10 * JUDGED_COLUMNS;
    col++
  ) {
    const value = cellAt(table, row, col);
    // A zero is near the mean of any column that is mostly zeros.
    if (typeof value === "string" || value === 0) continue;
    const { sum, mean, deviation } = statistics(table, col, row);
    if (!(deviation > 0)) continue;
    const rounding = Math.min(0.02 * deviation, 0.01 * Math.abs(mean) + 0.005);
    if (Math.abs(value - mean) <= rounding || Math.abs(value - sum) <= rounding + 1e-6 * Math.abs(sum))
      fitting++;
    else other++;
  }
  return fitting >= FEWEST_COLUMNS + other && other <= 2;
}

/** Of a column's numbers above `end`. */
function statistics(table: Table, col: number, end: number) {
  let [length, mean, squares] = [0, 0, 0];
  for (let row = 0; row < end; row++) {
    const value = cellAt(table, row, col);
    if (typeof value === "string") continue;
    const step = value - mean;
    mean += step / ++length;
    squares += step * (value - mean);
  }
  return { sum: mean * length, mean, deviation: Math.sqrt(squares / length) };
}
