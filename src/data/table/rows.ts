import { InputError } from "../../engine/errors.ts";
import type { Layout } from "../layout.ts";
import { checkLimit } from "../limits.ts";
import { count, quote } from "../wording.ts";
import { TableBuilder } from "./builder.ts";
import { anyNumber, guessDecimal, isBlank, type Cell, type Decimal } from "./cells.ts";
import { findHeading, type Heading, type Row } from "./heading.ts";
import type { Table } from "./table.ts";

/** The heading is judged on this many rows, or fewer of a wide table. */
const HEAD_ROWS = 1000;
const HEAD_CELLS = 500_000;
/** A line drawn under a header, or a row of units where there are none. */
const RULE = /^\s*(?:[-=_]+\s*)?$/;
const TOTAL = /^(?:grand |sub-?)?(?:totals?|sum|mean|average):?$/i;

export interface TakenRows {
  table: Table;
  decimal?: Decimal;
  notes: string[];
}

/** Turns a file's rows into a table: finds the header, and passes over titles, blank rows and footers. */
export class RowReader {
  private head: Row[] = [];
  private headCells = 0;
  private heading?: Heading;
  private builder?: TableBuilder;
  /** A row of totals is data unless it is the last. */
  private held?: Row;
  private readonly skipped: number[] = [];
  private skippedRows = 0;
  private short?: Row;
  private shortRows = 0;
  decimal?: Decimal;

  /** `openDecimal` is how to read "1,234" when no other cell settles it. */
  constructor(
    private readonly layout: Layout,
    private readonly openDecimal: Decimal = "point",
  ) {}

  get rows(): number {
    return this.builder?.rows ?? this.head.length;
  }

  add(row: Row): void {
    if (row.cells.every(isBlank)) return;
    if (row.cells.length > 2 && row.cells.every((cell) => typeof cell === "string" && RULE.test(cell)))
      return this.skip(row);
    if (this.heading) return this.addData(row, this.heading);
    checkLimit("features", row.cells.length, `row ${row.place}`);
    this.head.push(row);
    this.headCells += row.cells.length;
    if (this.head.length >= HEAD_ROWS || (this.headCells >= HEAD_CELLS && this.head.length >= 10))
      this.begin();
  }

  /** The rows since the last call, if any, and what there is to say of the file so far. */
  take(): TakenRows | undefined {
    if (!this.heading && this.head.length > 0) this.begin();
    const { builder, heading } = this;
    if (!builder || !heading || builder.rows === 0) return undefined;
    this.builder = undefined;
    return {
      table: builder.finish(heading.names),
      decimal: this.decimal,
      notes: this.notes(heading, builder),
    };
  }

  private begin(): void {
    const { head, layout } = this;
    const heading = findHeading(head, layout.header);
    const data = head.slice(heading.start);
    this.decimal =
      layout.decimal ??
      guessDecimal(
        data.map((row) => row.cells),
        this.openDecimal,
      );
    this.heading = heading;
    this.head = [];
    for (const row of head.slice(0, heading.start)) if (row !== heading.header) this.skip(row);
    for (const row of data) this.addData(row, heading);
  }

  private addData(row: Row, { width, header }: Heading): void {
    const { cells, place } = row;
    const first = cells[0];
    if (header && first === header.cells[0] && header.cells.every((cell, col) => cell === cells[col])) {
      return this.skip(row);
    }
    const cut = cells.length < width;
    if (cut && row.open && !this.short && !isRemark(cells, width)) {
      throw new InputError(
        `it ends in row ${place}, after ${cells.length} of ${width} cells. It seems to be cut off.`,
      );
    }
    if (typeof first === "string" && isRemark(cells, width)) return this.skip(row);
    if (cells.length > width && !cells.slice(width).every(isBlank)) {
      throw new InputError(
        `row ${place} has ${cells.length} cells where the others have ${width}. Quote text that holds the delimiter, or remove the row.`,
      );
    }
    if (cut && this.shortRows++ === 0) this.short = row;
    this.builder ??= new TableBuilder(width, this.decimal);
    if (this.held) this.builder.add(this.held.cells, this.held.place);
    this.held = typeof first === "string" && TOTAL.test(first.trim()) ? row : undefined;
    if (!this.held) this.builder.add(cells, place);
  }

  private skip(row: Row): void {
    if (this.skippedRows++ < 5) this.skipped.push(row.place);
  }

  private notes({ header, width }: Heading, { formatted, respelled }: TableBuilder): string[] {
    const { held, short, skipped, skippedRows } = this;
    const places = skipped.join(", ") + (skippedRows > skipped.length ? ", …" : "");
    return [
      header ? `Row ${header.place} names the columns.` : "There is no header row.",
      skippedRows > 0 && `Skipped ${count(skippedRows, "row")} of titles or remarks (${places}).`,
      held && `Skipped row ${held.place}, ${quote(held.cells[0])}, as a summary.`,
      this.decimal === "comma" && "Numbers have a decimal comma.",
      formatted &&
        `Formatted cells such as ${quote(formatted.text)} are read as numbers (${formatted.value}).`,
      respelled && `Spellings such as ${respelled.map(quote).join(" and ")} count as one value.`,
      short &&
        `Warning: ${count(this.shortRows, "row has", "rows have")} fewer than ${width} cells, first row ${short.place} with ${short.cells.length}; the cells at the end count as missing.`,
    ].filter((note) => typeof note === "string");
  }
}

/** A comment, or a line of text alone in a row of a wider table. */
function isRemark(cells: readonly Cell[], width: number): boolean {
  const [first] = cells;
  if (typeof first === "number" || isBlank(first) || !Number.isNaN(anyNumber(first))) return false;
  if (/^(?:#|%|\/\/)(?:\s|$)/.test(first) || (cells.length < width && first.startsWith("#"))) return true;
  return width > 2 && cells.every((cell, col) => col === 0 || isBlank(cell));
}
