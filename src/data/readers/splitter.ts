import Papa from "papaparse";
import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import type { Cell, Decimal } from "../table/cells.ts";
import type { Row } from "../table/heading.ts";

/** " " stands for any run of spaces and tabs. */
export const DELIMITERS = ["\t", ";", ",", "|", " "] as const;
export type Delimiter = (typeof DELIMITERS)[number];

const [MINUS, ZERO, SPACE, TAB] = [..."-0 \t"].map((letter) => letter.charCodeAt(0));
/** Up to here a whole number and a power of ten are exact, so their quotient is rounded as Number() would. */
const EXACT_DIGITS = 15;
const POWERS = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

function tabsIn(line: string): number {
  return line.split("\t").length - 1;
}

/** Cuts text into rows of cells. Papa Parse takes what has quotes; the rest goes a quicker way. */
export class Splitter {
  /** Once it is known, plain numbers are parsed while splitting. */
  decimal?: Decimal;
  /** The number of the next row, blank ones counted. */
  place = 1;
  /** The start of a row whose quotes have not closed yet. */
  private carried = "";
  /** How many tabs a whole row has. */
  private tabs = 0;

  constructor(readonly delimiter: Delimiter) {}

  /** `piece` ends at the end of a line or of the file. */
  split(piece: string, emit: (row: Row) => void): void {
    const text = this.carried + piece;
    this.carried = "";
    if (this.delimiter !== " " && text.includes('"')) return this.splitQuoted(text, emit);
    for (let start = 0; start < text.length;) {
      const found = text.indexOf("\n", start);
      const end = found < 0 ? text.length : found;
      if (end > start)
        emit({ cells: this.cellsOf(text.slice(start, end)), place: this.place, open: found < 0 });
      this.place++;
      start = end + 1;
    }
  }

  end(emit: (row: Row) => void): void {
    const last = this.carried.replace(/\n$/, "");
    if (this.delimiter === "\t" && last.includes("\t") && !last.includes("\n") && tabsIn(last) === this.tabs)
      return emit({ cells: last.split("\t"), place: this.place++ });
    if (this.carried)
      throw new InputError(
        `a quote opened in row ${this.place} never closes. The file is cut off, or the quote is astray.`,
      );
  }

  private splitQuoted(given: string, emit: (row: Row) => void): void {
    const { delimiter } = this;
    const open = !given.endsWith("\n");
    // People type a space between the delimiter and the quote, where the standard has none.
    const whole = given.replace(new RegExp(`[${delimiter}] +"`, "g"), `${delimiter}"`) + (open ? "\n" : "");
    const text = delimiter === "\t" ? this.escapeLoneQuotes(whole) : whole;
    const parsed = new Papa.Parser({ delimiter, newline: "\n" }).parse(text, 0, true) as Papa.ParseResult<
      string[]
    >;
    parsed.data.forEach((cells, i) => {
      const astray = parsed.errors[0]?.row === i && cells.some((cell) => cell.includes("\n"));
      if (astray)
        throw new InputError(
          `a quote in row ${this.place} is astray, and swallows the rows after it. Remove it or double it.`,
        );
      emit({ cells, place: this.place++, open: open && i === parsed.data.length - 1 });
    });
    this.carried = text.slice(parsed.meta.cursor);
    checkLimit("lineCharacters", this.carried.length, `the quote opened in row ${this.place}`);
  }

  /**
   * Most programs write a TSV with no quoting at all. So a quote that its cell does not close is a plain character, if
   * its line and the next are whole rows as they stand.
   */
  private escapeLoneQuotes(text: string): string {
    const lines = text.split("\n");
    let inside = false;
    for (const [i, line] of lines.entries()) {
      if (line === "") continue;
      const tabs = tabsIn(line);
      const cells = line.includes('"') && !inside ? line.split("\t") : [];
      const lone = (cell: string) => cell.startsWith('"') && !/^"(?:[^"]|"")*" *$/.test(cell);
      const whole = () =>
        tabs > 0 && (tabs === tabsIn(lines[i + 1]) || (tabs === this.tabs && !lone(cells[tabs])));
      // A quoted cell that holds a tab makes its line longer than the others.
      if (cells.some(lone) && (tabs <= this.tabs || this.tabs === 0) && whole())
        lines[i] = cells.map((cell) => (lone(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join("\t");
      else if (inside || cells.some(lone)) inside = inside !== (line.split('"').length % 2 === 0);
      if (!inside && (this.tabs === 0 || !cells.some(lone))) this.tabs = Math.max(tabs, this.tabs);
    }
    return lines.join("\n");
  }

  private cellsOf(line: string): Cell[] {
    if (this.delimiter !== " ")
      return this.decimal ? this.scan(line, this.decimal) : line.split(this.delimiter);
    if (this.decimal && !line.includes('"')) return this.scan(line, this.decimal);
    const words = line.match(/"(?:[^"\\]|\\.|""){0,10000}"(?![^ \t])|[^ \t]+/g) ?? [];
    return words.map((word) => (/^".*"$/.test(word) ? word.slice(1, -1).replace(/["\\]"/g, '"') : word));
  }

  /** Splits and parses in one pass, which is several times faster than making a string of every number. */
  private scan(line: string, decimal: Decimal): Cell[] {
    const spaces = this.delimiter === " ";
    const delimiter = this.delimiter.charCodeAt(0);
    const alternative = spaces ? TAB : delimiter;
    const mark = (decimal === "point" ? "." : ",").charCodeAt(0);
    const cells: Cell[] = [];
    for (let start = 0, at = 0; start <= line.length; start = ++at) {
      let whole = 0;
      let digits = 0;
      let markAt = -1;
      let sign = 1;
      let plain = true;
      for (; at < line.length; at++) {
        const code = line.charCodeAt(at);
        if (code >= ZERO && code <= ZERO + 9) {
          whole = whole * 10 + (code - ZERO);
          digits++;
        } else if (code === delimiter || code === alternative) break;
        else if (code === mark && markAt < 0) markAt = digits;
        else if (code === MINUS && at === start) sign = -1;
        else if (code === SPACE && at === start) start++;
        else plain = false;
      }
      // 007 may be a code, whose zeros are kept.
      if (markAt < 0 && digits > 1 && line.charCodeAt(start) === ZERO) plain = false;
      if (plain && digits > 0 && digits <= EXACT_DIGITS)
        cells.push((sign * whole) / POWERS[markAt < 0 ? 0 : digits - markAt]);
      else if (at > start || !spaces) cells.push(line.slice(start, at));
    }
    return cells;
  }
}
