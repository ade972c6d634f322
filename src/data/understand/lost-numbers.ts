import { InputError } from "../../engine/errors.ts";
import type { Layout } from "../layout.ts";
import { sizeOf } from "../readers/variable.ts";
import { spreadRows } from "../subsample.ts";
import { writtenCell, type Table } from "../table/table.ts";
import { list, quote } from "../wording.ts";
import type { Entry, Part } from "./choice.ts";
import { columnTitle, isText, isTime } from "./columns.ts";
import { arrayLabelRank } from "./names.ts";
import type { Roles } from "./roles.ts";

/** With this many numbers a row in the file and at most one among the features, the layout was misjudged. */
const MANY = 3;
const PROBE_ROWS = 20;
const NUMBER = /(?<![\p{L}\d_.-])-?\d+(?:[.,]\d+)?(?:e[+-]?\d+)?/gu;

/** Stops where a file of many numbers has come down to one feature or none. Saying what to read overrides it. */
export function checkNumbersKept(
  table: Table,
  roles: Roles,
  parts: readonly Part[],
  entries: readonly Entry[],
  { variable, ignore }: Layout,
): void {
  if (ignore || roles.features.filter((col) => !isText(table, col)).length > 1) return;
  const [{ features: main, labels }] = parts;
  const vectors = entries.filter(
    (entry) =>
      entry.kind === "dense" &&
      entry.file === main.file &&
      (entry !== labels?.entry || arrayLabelRank(entry.name) === 0) &&
      sizeOf(entry.shape) === table.grid.rows,
  );
  if (!variable && table.grid.cols === 1 && vectors.length >= MANY) {
    throw new InputError(
      `it has no matrix, only vectors: ${list(vectors.map(({ title }) => quote(title)))}. Save them as the columns of one array or table, or name one with --variable.`,
    );
  }
  const rows = spreadRows(table.grid.rows, PROBE_ROWS);
  const texts = [...roles.ignored, ...roles.features].filter(
    (col) => isText(table, col) && !isTime(table, col),
  );
  const holders = texts.flatMap((col) => {
    const cells = Array.from(rows, (row) => String(writtenCell(table, row, col) ?? ""));
    const numbers = cells.reduce((sum, cell) => sum + (cell.match(NUMBER)?.length ?? 0), 0) / rows.length;
    // A few values such as "10-19" are categories, and prose is not numbers.
    const varied = new Set(cells).size > 0.75 * rows.length;
    const digits = cells.join("").replace(/\D/g, "").length / cells.join("").length;
    return varied && digits > 0.25 ? [{ col, numbers, example: cells[0] }] : [];
  });
  if (holders.reduce((sum, { numbers }) => sum + numbers, 0) < MANY) return;
  const { col, example } = holders.sort((a, b) => b.numbers - a.numbers)[0];
  throw new InputError(
    `its numbers stand in text, such as ${quote(example)} in ${columnTitle(table, col)}, and at most one column of numbers is left. Give each number a column of its own, with no units, or each row one vector of the same length. To cluster the rest, name what to leave out with --ignore.`,
  );
}
