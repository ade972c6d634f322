import { InputError } from "../../engine/errors.ts";
import type { Layout } from "../layout.ts";
import { checkLimit } from "../limits.ts";
import { anyNumber, isBlank, isMissing, plainNumber } from "../table/cells.ts";
import { withoutClosingMeans } from "../table/closing-means.ts";
import { usualWidth, type Row } from "../table/heading.ts";
import { RowReader } from "../table/rows.ts";
import { vectorIn } from "../table/vectors.ts";
import { isJson } from "./json.ts";
import { isMatrixMarket } from "./matrix-market.ts";
import { isOctaveText } from "./octave.ts";
import { DELIMITERS, Splitter, type Delimiter } from "./splitter.ts";
import { TextStream } from "./text.ts";
import { tableVariable, type Reader, type TableVariable } from "./variable.ts";

/** The delimiter is judged on this many lines, or on fewer long ones. */
export const SAMPLE_LINES = 200;
const SAMPLE_CHARACTERS = 2 ** 20;

export const readDelimited: Reader = async (bytes, layout) => {
  const text = new TextStream(bytes);
  const reader = new DelimitedReader(layout);
  for await (const piece of text) {
    checkLimit("textBytes", bytes.size ?? bytes.position);
    reader.push(piece);
    checkLimit("samples", reader.passed);
  }
  reader.end();
  const table = reader.take();
  if (!table) throw new InputError("it has no rows of data.");
  const { table: kept, decimal, notes, skipped } = withoutClosingMeans(table);
  return [
    tableVariable("", {
      table: kept,
      decimal,
      skipped,
      origin: table.origin,
      notes: [...text.notes, ...notes],
    }),
  ];
};

/** Takes delimited text in pieces of whole lines, and hands out the rows so far as a table. */
export class DelimitedReader {
  private sample = "";
  private sampleLines = 0;
  private bareVectors = false;
  private parts?: { splitter: Splitter; rows: RowReader };

  constructor(private readonly layout: Layout) {}

  /** About how many rows `take` would give. */
  get rows(): number {
    return this.parts?.rows.rows ?? this.sampleLines;
  }

  /** Rows of any kind so far, blank ones too. */
  get passed(): number {
    return (this.parts?.splitter.place ?? 1) - 1;
  }

  push(piece: string): void {
    if (this.parts) {
      const { splitter, rows } = this.parts;
      return splitter.split(this.bareVectors ? quoteVectors(piece) : piece, (row) => {
        rows.add(row);
        splitter.decimal = rows.decimal;
      });
    }
    this.sample += piece;
    this.sampleLines += piece.split("\n", SAMPLE_LINES + 1).length - 1;
    if (
      this.sampleLines >= SAMPLE_LINES ||
      (this.sampleLines >= 5 && this.sample.length >= SAMPLE_CHARACTERS)
    )
      this.begin();
  }

  end(): void {
    const { splitter, rows } = this.begin();
    splitter.end((row) => rows.add(row));
  }

  take(): TableVariable | undefined {
    const { splitter, rows } = this.begin();
    const taken = rows.take();
    const origin = { ...rows.places, delimiter: splitter.delimiter, bareVectors: this.bareVectors };
    return taken && tableVariable("", { ...taken, origin });
  }

  private begin() {
    if (this.parts) return this.parts;
    // Files of these formats go to their own readers; only a stream brings them here.
    if ([isJson, isMatrixMarket, isOctaveText].some((isOther) => isOther(this.sample)))
      throw new InputError(
        "it is JSON, Matrix Market or Octave text, and a stream must be a table such as CSV. Save it to a file, and name that.",
      );
    const sample = cleanStart(this.sample);
    const { delimiter, bareVectors, openDecimal } = guessDialect(sample, this.sampleLines, this.layout);
    this.bareVectors = bareVectors;
    const rows = new RowReader(this.layout, openDecimal);
    const parts = (this.parts = { splitter: new Splitter(delimiter), rows });
    this.sample = "";
    this.push(sample);
    return parts;
  }
}

/** How delimited text is to be split, judged on its first `lines` lines. */
export function guessDialect(sample: string, lines: number, layout: Layout) {
  const quoted = quoteVectors(sample);
  const bareVectors = quoted.length - sample.length >= Math.min(lines, 10);
  const delimiter = guessDelimiter(bareVectors ? quoted : sample, layout);
  return { delimiter, bareVectors, openDecimal: delimiter === "," ? "point" : "comma" } as const;
}

