import { InputError } from "../../engine/errors.ts";
import type { Layout } from "../layout.ts";
import { checkLimit } from "../limits.ts";
import { count, list, quote } from "../wording.ts";
import { TableBuilder } from "./builder.ts";
import { anyNumber, guessDecimal, isBlank, type Cell, type Decimal } from "./cells.ts";
import { findHeading, type Heading, type Row } from "./heading.ts";
import type { Origin } from "./origin.ts";
import { SummaryRows } from "./summary-rows.ts";
import type { Table } from "./table.ts";
import { VectorCells } from "./vectors.ts";

/** The heading is judged on this many rows, or fewer of a wide table. */
export const HEAD_ROWS = 1000;
const HEAD_CELLS = 500_000;
/** A line drawn under a header, or a row of units where there are none. */
const RULE = /^\s*(?:[-=_]+\s*)?$/;

export interface TakenRows {
  table: Table;
  decimal?: Decimal;
  notes: string[];
  /** Rows of the file that are neither samples nor the header nor empty. */
  skipped?: number;
  origin?: Origin;
}

/** Counts rows, and keeps the numbers of the first few. */
class Places {
  count = 0;
  private readonly first: number[] = [];

  add(place: number): void {
    if (this.count++ < 5) this.first.push(place);
  }

  toString(): string {
    return this.first.join(", ") + (this.count > this.first.length ? ", …" : "");
  }
}

/** Turns a file's rows into a table: finds the header, and passes over titles, blank rows and footers. */
export class RowReader {
  private head: Row[] = [];
  private headCells = 0;
  private heading?: Heading;
  private builder?: TableBuilder;
  private vectors?: VectorCells;
  private readonly summaries = new SummaryRows();
  private readonly remarks = new Places();
  private readonly nameOnly = new Places();
  /** Empty rows among the samples, and the last row that was not empty. */
  private readonly empty = new Places();
  private latest = 0;
  private jumps = new Map<number, number>();
  private latestSample = -1;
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

  /** Where the header and the samples of the latest table stand in the file. */
  get places(): Pick<Origin, "width" | "headerRow" | "jumps"> {
    return { width: this.heading?.width ?? 0, headerRow: this.heading?.header?.place, jumps: this.jumps };
  }

  add(row: Row): void {
    if (row.cells.every(isBlank)) return;
    for (let place = this.latest + 1; this.latest > 0 && place < row.place; place++) this.empty.add(place);
    this.latest = row.place;
    if (row.cells.length > 2 && row.cells.every((cell) => typeof cell === "string" && RULE.test(cell)))
      return this.remarks.add(row.place);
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
    const { heading } = this;
    if (!heading) return undefined;
    const closing = this.summaries.closing();
    if (!closing.summary) {
      for (const { row } of closing.rows) this.addSample(row, heading);
      this.summaries.release();
    }
    const { builder } = this;
    if (!builder || builder.rows === 0) return undefined;
    this.builder = undefined;
    const { names, vectors } = this.vectors?.columns(heading.width, heading.names) ?? {
      ...heading,
      vectors: undefined,
    };
    return {
      table: { ...builder.finish(names), vectors },
      decimal: this.decimal,
      notes: this.notes(heading, builder, closing),
      skipped: this.remarks.count + this.nameOnly.count + (closing.summary ? closing.rows.length : 0),
    };
  }

  private begin(): void {
    const { head } = this;
    const { heading, vectors, decimal } = judgeHead(head, this.layout, this.openDecimal);
    [this.heading, this.vectors, this.decimal] = [heading, vectors, decimal];
    this.head = [];
    for (const row of head.slice(0, heading.start))
      if (row.place !== heading.header?.place) this.remarks.add(row.place);
    for (const row of head.slice(heading.start)) this.addData(row, heading);
  }

