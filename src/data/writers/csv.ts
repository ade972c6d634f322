export type Cell = string | number | boolean | null | undefined;

/** A spreadsheet runs a cell that starts so as a formula, unless it is a plain number. */
const FORMULA = /^(\s*[=+\-@]|[\t\r])/;
const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Such as -1,5 or -$1,200 or -5 %, which have a formula's first character and nothing that could run. */
const FORMATTED_NUMBER = /^\s*[+-][$€£¥₹]?\d[\d.,' ]*(e[+-]?\d+)?\s?[%$€£¥₹]?$/i;

function csvCell(cell: Cell, special: RegExp): string {
  if (typeof cell === "number") return Number.isNaN(cell) ? "" : String(cell);
  const given = String(cell ?? "");
  const runs = FORMULA.test(given) && !PLAIN_NUMBER.test(given) && !FORMATTED_NUMBER.test(given);
  const text = runs ? `'${given}` : given;
  return special.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Any of these separates cells in some spreadsheet, so none may start a formula. A decimal comma can stay bare. */
const SPECIAL = { comma: /[",;\t\r\n]/, other: /[";|\t\r\n]|,(?!\d)/ };

export function csvLine(cells: readonly Cell[], delimiter = ","): string {
  const special = delimiter === "," ? SPECIAL.comma : SPECIAL.other;
  return `${cells.map((cell) => csvCell(cell, special)).join(delimiter)}\n`;
}

/** CSV in which users' text stays text. The header is the first of the rows. */
export function toCsv(rows: readonly (readonly Cell[])[]): string {
  return rows.map((row) => csvLine(row)).join("");
}
