import { range } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import type { Files } from "../files.ts";
import type { Layout } from "../layout.ts";
import type { KeptRows } from "./kept-rows.ts";

const BLOCK_CELLS = 2 ** 15;

/** Unlike an export, this is read back and never shown in a spreadsheet, so text stays exactly as it came. */
function line(cells: readonly (string | number | null)[]): string {
  const written = cells.map((cell) =>
    typeof cell === "string" && /[",;|\s]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : (cell ?? ""),
  );
  return `${written.join(",")}\n`;
}

/** The rows kept from `from` on, as a file whose columns have the parts that they have in the live source. */
export function* keptTable(kept: KeptRows, from: number): Work<Files> {
  const { table, roles, picture, dataset: warmup } = kept.parser.warmup;
  const { table: columns = [], samples } = kept.dataset(from);
  const pieces = table.names ? [new Blob([line(table.names)])] : [];
  const size = Math.ceil(BLOCK_CELLS / columns.length);
  for (let at = 0; at < samples; at += size) {
    const rows = range(at, Math.min(samples, at + size));
    const cells = columns.map((column) => column.of(rows));
    pieces.push(new Blob(Array.from(rows, (_, i) => line(cells.map((column) => column[i])))));
    yield;
  }
  const layout: Layout = {
    header: table.names !== undefined,
    decimal: "point",
    orientation: "rows",
    label: roles.label === undefined ? "none" : String(roles.label + 1),
    ignore: roles.ignored.map((col) => String(col + 1)),
    image: warmup.image ? `${warmup.image.height}x${warmup.image.width}` : "none",
    pixelOrder: picture?.order,
  };
  return { files: [new File(pieces, `rows-${from + 1}-to-${from + samples}.csv`)], layout };
}
