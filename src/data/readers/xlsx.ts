import { zipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import { InputError } from "../../engine/errors.ts";
import type { Layout } from "../layout.ts";
import { checkLimit } from "../limits.ts";
import type { Cell } from "../table/cells.ts";
import { withoutClosingMeans } from "../table/closing-means.ts";
import { RowReader } from "../table/rows.ts";
import { quote } from "../wording.ts";
import { tableVariable, unreadable, type Variable } from "./variable.ts";
import type { Archive } from "./zip.ts";

export async function readXlsx(archive: Archive, layout: Layout): Promise<Variable[]> {
  checkLimit("workbookBytes", archive.size);
  const files = archive.unpack();
  for (const name of archive.names)
    if (name.includes("worksheets/")) files[name] = withoutEmptyCells(files[name]);
  // Given compressed parts, the library starts workers from blobs, which the page's security policy forbids.
  const stored = new Blob([zipSync(files, { level: 0 }) as Uint8Array<ArrayBuffer>]);
  const sheets = await readWorkbook(stored).catch((error: unknown) => {
    throw new InputError(
      `this workbook is damaged (${quote(error instanceof Error ? error.message : "")}). Save it again, or as CSV.`,
    );
  });
  // A sheet that is a chart has no data at all.
  return sheets
    .filter(({ data }) => data)
    .map(({ sheet, data }) => {
      try {
        return readSheet(sheet, data, layout);
      } catch (error) {
        if (error instanceof InputError)
          return unreadable(sheet, `is no table: ${error.message.replace(/\.$/, "")}`);
        throw error;
      }
    });
}

function readSheet(name: string, data: readonly unknown[][], layout: Layout): Variable {
  const reader = new RowReader(layout);
  data.forEach((cells, i) => reader.add({ cells: cells.map(toCell), place: i + 1 }));
  const found = reader.take();
  return found ? tableVariable(name, withoutClosingMeans(found)) : unreadable(name, "has no rows of data");
}

function toCell(value: unknown): Cell {
  if (value instanceof Date) return value.toJSON() ?? "";
  return typeof value === "number" ? value : String(value ?? "");
}

/**
 * The library fills the whole rectangle up to the farthest cell, however few cells the sheet holds. So those that have
 * a format and no value go first.
 */
function withoutEmptyCells(sheet: Uint8Array): Uint8Array {
  const xml = new TextDecoder()
    .decode(sheet)
    .replace(/<(\w+:)?c r="[^<>]*?(?:\/>|>\s*(?:<\1v ?\/>)?<\/\1c>)/g, "")
    .replace(/<(\w+:)?row r="[^<>]*?(?:\/>|>\s*<\/\1row>)|<(?:\w+:)?dimension [^<>]*\/>/g, "");
  let [rows, cols, farthest] = [0, 0, ""];
  for (const [, letters, digits] of xml.matchAll(/ r="([A-Z]*)(\d+)"/g)) {
    const col = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
    if (col > cols || Number(digits) >= rows) farthest = letters + digits;
    [rows, cols] = [Math.max(rows, Number(digits)), Math.max(cols, col)];
  }
  checkLimit("sheetCells", rows * Math.max(1, cols), `a sheet that reaches the cell ${quote(farthest)}`);
  return new TextEncoder().encode(xml);
}
