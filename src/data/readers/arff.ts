import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import { TableBuilder } from "../table/builder.ts";
import { tidy, type Cell } from "../table/cells.ts";
import { EntryBuilder } from "../table/sparse-entries.ts";
import { sparseGrid } from "../table/sparse.ts";
import { textsAt, type Table } from "../table/table.ts";
import { quote } from "../wording.ts";
import { forEachLine, numberIn } from "./lines.ts";
import { tableVariable, type Reader } from "./variable.ts";

interface Attribute {
  readonly name: string;
  readonly numeric: boolean;
  /** A nominal attribute's values. */
  readonly values?: readonly string[];
}

const QUOTED = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`;
const ATTRIBUTE = new RegExp(String.raw`^@attribute\s+(${QUOTED}|[^\s{]+)\s*(.*)$`, "i");
const WEIGHT = /[,\s]\s*\{\s*[\d.]+\s*\}$/;

export function isArff(head: string): boolean {
  return /^[ \t]*@attribute\s/im.test(head) ? !/^\s*[-+\d]/.test(head) : /^[ \t]*@relation\s/im.test(head);
}

/** Weka's format, dense or sparse. */
export const readArff: Reader = async (bytes) => {
  const attributes: Attribute[] = [];
  let rows: Rows | undefined;
  let weighted = false;
  const notes = await forEachLine(bytes, (given, place) => {
    const line = given.trim();
    if (/^(?:%|[,;]*$)/.test(line)) return;
    if (rows) {
      weighted ||= line.endsWith("}") && WEIGHT.test(line);
      rows.add(weighted ? line.replace(WEIGHT, "") : line, place);
    } else if (/^@attribute\s/i.test(line)) checkLimit("features", attributes.push(attributeIn(line, place)));
    else if (/^@data\b/i.test(line) && attributes.length > 0) rows = new Rows(attributes);
  });
  if (!rows)
    throw new InputError("this ARFF file has no @data line after its attributes. It is cut off or damaged.");
  if (weighted) notes.push("Warning: the rows' weights are not used.");
  return [tableVariable("", { table: rows.finish(), notes })];
};

function attributeIn(line: string, place: number): Attribute {
  const [, quoted = "", type = ""] = ATTRIBUTE.exec(line) ?? [];
  const name = tidy(unquote(quoted));
  const listed = /^\{(.*)\}/.exec(type)?.[1];
  if (listed !== undefined)
    return {
      name,
      numeric: false,
      values: split(listed, /[,;|\t]/.exec(listed.replace(new RegExp(QUOTED, "g"), ""))?.[0] ?? " ").map(
        unquote,
      ),
    };
  if (/^(?:numeric|real|integer|continuous|string|date)/i.test(type))
    return { name, numeric: !/^(?:string|date)/i.test(type) };
  throw new InputError(
    /^relational/i.test(type)
      ? `its attribute ${quote(name)} is relational, which is not read. Flatten it in Weka, or save a CSV.`
      : `line ${place}, ${quote(line)}, does not give an attribute's name and type.`,
  );
}

