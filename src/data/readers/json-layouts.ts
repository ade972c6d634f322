import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import { TableBuilder } from "../table/builder.ts";
import { cellOf, isRecord, RecordReader, type Fields } from "../table/records.ts";
import { RowReader } from "../table/rows.ts";
import { count } from "../wording.ts";
import { tableVariable, unreadable, type Variable } from "./variable.ts";

// The ways in which people and programs lay a table out in JSON.

const DEEPEST = 4;
/** The name under which a record's key, or a data frame's index, joins its fields. */
const KEY = "_row";
/** Fewer lists than this under names are columns, however long they are. */
const MANY_NAMES = 30;

/** The items of a list: records, or rows of cells with or without a header. */
export class Items {
  private records?: RecordReader;
  private rows?: RowReader;
  private width = 0;
  private place = 0;

  add(item: unknown): void {
    checkLimit("samples", ++this.place);
    const flat = Array.isArray(item) && !item.some((cell) => typeof cell === "object" && cell !== null);
    if (flat && !this.records) {
      this.width ||= item.length;
      if (item.length !== this.width)
        throw new InputError(
          `row ${this.place} has ${item.length} values where the first has ${this.width}.`,
        );
      (this.rows ??= new RowReader({})).add({ cells: item.map(cellOf), place: this.place });
    } else if (typeof item === "object" && item !== null && !this.rows) {
      const numbersOnly = Array.isArray(item) && item.every(Array.isArray);
      (this.records ??= new RecordReader()).add(numbersOnly ? { values: item } : { ...item });
    } else throw new InputError(`item ${this.place} of its list is not of the same kind as the first.`);
  }

  finish(name: string, index = [KEY]): Variable {
    const taken = this.records ? { table: this.records.finish(index), notes: [] } : this.rows?.take();
    if (!taken) throw new InputError("it has no rows of data.");
    // JSON has no decimal mark or header to choose.
    return tableVariable(name, { ...taken, decimal: undefined });
  }
}

function tableOfItems(name: string, list: readonly unknown[], index?: string[]): Variable {
  const items = new Items();
  for (const item of list) items.add(item);
  return items.finish(name, index);
}

/** One JSON object: any of pandas' orientations, lists under names, or a wrapping around such. */
export function documentVariables(document: Fields, name = "", depth = 0): Variable[] {
  const { columns, index, data, schema } = document;
  if (isList(data) && isList(columns) && data.every(isList)) {
    const record = (row: readonly unknown[], i: number) => ({
      ...(isList(index) && { [KEY]: index[i] }),
      ...Object.fromEntries(columns.map((column, j) => [String(column), row[j]])),
    });
    return [tableOfItems(name, data.map(record))];
  }
  if (isList(data) && isRecord(schema))
    return [tableOfItems(name, data, isList(schema.primaryKey) ? schema.primaryKey.map(String) : [])];

  const entries = Object.entries(document);
  const lists = entries.filter((entry): entry is [string, unknown[]] => isList(entry[1]));
  const records = entries.filter((entry): entry is [string, Fields] => isRecord(entry[1]));
  if (records.length === entries.length && records.length > 1 && shareKeys(records))
    return [keyedRecords(name, records)];
  const even = lists.length > 1 && lists.every(([, list]) => list.length === lists[0][1].length);
  if (even && lists.filter(([, list]) => isRecord(list[0])).length < 2) return [namedLists(name, lists)];
  // JSON Lines of a single line.
  if (depth === 0 && lists.some(([key, list]) => /emb|vec/i.test(key) && typeof list[0] === "number"))
    return [tableOfItems(name, [document])];
  if (entries.length > 1 && entries.every(([, value]) => typeof value !== "object" || value === null)) {
    // A series, such as each id's label.
    return depth > 0
      ? []
      : [
          tableOfItems(
            name,
            entries.map(([key, value]) => ({ [KEY]: key, value })),
          ),
        ];
  }

  checkLimit("variables", entries.length);
  const path = (key: string) => (name ? `${name}.${key}` : key);
  return [
    ...lists.map(([key, list]) => listVariable(path(key), list)),
    ...records.flatMap(([key, record]) =>
      depth < DEEPEST ? documentVariables(record, path(key), depth + 1) : [],
    ),
  ];
}

function isList(value: unknown): value is unknown[] {
  return Array.isArray(value);
}

/** A flat list is one column, and any other a table. */
export function listVariable(name: string, list: readonly unknown[]): Variable {
  if (list.length === 0) return unreadable(name, "has no rows of data");
  if (typeof list[0] !== "object" || list[0] === null) {
    const builder = new TableBuilder(1);
    for (const item of list) builder.add([cellOf(item)]);
    return tableVariable(name, { table: builder.finish(), notes: [] });
  }
  try {
    return tableOfItems(name, list);
  } catch (error) {
    if (error instanceof InputError)
      return unreadable(name, `is no table: ${error.message.replace(/\.$/, "")}`);
    throw error;
  }
}

function shareKeys([[, first], [, second]]: readonly [string, Fields][]): boolean {
  const keys = Object.keys(first);
  return keys.filter((key) => Object.hasOwn(second, key)).length > keys.length / 2;
}

/** {column: {row: value}}, which is pandas' default, or {row: {column: value}}. */
function keyedRecords(name: string, records: readonly [string, Fields][]): Variable {
  const inner = Object.keys(records[0][1]);
  const kinds = (values: unknown[]) =>
    new Set(values.filter((value) => value !== null).map((value) => typeof value)).size;
  const numbered = (keys: string[]) => keys.every((key) => /^\d+$/.test(key));
  // A column holds one kind of value; failing that, rows are numbered; failing that, they are the more.
  const lean =
    kinds(records.map(([, record]) => record[inner[0]])) - kinds(Object.values(records[0][1])) ||
    Number(numbered(inner)) - Number(numbered(records.map(([key]) => key)));
  if ((lean || inner.length - records.length) < 0)
    return tableOfItems(
      name,
      records.map(([key, record]) => ({ [KEY]: key, ...record })),
    );
  const row = (key: string) => ({
    [KEY]: key,
    ...Object.fromEntries(records.map(([column, record]) => [column, record[key]])),
  });
  const table = tableOfItems(name, inner.map(row));
  return lean ? table : { ...table, notes: [closeGuess(inner.length, "inner keys")] };
}

/** {column: [values]}, or {id: [vector]}. */
function namedLists(name: string, lists: readonly [string, unknown[]][]): Variable {
  const { length } = lists[0][1];
  const numeric = lists.every(([, list]) =>
    list.every((value) => typeof value === "number" || value === null),
  );
  if (numeric && (lists.length > length || lists.length >= MANY_NAMES)) {
    const table = tableOfItems(
      name,
      lists.map(([key, vector]) => ({ [KEY]: key, vector })),
    );
    return lists.length > length ? table : { ...table, notes: [closeGuess(lists.length, "named lists")] };
  }
  const row = (_: unknown, i: number) => Object.fromEntries(lists.map(([column, list]) => [column, list[i]]));
  return tableOfItems(name, Array.from({ length }, row));
}

function closeGuess(samples: number, what: string): string {
  return `Warning: the JSON could be read either way; its ${count(samples, what, what)} are taken for the rows. For the other reading, set the samples to columns (--orientation columns).`;
}
