export type Cell = string | number | boolean | null | undefined;

/** A spreadsheet runs a cell that starts so as a formula, unless it is a plain number. */
const FORMULA = /^(\s*[=+\-@]|[\t\r])/;
const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

function csvCell(cell: Cell): string {
  if (typeof cell === "number") return Number.isNaN(cell) ? "" : String(cell);
  const given = String(cell ?? "");
  const text = FORMULA.test(given) && !PLAIN_NUMBER.test(given) ? `'${given}` : given;
  // Semicolons and tabs separate cells in some spreadsheets, so they must not start a formula either.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLine(cells: readonly Cell[]): string {
  return `${cells.map(csvCell).join(",")}\n`;
}

/** CSV in which users' text stays text. The header is the first of the rows. */
export function toCsv(rows: readonly (readonly Cell[])[]): string {
  return rows.map(csvLine).join("");
}
