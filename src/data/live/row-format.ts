import { InputError } from "../../engine/errors.ts";
import type { Layout } from "../layout.ts";
import { checkLimit } from "../limits.ts";
import { cleanStart, guessDialect, quoteVectors, SAMPLE_LINES } from "../readers/delimited.ts";
import { parseJson } from "../readers/json.ts";
import { Splitter } from "../readers/splitter.ts";
import { TableBuilder } from "../table/builder.ts";
import { isBlank, type Cell, type Decimal } from "../table/cells.ts";
import { cellOf, isRecord, RecordReader, type Fields } from "../table/records.ts";
import { HEAD_ROWS, headingNotes, isRemark, judgeHead } from "../table/rows.ts";
import type { Table } from "../table/table.ts";
import { count } from "../wording.ts";

// A file's readers stop at the first fault. A live source must get over one, so here each line stands alone.

/** What is wrong with a line, worded to follow it. Not an Error, as a source may send millions. */
export class BadRow {
  constructor(readonly fault: string) {}
}

/** How a source writes its rows. */
export interface RowFormat {
  /** Undefined for the header and for comments. Throws if the source has changed its columns. */
  cellsOf(line: string): Cell[] | BadRow | undefined;
  tableOf(rows: readonly Cell[][]): Table;
  decimal: Decimal;
  /** The line that names the columns. */
  header?: string;
  notes: string[];
}

type Split = (line: string, decimal?: Decimal) => Cell[] | BadRow;

const DAMAGED_JSON = new BadRow("is not a JSON row like the others");
const OPEN_QUOTE = new BadRow("has a quote that does not close");
const BAD_VECTOR = new BadRow("has a vector that is damaged or of another length");

/** Judges a source's first lines as the readers of files do, and goes by the majority. */
export function guessFormat(lines: readonly string[], layout: Layout): RowFormat {
  const head = lines.slice(0, HEAD_ROWS);
  const values = head.map((line) => (/^\s*[[{]/.test(line) ? parseJson(line) : undefined));
  const records = values.map(recordOf).filter((record) => record !== undefined);
  if (records.length > head.length / 2) return recordFormat(records);
  if (values.filter(isFlatList).length > head.length / 2)
    return tableFormat(head, head, splitJson, layout, "point");

  const sample = cleanStart(`${head.slice(0, SAMPLE_LINES).join("\n")}\n`);
  const { delimiter, bareVectors, openDecimal } = guessDialect(sample, head.length, layout);
  const split: Split = (line, decimal) => {
    const splitter = Object.assign(new Splitter(delimiter), { decimal });
    let cells: Cell[] = [];
    return orElse(OPEN_QUOTE, () => {
      splitter.split(`${bareVectors ? quoteVectors(line) : line}\n`, (row) => (cells = [...row.cells]));
      splitter.end((row) => (cells = [...row.cells]));
      return cells;
    });
  };
  const cleaned = [...sample.split("\n").slice(0, -1), ...head.slice(SAMPLE_LINES)];
  return tableFormat(head, cleaned, split, layout, openDecimal);
}

/** `cleaned` are the `lines` as the header is looked for in them. */
function tableFormat(
  lines: readonly string[],
  cleaned: readonly string[],
  split: Split,
  layout: Layout,
  openDecimal: Decimal,
): RowFormat {
  const head = cleaned.flatMap((line, i) => {
    const cells = split(line);
    return cells instanceof BadRow || cells.every(isBlank) ? [] : { cells, place: i + 1 };
  });
  if (head.length === 0) throw new InputError("it has no rows of data.");
  const { heading, vectors, decimal } = judgeHead(head, layout, openDecimal);
  const { width } = heading;
  checkLimit("features", width);
  const columns = vectors?.columns(width, heading.names) ?? {
    width,
    names: heading.names,
    vectors: undefined,
  };
  const header = heading.header && lines[heading.header.place - 1];
  const names = heading.header?.cells.map(String) ?? [];
  const known = new Set(names);
  return {
    header,
    decimal,
    notes: [...headingNotes(heading), ...(decimal === "comma" ? ["Numbers have a decimal comma."] : [])],
    tableOf: (rows) => ({
      ...tableOf(rows, columns.width, decimal, columns.names),
      vectors: columns.vectors,
    }),
    cellsOf(line) {
      if (line === header) return undefined;
      const cells = split(line, decimal);
      if (cells instanceof BadRow) return cells;
      if (cells.every(isBlank) || (/^[#%/]/.test(line) && isRemark(cells, width))) return undefined;
      const named = cells.filter((cell) => typeof cell === "string" && cell !== "" && known.has(cell));
      if (named.length > Math.max(1, known.size / 2) && new Set(named).size > known.size / 2) {
        if (cells.every((cell, col) => String(cell) === names[col]) && cells.length === names.length)
          return undefined;
        // The rows that follow would land in the wrong columns.
        if (cells.length >= width)
          throw new InputError("it has sent a header with other columns. Connect again to start afresh.");
      }
      if (cells.length < width || !cells.slice(width).every(isBlank))
        return new BadRow(`has ${count(cells.length, "cell")} where the others have ${width}`);
      return vectors ? orElse(BAD_VECTOR, () => vectors.spread({ cells, place: 0 })) : cells;
    },
  };
}

function recordFormat(head: readonly Fields[]): RowFormat {
  // Greetings and heartbeats have fields of their own, which must not become columns.
  const tally = new Map<string, number>();
  for (const record of head) for (const key of Object.keys(record)) tally.set(key, (tally.get(key) ?? 0) + 1);
  const usual = [...tally].flatMap(([key, times]) => (times > head.length / 2 ? key : []));
  const isRow = (record: Fields) => usual.filter((key) => key in record).length >= usual.length / 2;
  const { names, vectors, leftOut, cellsOf } = RecordReader.columnsOf(head.filter(isRow));
  if (names.length === 0) throw new InputError("its records have no values.");
  return {
    decimal: "point",
    notes: [],
    tableOf: (rows) => ({ ...tableOf(rows, names.length, "point", names), vectors, leftOut }),
    cellsOf(line) {
      const record = recordOf(parseJson(line));
      return record && isRow(record) ? orElse(BAD_VECTOR, () => cellsOf(record, 0)) : DAMAGED_JSON;
    },
  };
}

function splitJson(line: string): Cell[] | BadRow {
  const value = parseJson(line);
  return isFlatList(value) ? value.map(cellOf) : DAMAGED_JSON;
}

function isFlatList(value: unknown): value is unknown[] {
  return Array.isArray(value) && !value.some((cell) => typeof cell === "object" && cell !== null);
}

function recordOf(value: unknown): Fields | undefined {
  if (isRecord(value)) return value;
  return Array.isArray(value) && !isFlatList(value) ? Object.fromEntries(value.entries()) : undefined;
}

function tableOf(rows: readonly Cell[][], width: number, decimal: Decimal, names?: readonly string[]): Table {
  const builder = new TableBuilder(width, decimal);
  for (const cells of rows) builder.add(cells);
  return builder.finish(names);
}

function orElse(bad: BadRow, read: () => Cell[]): Cell[] | BadRow {
  try {
    return read();
  } catch (problem) {
    if (problem instanceof InputError) return bad;
    throw problem;
  }
}
