import { anyNumber, isBlank, isMissing, tidy, type Cell } from "./cells.ts";
import { namesColumns } from "./numeric-header.ts";

/** A row of a file with its number there, from 1. */
export interface Row {
  readonly cells: Cell[];
  readonly place: number;
  /** The file stops in this row, with no line end. */
  readonly open?: boolean;
}

export interface Heading {
  readonly width: number;
  /** Index of the first row of data; those before it are the header, titles and comments. */
  readonly start: number;
  readonly header?: Row;
  readonly names?: string[];
  /** The first row of data might be a header after all. */
  readonly doubtful?: boolean;
}

type Kind = "number" | "text" | "none";

function kindOf(cell: Cell | undefined): Kind {
  if (cell === undefined || (typeof cell === "string" && isMissing(cell.trim()))) return "none";
  return Number.isNaN(anyNumber(cell)) ? "text" : "number";
}

function filledIn(cells: readonly Cell[]): number {
  return cells.reduce<number>((sum, cell) => sum + Number(!isBlank(cell)), 0);
}

/** The commonest length, the longer on a tie. */
export function usualWidth(rows: readonly Row[]): number {
  const tally = new Map<number, number>();
  for (const { cells } of rows) tally.set(cells.length, (tally.get(cells.length) ?? 0) + 1);
  return [...tally].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0][0];
}

/** Finds the titles, the header and the width in a table's first rows, none of them blank. */
export function findHeading(rows: readonly Row[], hasHeader?: boolean): Heading {
  const lower = rows.slice(rows.length >> 1);
  const width = usualWidth(lower);
  const body = lower.slice(-50).map(({ cells }) => cells.map(kindOf));
  const kinds = Array.from({ length: width }, (_, col): Kind => {
    const [numbers, texts] = ["number", "text"].map((kind) => body.filter((row) => row[col] === kind).length);
    return numbers > texts ? "number" : texts > 0 ? "text" : "none";
  });
  const used = kinds.filter((kind) => kind !== "none").length;
  // scikit-learn starts its files with the numbers of samples and features, then the classes' names.
  const givesShape = ([samples, features]: Cell[]) =>
    anyNumber(samples) > width && anyNumber(features ?? "") === width - 1;
  const couldName = ({ cells }: Row) =>
    !givesShape(cells) && cells.length >= width - 1 && filledIn(cells) > used / 2;

  let start = Math.max(
    0,
    rows.findIndex((row) => isData(row.cells, kinds, used)),
  );
  let header: Row | undefined;
  // Of a group title, a header and a line of units, the header is the first of the fullest.
  for (const row of rows.slice(0, start).filter(couldName)) {
    const fit = (cells: Cell[]) => (cells.length > width + 1 && header ? 0 : filledIn(cells));
    if (!header || header.cells.length > width + 1 || fit(row.cells) > filledIn(header.cells)) header = row;
  }
  if (header) {
    // Below the header, one number is enough to tell a row with stray text from a row of units.
    const below = rows.indexOf(header) + 1;
    const hasNumber = ({ cells }: Row) =>
      cells.length >= width &&
      cells.some((cell, col) => kinds[col] === "number" && kindOf(cell) === "number");
    while (start > below && hasNumber(rows[start - 1])) start--;
  }
  if (hasHeader === false) return { width, start: header ? rows.indexOf(header) : start };
  const named = !header && (hasHeader ?? looksLikeNames(rows.slice(start), kinds));
  if (named === true) header = rows[start++];
  if (!header) return { width, start, doubtful: named === "perhaps" };

  const names = header.cells.map((cell) => tidy(String(cell)));
  while (names.length > width && names.at(-1) === "") names.pop();
  // R leaves out the name of its column of row names; a row that ends in a delimiter has a cell too many.
  if (names.length === width - 1 && kinds[width - 1] !== "none") names.unshift("");
  while (names.length < width) names.push("");
  return { width: names.length, start, header, names };
}

function isData(cells: readonly Cell[], kinds: readonly Kind[], used: number): boolean {
  if (cells.length < kinds.length - 1 && cells.length < used) return false;
  if (!kinds.includes("number")) return filledIn(cells) > used / 2;
  const found = cells.filter((_, col) => kinds[col] === "number").map(kindOf);
  const numbers = found.filter((kind) => kind === "number").length;
  const texts = found.filter((kind) => kind === "text").length;
  if (texts === 0 && numbers === 0) return filledIn(cells) > used / 2 && cells.length >= kinds.length;
  // A line such as "Year, 2024" above the table has a number too, but little else.
  return numbers > texts && (texts === 0 || filledIn(cells) > used / 2);
}

/** Whether a first row that fits its columns names them all the same: it is all text, or unlike the numbers below. */
function looksLikeNames([{ cells }, ...rest]: readonly Row[], kinds: readonly Kind[]): boolean | "perhaps" {
  const recurs = (col: number) => rest.some((row) => row.cells[col] === cells[col]);
  if (!kinds.includes("number"))
    return cells.every((cell, col) => kindOf(cell) !== "number" && (kinds[col] === "none" || !recurs(col)));
  if (rest.length === 0) return false;
  const cols = kinds.flatMap((kind, col) =>
    kind === "number" && kindOf(cells[col]) === "number" ? col : [],
  );
  const numbersOf = (row: readonly Cell[]) => cols.map((col) => anyNumber(row[col] ?? ""));
  // Such as "label" above a column of a few classes, or pandas' empty corner above its index.
  const few = (col: number) => new Set(rest.map((row) => row.cells[col])).size <= rest.length / 10;
  const worded = cells.some(
    (cell, col) => kindOf(cell) === "text" && !recurs(col) && (kinds[col] === "number" || few(col)),
  );
  const cornered = isBlank(cells[0]) && !recurs(0);
  if (cols.length === 0)
    return (
      cornered &&
      cells
        .slice(1)
        .every((cell, i) => kinds[i + 1] === "none" || (kindOf(cell) === "text" && !recurs(i + 1)))
    );
  return namesColumns(
    numbersOf(cells),
    rest.map((row) => numbersOf(row.cells)),
    { worded, cornered },
  );
}
