import type { Cell } from "./cells.ts";
import type { Grid } from "./grid.ts";
import type { Vector } from "./vectors.ts";
import type { TextList } from "./text-list.ts";

/** Marks in `Texts.marks`; from FIRST_TEXT on, a mark is a place in `Texts.values`. */
export const NUMBER = 0;
export const MISSING = 1;
export const OTHER_TEXT = 2;
export const FIRST_TEXT = 3;

/** The cells of one column that are not numbers. The grid holds 0 in their place. */
export interface Texts {
  /** One a row; rows past its end are numbers. */
  marks: Uint16Array;
  /** The different texts. Past the limit on categories they are no longer kept, and marked OTHER_TEXT. */
  readonly values: string[];
  /** How many cells hold text, and how many nothing. */
  cells: number;
  missing: number;
  /** The file's row numbers of the first few texts. */
  readonly places: { row: number; text: string }[];
}

export interface Table {
  readonly grid: Grid;
  readonly names?: readonly string[];
  readonly texts: ReadonlyMap<number, Texts>;
  /** By column, the cells that neither the grid nor `texts` gives back as they were written: most ids, and 007. */
  readonly written?: ReadonlyMap<number, TextList>;
  /** The rows' ids, where they are not among the columns. */
  readonly rowNames?: readonly string[];
  readonly vectors?: readonly Vector[];
  /** Columns to which the format gives a role: the class, the row names, and those that cannot be features, with why. */
  readonly label?: number;
  readonly id?: number;
  readonly leftOut?: ReadonlyMap<number, string>;
}

export function tableOf(grid: Grid): Table {
  return { grid, texts: new Map() };
}

/** The texts of a table that holds some columns of a wider one, under their numbers there. */
export function textsAt(part: Table | undefined, cols: readonly number[]): Pick<Table, "texts" | "written"> {
  const moved = <T>(map: ReadonlyMap<number, T> = new Map()) =>
    new Map([...map].map(([place, value]) => [cols[place], value]));
  return { texts: moved(part?.texts), written: moved(part?.written) };
}

/** A cell's number or text; "" when it is missing. */
export function cellAt(table: Table, row: number, col: number): Cell {
  const texts = table.texts.get(col);
  const mark = texts && row < texts.marks.length ? texts.marks[row] : NUMBER;
  if (texts && mark !== NUMBER) {
    return mark === MISSING ? "" : mark === OTHER_TEXT ? "…" : texts.values[mark - FIRST_TEXT];
  }
  const value = table.grid.at(row, col);
  return Number.isFinite(Math.fround(value)) ? value : "";
}

/** A cell as the file has it; null when it is missing. */
export function writtenCell(table: Table, row: number, col: number): Cell | null {
  const cell = copiedCell(table, row, col);
  if (typeof cell === "string") return cell === "" ? null : cell;
  if (Number.isInteger(cell) || Math.fround(cell) !== cell) return cell;
  // The shortest decimal that float32 storage turns into this value.
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(cell.toPrecision(digits));
    if (Math.fround(short) === cell) return short;
  }
  return Number(cell.toPrecision(9));
}

export function rowCells(table: Table, row: number): Cell[] {
  return Array.from({ length: table.grid.cols }, (_, col) => copiedCell(table, row, col));
}

/** A cell to build another table from. */
export function copiedCell(table: Table, row: number, col: number): Cell {
  return table.written?.get(col)?.at(row) || cellAt(table, row, col);
}

/** A cell as it was written: float32 storage would otherwise show 0.1 as 0.10000000149. */
export function cellText(cell: Cell): string {
  return typeof cell === "string" || Number.isInteger(cell)
    ? String(cell)
    : String(Number(cell.toPrecision(7)));
}

/** A column's different cells in order of appearance, or undefined when they are more than `most`. */
export function distinctCells(table: Table, col: number, most: number): Cell[] | undefined {
  const seen = new Set<Cell>();
  for (let row = 0; row < table.grid.rows; row++) {
    if (seen.add(cellAt(table, row, col)).size > most) return undefined;
  }
  return [...seen];
}
