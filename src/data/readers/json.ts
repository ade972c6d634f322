import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import { isRecord } from "../table/records.ts";
import { quote } from "../wording.ts";
import { documentVariables, Items, listVariable } from "./json-layouts.ts";
import { TextStream } from "./text.ts";
import type { Reader } from "./variable.ts";

const [QUOTE, BACKSLASH, NEWLINE, COMMA] = [...'"\\\n,'].map((letter) => letter.charCodeAt(0));
const [OPEN_LIST, CLOSE_LIST, OPEN_RECORD, CLOSE_RECORD] = [..."[]{}"].map((letter) => letter.charCodeAt(0));
/** Python's words for numbers that JSON lacks, and whole numbers too long for a double, outside strings. */
const BEYOND_JSON = /"[^"\\]*(?:\\[^][^"\\]*)*"|(-?Infinity|NaN)|(?<![\d.eE+-])(-?\d{16,})(?![\d.eE])/g;

/** Comments, and the fence that a chat or a README puts around code. */
const OPENING_REMARKS = /^(?:\s*(?:\/\/|#|```)[^\r\n]*[\r\n])+/;

/** A table's first cell may open with a bracket too; JSON goes on as JSON to the end of its first line. */
export function isJson(text: string): boolean {
  const head = text.replace(OPENING_REMARKS, "");
  if (/^\s*(?:\{\s*["}]|\[\s*[[{]|\[\s*[\r\n])/.test(head)) return !/^\s*\[\[[-\d. e+]*\d +-?\d/.test(head);
  const [line] = head.trimStart().split(/[\r\n]/, 1);
  const list = /^\[\s*(?:"|(?:-?[\d.e+-]+|null|NaN)\s*[,\]])/.test(line);
  return list && (/\]\s*$/.test(line) ? !/\]\s*[,;\t|]\s*\[/.test(line) : !line.includes("]"));
}

/** JSON and JSON Lines. A list of records is read a record at a time, so it may be of any length. */
export const readJson: Reader = async (bytes) => {
  const text = new TextStream(bytes);
  const items = new Items();
  let first: unknown;
  let count = 0;
  const splitter = new ValueSplitter((source, line) => {
    const value = parse(source, line);
    if (count === 1) items.add(first);
    if (count++ === 0) first = value;
    else items.add(value);
  });
  for await (const piece of text.decode()) {
    checkLimit("textBytes", bytes.size ?? bytes.position);
    splitter.push(piece);
  }
  splitter.end();
  if (count === 1 && !splitter.inList && isRecord(first)) return documentVariables(first);
  if (count === 1 && !splitter.inList && Array.isArray(first)) return [listVariable("", first)];
  if (count === 1) items.add(first);
  return [{ ...items.finish(""), notes: text.notes }];
};

/** JSON as Python writes it too; undefined if it is damaged. */
export function parseJson(source: string): unknown {
  try {
    return JSON.parse(
      /NaN|Infinity|[:[,]\s*-?\d{16}/.test(source)
        ? source.replace(BEYOND_JSON, (all, word, long) => (word ? "null" : long ? `"${long}"` : all))
        : source,
    );
  } catch {
    return undefined;
  }
}

function parse(source: string, line: number): unknown {
  const value = parseJson(source);
  if (value !== undefined) return value;
  throw new InputError(`the JSON that starts in line ${line}, ${quote(source.slice(0, 50))}, is damaged.`);
}

/** Cuts text into its outermost lists and records, or into those of one list around them all. */
class ValueSplitter {
  inList = false;
  private started = false;
  private listClosed = false;
  private depth = 0;
  private inString = false;
  private escaped = false;
  private line = 1;
  private startLine = 1;
  private unfinished = "";

  constructor(private readonly emit: (source: string, line: number) => void) {}

  push(given: string): void {
    const piece = this.started ? given : this.begin(given);
    let start = 0;
    for (let at = 0; at < piece.length; at++) {
      const code = piece.charCodeAt(at);
      if (code === NEWLINE) this.line++;
      else if (this.inString) {
        this.inString = this.escaped || code !== QUOTE;
        this.escaped = !this.escaped && code === BACKSLASH;
      } else if (code === OPEN_LIST || code === OPEN_RECORD) {
        if (this.listClosed) throw this.stray(piece, at);
        if (this.depth++ === 0) [start, this.startLine] = [at, this.line];
      } else if (this.depth === 0) {
        if (code === CLOSE_LIST && this.inList && !this.listClosed) this.listClosed = true;
        else if (code > 32 && code !== COMMA && piece[at] !== "`") throw this.stray(piece, at);
      } else if (code === QUOTE) this.inString = true;
      else if ((code === CLOSE_LIST || code === CLOSE_RECORD) && --this.depth === 0) {
        this.emit(this.unfinished + piece.slice(start, at + 1), this.startLine);
        this.unfinished = "";
      }
    }
    if (this.depth > 0) this.unfinished += piece.slice(start);
    checkLimit("jsonCharacters", this.unfinished.length, `the value that starts in line ${this.startLine}`);
  }

  end(): void {
    if (this.depth === 0 && this.inList === this.listClosed) return;
    throw new InputError(
      `its JSON is still open at the end, in line ${this.line}. It is cut off or damaged.`,
    );
  }

  private begin(piece: string): string {
    this.started = true;
    const rest = piece.replace(OPENING_REMARKS, (remarks) => remarks.replace(/[^\n]/g, ""));
    this.inList = /^\s*\[\s*[[{]/.test(rest);
    return this.inList ? rest.replace("[", "") : rest;
  }

  private stray(piece: string, at: number): InputError {
    return new InputError(
      `line ${this.line} has ${quote(piece.slice(at, at + 20))} outside any JSON record. Remove it.`,
    );
  }
}