function unquote(word: string): string {
  return /^(['"]).*\1$/.test(word)
    ? word.slice(1, -1).replace(/\\(.)/g, (_, letter: string) => ("nrt".includes(letter) ? " " : letter))
    : word;
}

/** Splits outside quotes, which stay. A "%" there starts a comment. */
function split(line: string, separator: string): string[] {
  const words: string[] = [];
  let [start, open, end] = [0, "", line.length];
  for (let at = 0; at < end; at++) {
    const letter = line[at];
    if (open) {
      if (letter === "\\") at++;
      else if (letter === open) open = "";
    } else if (letter === separator) {
      words.push(line.slice(start, at).trim());
      start = at + 1;
    } else if (letter === "'" || letter === '"') {
      if (/^\s*(?:\d+\s+)?$/.test(line.slice(start, at))) open = letter;
    } else if (letter === "%" && /\s/.test(line[at - 1] ?? "")) end = at;
  }
  words.push(line.slice(start, end).trim());
  return separator === " " ? words.filter(Boolean) : words;
}

/** The rows after @data. The first decides whether the numbers are kept sparse. */
class Rows {
  private count = 0;
  private separator?: string;
  private builder?: TableBuilder;
  private sparse?: EntryBuilder;
  /** The attributes that `builder` holds: all, or beside `sparse` those of text. */
  private held: number[] = [];
  private readonly numeric: boolean[];
  private readonly allowed: (Set<string> | undefined)[];

  constructor(private readonly attributes: readonly Attribute[]) {
    // Words that are present or absent are numbers: one feature each, not two.
    const isFlag = ({ values }: Attribute) => values?.toSorted().join() === "0,1";
    this.numeric = attributes.map((attribute) => attribute.numeric || isFlag(attribute));
    this.allowed = attributes.map(({ values }) => values && new Set(values));
  }

  add(line: string, place: number): void {
    const isSparse = line.startsWith("{");
    if (this.count === 0) this.begin(isSparse);
    const cells = isSparse ? this.sparseCells(line, place) : this.denseCells(line, place);
    // A nominal value that a sparse row leaves out is the first.
    const absent = (col: number) =>
      this.attributes[col].values
        ? this.cell(this.attributes[col].values[0], col, place)
        : this.numeric[col]
          ? 0
          : "";
    this.builder?.add(
      this.held.map((col) => cells.get(col) ?? absent(col)),
      place,
    );
    for (const [col, cell] of this.sparse ? cells : [])
      if (this.numeric[col]) this.sparse?.add(this.count, col, cell === "" ? NaN : Number(cell));
    checkLimit("samples", ++this.count);
  }

  finish(): Table {
    const { attributes, builder, sparse, held, count } = this;
    if (count === 0) throw new InputError("it has no rows of data.");
    const names = attributes.map(({ name }) => name);
    const label = attributes.at(-1)?.values ? attributes.length - 1 : undefined;
    const table = builder?.finish(names);
    if (table && !sparse) return { ...table, label };
    const grid = sparseGrid((sparse ?? new EntryBuilder()).finish(count, attributes.length));
    return { grid, names, label, ...textsAt(table, held) };
  }

  private begin(isSparse: boolean): void {
    const { attributes, numeric } = this;
    // In the sparse grid an absent value is 0, which a flag declared as {1,0} is not.
    if (isSparse) attributes.forEach(({ values }, col) => (numeric[col] &&= !values || values[0] === "0"));
    this.held = attributes.map((_, col) => col).filter((col) => !isSparse || !numeric[col]);
    const texts = new Set(this.held.flatMap((col, place) => (numeric[col] ? [] : place)));
    if (this.held.length > 0) this.builder = new TableBuilder(this.held.length, "point", texts);
    if (isSparse) this.sparse = new EntryBuilder();
  }

  private denseCells(line: string, place: number): Map<number, Cell> {
    const { length } = this.attributes;
    const wordsBy = (separator: string) => {
      const words = split(line, separator);
      while (words.length > length && words.at(-1) === "") words.pop();
      return words;
    };
    this.separator ??= [..."\t;|, "].find((separator) => wordsBy(separator).length === length);
    const words = wordsBy(this.separator ?? ",");
    if (words.length !== length)
      throw new InputError(
        `line ${place} has ${words.length} values for ${length} attributes. It is cut off or damaged.`,
      );
    return new Map(words.map((word, col) => [col, this.cell(word, col, place)]));
  }

  private sparseCells(line: string, place: number): Map<number, Cell> {
    const inside = /^\{(.*)\}/.exec(line)?.[1];
    const entries = split(inside ?? "?", inside?.includes(";") && !/['"]/.test(inside) ? ";" : ",").filter(
      Boolean,
    );
    return new Map(
      entries.map((entry) => {
        const [, index, word] = /^(\d+)\s+(.+)$/.exec(entry) ?? [];
        if (!(Number(index) < this.attributes.length))
          throw new InputError(
            `line ${place} is not a list of attribute numbers and values in braces. It is cut off or damaged.`,
          );
        return [Number(index), this.cell(word, Number(index), place)];
      }),
    );
  }

  private cell(word: string, col: number, place: number): Cell {
    if (word === "?" || word === "") return "";
    const text = unquote(word);
    const declared = this.allowed[col]?.has(text) ?? true;
    const cell = this.numeric[col] ? numberIn(text) : text;
    if (cell !== undefined && declared) return cell;
    const expected = declared ? "a number" : "one of its declared values";
    throw new InputError(
      `line ${place} has ${quote(text)} for ${quote(this.attributes[col].name)}, which is not ${expected}. Correct it, or write ? for a missing value.`,
    );
  }
}