/** Blanks Excel's "sep=" line, and takes the "#" off the last comment, where NumPy puts the header. */
export function cleanStart(sample: string): string {
  return sample.replace(/^"?sep=."?\n/i, "\n").replace(/^((?:#.*\n){0,200})# (?=.*\n[^#])/, "$1");
}

/** Quotes each [1, 2, 3] that stands bare, so that it stays one cell whatever the delimiter. */
export function quoteVectors(text: string): string {
  return text.replace(
    /(?<=^|[,;|\t ])\[[-+\d.e ]+[,; ][-+\d.e,; ]+\](?=$|[,;|\t ])/gim,
    (vector, at: number) =>
      text.slice(text.lastIndexOf("\n", at) + 1, at).split('"').length % 2 === 0 ? vector : `"${vector}"`,
  );
}

/** The delimiter that gives most rows one width, with cells that are numbers. */
function guessDelimiter(sample: string, { decimal }: Layout): Delimiter {
  const end = sample.indexOf("\n", SAMPLE_CHARACTERS / 4);
  const all = sample.split("\n", 5 * SAMPLE_LINES).filter((line) => !/^[#%@]/.test(line));
  const lines = all.slice(0, end < 0 ? undefined : Math.max(5, sample.slice(0, end).split("\n").length));
  if (decimal !== "point" && isDecimalColumn(lines)) return "\t";
  const scores = DELIMITERS.map((delimiter) => {
    const rows: Row[] = [];
    try {
      new Splitter(delimiter).split(
        `${lines.join("\n")}\n`,
        (row) => void (row.cells.every(isBlank) || rows.push(row)),
      );
    } catch (error) {
      // Quotes that make no sense with this delimiter speak against it, through the rows they cost.
      if (!(error instanceof InputError)) throw error;
    }
    const body = rows.slice(rows.length >> 2);
    const width = body.length > 0 ? usualWidth(body) : 0;
    if (width < 2) return 0;
    const even = body.filter((row) => row.cells.length === width);
    const cells = even.slice(-10).flatMap((row) => row.cells.slice(0, 200));
    // "Plot 1,2.5,3.5,4.5" is no word and vector.
    const vectors = cells.map((cell) =>
      delimiter === " " && !String(cell).startsWith("[") ? undefined : vectorIn(cell),
    );
    const numbers = cells.map((cell, i) => vectors[i]?.length ?? Number(!Number.isNaN(anyNumber(cell))));
    // Split at its own separator, a vector would lose its first and last number to the words beside it.
    const words = cells.filter((_, i) => numbers[i] === 0);
    const besideVector =
      vectors.some(Boolean) && words.length > 0 && !words.some((word) => /[;|\t]/.test(String(word)));
    const found = numbers.reduce((sum, length) => sum + length, 0);
    const numeric = found / (found + words.length);
    // Words with spaces between them are one cell, as in a list of labels; so is "1,5" where commas are decimal.
    if (
      (delimiter === " " && numeric === 0 && width < 4) ||
      (delimiter === "," && decimal === "comma" && width === 2)
    )
      return 0;
    // "1,5;2,5" splits evenly at its commas too, and "1, 2" at its spaces, so the likelier meaning gets a start.
    const start = delimiter === " " ? 0 : delimiter === "," ? 0.05 : 0.3;
    // Columns that were lined up by eye have a tab too many here and there.
    const padded = delimiter === "\t" && rows.slice(5).some((row) => !row.cells.slice(width).every(isBlank));
    return even.length / body.length + numeric + (padded ? -0.1 : start) + (besideVector ? 0.4 : 0);
  });
  // A file of one quoted vector a line has no delimiter.
  if (
    lines.length > 1 &&
    lines.slice(1, 5).every((line) => line === "" || (/^"[^"]*"$/.test(line) && vectorIn(line.slice(1, -1))))
  )
    return "\t";
  const best = Math.max(...scores);
  return best > 0 ? DELIMITERS[scores.indexOf(best)] : "\t";
}

/** "1,5" is two whole numbers, unless other lines hold one cell, or one such as "1,05" or "-0,5". */
function isDecimalColumn(lines: readonly string[]): boolean {
  const filled = lines.map((line) => line.trim()).filter(Boolean);
  const isNumber = (line: string, i: number) =>
    !Number.isNaN(plainNumber(line, "comma")) || isMissing(line) || (i === 0 && !/[,;|\t]/.test(line));
  // The last line may have been cut off before its comma.
  const tells = (line: string, i: number) =>
    /,0\d|^-0,/.test(line) || (!line.includes(",") && i < filled.length - 1);
  return filled.every(isNumber) && filled.some((line) => line.includes(",")) && filled.some(tells);
}