  private addData(row: Row, heading: Heading): void {
    const { width, header } = heading;
    const { cells, place } = row;
    const first = cells[0];
    if (header && first === header.cells[0] && header.cells.every((cell, col) => cell === cells[col]))
      return this.remarks.add(place);
    const cut = cells.length < width;
    if (cut && row.open && !this.short && !isRemark(cells, width)) {
      throw new InputError(
        `it ends in row ${place}, after ${cells.length} of ${width} cells. It seems to be cut off.`,
      );
    }
    if (typeof first === "string" && isRemark(cells, width))
      return (cut || /^[#%/]/.test(first) ? this.remarks : this.nameOnly).add(place);
    if (cells.length > width && !cells.slice(width).every(isBlank)) {
      throw new InputError(
        `row ${place} has ${cells.length} cells where the others have ${width}. Quote text that holds the delimiter, or remove the row.`,
      );
    }
    if (cut && this.shortRows++ === 0) this.short = row;
    for (const sample of this.summaries.add(row)) this.addSample(sample, heading);
  }

  private addSample(row: Row, { width, names }: Heading): void {
    if (!this.builder) [this.jumps, this.latestSample] = [new Map(), -1];
    this.builder ??= new TableBuilder(this.vectors?.columns(width).width ?? width, this.decimal);
    if (row.place !== this.latestSample + 1) this.jumps.set(this.builder.rows, row.place);
    this.latestSample = row.place;
    this.builder.add(this.vectors?.spread(row, names) ?? row.cells, row.place);
  }

  private notes(
    heading: Heading,
    { formatted, respelled }: TableBuilder,
    closing: ReturnType<SummaryRows["closing"]>,
  ): string[] {
    const { width } = heading;
    const { short, remarks, nameOnly, empty } = this;
    const { inner } = this.summaries;
    const closingRows = list(closing.rows.map(({ row, written }) => `row ${row.place}, ${quote(written)}`));
    return [
      ...headingNotes(heading),
      remarks.count > 0 && `Skipped ${count(remarks.count, "row")} of titles or remarks (${remarks}).`,
      nameOnly.count > 0 &&
        `Skipped ${count(nameOnly.count, "row")} with a text in the first cell and no values (${nameOnly}).`,
      empty.count > 0 && `Skipped ${count(empty.count, "empty row")} (${empty}).`,
      closingRows !== "" &&
        (closing.summary
          ? `Skipped ${closingRows}, as a summary.`
          : `The last ${closingRows}, is taken for a sample. If it is a statistic, remove it.`),
      inner &&
        `Warning: row ${inner.place} is named as a total, but samples follow it, so it is taken for one. Remove such rows.`,
      this.decimal === "comma" && "Numbers have a decimal comma.",
      formatted &&
        `Formatted cells such as ${quote(formatted.text)} are read as numbers (${formatted.value}).`,
      respelled && `Spellings such as ${respelled.map(quote).join(" and ")} count as one value.`,
      short &&
        `Warning: ${count(this.shortRows, "row has", "rows have")} fewer than ${width} cells, first row ${short.place} with ${short.cells.length}; the cells at the end count as missing.`,
    ].filter((note) => typeof note === "string");
  }
}

/** What a table's first rows, none of them blank, tell of all its rows. */
export function judgeHead(head: readonly Row[], layout: Layout, openDecimal: Decimal) {
  const vectors = VectorCells.find(head);
  const heading = findHeading(vectors ? head.map((row) => vectors.abridge(row)) : head, layout.header);
  const data = head.slice(heading.start).map((row) => row.cells);
  return { heading, vectors, decimal: layout.decimal ?? guessDecimal(data, openDecimal) };
}

export function headingNotes({ header, doubtful }: Heading): string[] {
  const doubt =
    "Warning: the first row is unlike the others, and is taken for a sample. If it names the columns, say so (--header true).";
  return [
    header ? `Row ${header.place} names the columns.` : "There is no header row.",
    ...(doubtful ? [doubt] : []),
  ];
}

/** A comment, or a line of text alone in a row of a wider table. */
export function isRemark(cells: readonly Cell[], width: number): boolean {
  const [first] = cells;
  if (typeof first === "number" || isBlank(first) || !Number.isNaN(anyNumber(first))) return false;
  // In a list of words, "#" may be one.
  if (/^(?:#|%|\/\/)$/.test(first) && cells.length === width && !cells.slice(1).some(isBlank)) return false;
  if (/^(?:#|%|\/\/)(?:\s|$)/.test(first) || (cells.length < width && first.startsWith("#"))) return true;
  return width > 2 && cells.every((cell, col) => col === 0 || isBlank(cell));
}
