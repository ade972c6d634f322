import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import { quote } from "../wording.ts";
import { TableBuilder } from "./builder.ts";
import { isMissing, plainNumber, type Cell } from "./cells.ts";
import { rowCells, type Table } from "./table.ts";
import { usualLength, vectorIn, vectorNames, wrongLength, type Vector } from "./vectors.ts";

export type Fields = Readonly<Record<string, unknown>>;

interface Field {
  readonly name: string;
  readonly start: number;
  /** Set for a vector. */
  readonly length?: number;
}

/** Fields are judged on this many records, or on fewer large ones. */
const [HEAD_RECORDS, HEAD_VALUES] = [1000, 500_000];
const DEEPEST = 8;
/** Each field that turns up late costs a copy of the rows so far. */
const MOST_WIDENINGS = 30;

/** Makes a table of records, as JSON, Parquet and Arrow hold them: nested fields get dotted names, vectors are spread. */
export class RecordReader {
  private readonly fields = new Map<string, Field>();
  private readonly names: string[] = [];
  private readonly leftOut = new Map<number, string>();
  private waiting: Map<string, unknown>[] = [];
  private waitingValues = 0;
  private builder?: TableBuilder;
  private widenings = 0;

  add(record: Fields): void {
    const values = flattened(record);
    this.waiting.push(values);
    for (const value of values.values()) this.waitingValues += isList(value) ? value.length : 1;
    if (this.waiting.length >= HEAD_RECORDS || this.waitingValues >= HEAD_VALUES) this.flush();
  }

  /** `index` names the fields that hold a data frame's row names. */
  finish(index: readonly string[] = []): Table {
    this.flush();
    const { builder, fields, names, vectors, leftOut } = this;
    if (!builder) throw new InputError("it has no rows of data.");
    const id = index.map((name) => fields.get(name)?.start).find((start) => start !== undefined);
    return { ...builder.finish(names), vectors, leftOut, id };
  }

  /** For an endless stream: the columns that its first records make, and how any record fills them. */
  static columnsOf(head: readonly Fields[]) {
    const reader = new RecordReader();
    reader.waiting = head.map(flattened);
    reader.addFields();
    reader.waiting = [];
    const { names, vectors, leftOut } = reader;
    return {
      names,
      vectors,
      leftOut,
      cellsOf: (record: Fields, place: number) => reader.cellsOf(flattened(record), place),
    };
  }

  private get vectors(): Vector[] {
    return [...this.fields.values()].filter((field): field is Vector => field.length !== undefined);
  }

  private addFields(): void {
    for (const values of this.waiting)
      for (const [name, value] of values)
        if (!this.fields.has(name) && !isNothing(value)) this.addField(name);
  }

  private flush(): void {
    const { waiting } = this;
    const width = this.names.length;
    this.addFields();
    if (this.names.length > width) this.widen();
    const { builder } = this;
    // Records that hold nothing wait for the first that does.
    if (!builder) return checkLimit("samples", 1000 * waiting.length, "its run of empty records");
    for (const values of waiting) builder.add(this.cellsOf(values, builder.rows + 1));
    [this.waiting, this.waitingValues] = [[], 0];
  }

  private addField(name: string): void {
    const seen = this.waiting.map((values) => values.get(name)).filter((value) => !isNothing(value));
    const length = usualLength(seen.slice(0, 200).map((value) => numbersOf(value)?.length ?? 0)) || undefined;
    const start = this.names.length;
    checkLimit("features", start + (length ?? 1));
    this.fields.set(name, { name, start, length });
    for (const column of length ? vectorNames({ name, length }) : [name]) this.names.push(column);
    if (length) return;
    if (seen[0] instanceof Uint8Array) this.leftOut.set(start, "binary data");
    else if (seen.some(isList))
      this.leftOut.set(start, numbersOf(seen[0]) ? "lists of different lengths" : "lists");
  }

  private widen(): void {
    const narrow = this.builder?.finish();
    if (this.widenings++ > MOST_WIDENINGS) {
      throw new InputError(
        `its records keep bringing new fields, such as ${quote(this.names.at(-1) ?? "")}. Give every record the same fields.`,
      );
    }
    this.builder = new TableBuilder(this.names.length);
    for (let row = 0; narrow && row < narrow.grid.rows; row++) this.builder.add(rowCells(narrow, row));
  }

  private cellsOf(values: Map<string, unknown>, place: number): Cell[] {
    const cells: Cell[] = [];
    for (const { name, length } of this.fields.values()) {
      const value = values.get(name);
      if (!length) {
        cells.push(cellOf(value));
        continue;
      }
      const numbers = isNothing(value) ? undefined : (numbersOf(value) ?? []);
      if (numbers && numbers.length !== length)
        throw wrongLength(`record ${place}`, numbers.length, { name, length });
      for (let i = 0; i < length; i++) cells.push(Number(numbers?.[i] ?? NaN));
    }
    return cells;
  }
}

export function isRecord(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !isList(value) && !(value instanceof Date);
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function isNothing(value: unknown): boolean {
  return value === null || value === undefined || value === "" || (isList(value) && value.length === 0);
}

function flattened(record: Fields): Map<string, unknown> {
  const values = new Map<string, unknown>();
  flatten(record, "", 0, values);
  return values;
}

function flatten(record: Fields, prefix: string, depth: number, out: Map<string, unknown>): void {
  for (const [key, value] of Object.entries(record)) {
    if (isRecord(value) && depth < DEEPEST) flatten(value, `${prefix}${key}.`, depth + 1, out);
    else out.set(prefix + key, value);
  }
}

/** A list of numbers, of such lists, or the text of one. */
function numbersOf(value: unknown): ArrayLike<unknown> | undefined {
  if (typeof value === "string") {
    const numbers = vectorIn(value);
    return numbers?.includes(Infinity) ? undefined : numbers;
  }
  if (!Array.isArray(value)) return isList(value) && !(value instanceof Uint8Array) ? value : undefined;
  const items: unknown[] = isList(value[0])
    ? value.flatMap((item) => (isList(item) ? Array.from(item) : item)).flat(2)
    : value;
  // Some writers quote their numbers.
  if (items.some((item) => typeof item === "string")) {
    const parsed = items.map((item) =>
      typeof item !== "string" ? item : isMissing(item) ? null : plainNumber(item, "point"),
    );
    return parsed.some(Number.isNaN) ? undefined : numbersOf(parsed);
  }
  const isNumber = (item: unknown) => typeof item === "number" || typeof item === "bigint";
  return items.some(isNumber) && items.every((item) => item === null || isNumber(item)) ? items : undefined;
}

export function cellOf(value: unknown): Cell {
  if (typeof value === "number" || typeof value === "string") return value;
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value === "boolean") return String(value);
  if (value instanceof Date) return value.toJSON()?.replace(/T00:00:00\.000Z$/, "") ?? "";
  if (isNothing(value)) return "";
  if (value instanceof Uint8Array) return `${value.length} bytes`;
  const items = isList(value) ? Array.from(value) : [value];
  return `[${items.map((item) => (typeof item === "object" && item !== null ? "…" : String(item))).join(", ")}]`;
}
