import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import { NumberList } from "../table/number-list.ts";
import { count, quote } from "../wording.ts";
import { ascii, viewOf } from "./bytes.ts";
import { forEachLine, numberIn } from "./lines.ts";
import { dense, type Reader, type Variable } from "./variable.ts";

// word2vec's two formats, which gensim, fastText and node2vec write too: a line with the numbers of rows and of
// dimensions, then each row's name and vector.

const SIZE_LINE = /^\s*([1-9]\d*)([ \t,;|])[ \t]*([1-9]\d*)[ \t,;|]*$/;
const LONGEST_WORD = 1000;

function sizesIn(line: string) {
  const [, rows, separator, cols] = SIZE_LINE.exec(line) ?? [];
  return separator ? { rows: Number(rows), cols: Number(cols), separator } : undefined;
}

/** A name may hold the separator, so the vector is counted from the end. */
function splitRow(line: string, cols: number, separator: string): { name: string; words: string[] } {
  const spaced = separator === " " || separator === "\t";
  const cells = spaced ? (line.match(/[^ \t]+/g) ?? []) : line.replace(/[,;|]\s*$/, "").split(separator);
  return { name: cells.slice(0, -cols).join(separator), words: cells.slice(-cols) };
}

export function isWordVectors(head: string): boolean {
  const [first, ...rest] = head.split(/[\r\n]+/, 6).filter((line) => line.trim());
  const sizes = sizesIn(first ?? "");
  if (!sizes || sizes.cols < 2 || rest.length === 0) return false;
  const fits = (line: string) => {
    const { name, words } = splitRow(line, sizes.cols, sizes.separator);
    return (
      name !== "" &&
      !name.includes(sizes.separator) &&
      words.every((word) => numberIn(word.trim()) !== undefined)
    );
  };
  return rest.slice(0, 2).some(fits);
}

export function isBinaryWordVectors(head: Uint8Array): boolean {
  return /^[1-9]\d* [1-9]\d*\n[^ \n]+ /.test(ascii(head.subarray(0, 200)));
}

function named(names: string[], cols: number, values: Float32Array, notes: string[]): Variable[] {
  return [{ ...dense("", [names.length, cols], values, "C"), axisNames: [names], samplesAxis: 0, notes }];
}

function checkSizes(sizes: ReturnType<typeof sizesIn>) {
  if (!sizes) throw new InputError("its first line does not give the numbers of rows and dimensions.");
  checkLimit("samples", sizes.rows);
  checkLimit("features", sizes.cols);
  checkLimit("values", sizes.rows * sizes.cols);
  return sizes;
}

function miscounted(found: number, declared: number): InputError {
  return new InputError(
    `it has ${found > declared ? "more" : count(found, "vector")} where its first line says ${count(declared, "vector")}. It is cut off or damaged; if that is meant, correct the first line.`,
  );
}

export const readWordVectors: Reader = async (bytes) => {
  const names: string[] = [];
  const values = new NumberList(Float32Array);
  let sizes: ReturnType<typeof sizesIn>;
  const notes = await forEachLine(bytes, (line, place) => {
    if (/^[\s,;|]*$/.test(line)) return;
    if (!sizes) return void (sizes = checkSizes(sizesIn(line)));
    const { name, words } = splitRow(line, sizes.cols, sizes.separator);
    const numbers = words.map((word) => numberIn(word.trim()));
    // A name of several words is no number; a row that is too long ends its "name" in one.
    const tooLong = /[ \t,;|]-?\d*[.,]\d+(?:e-?\d+)?$/.test(name);
    if (
      words.length < sizes.cols ||
      (name === "" && !/^\s/.test(line)) ||
      tooLong ||
      numbers.includes(undefined)
    ) {
      throw new InputError(
        `line ${place}, ${quote(line)}, is not a name and ${sizes.cols} numbers. It is cut off or damaged.`,
      );
    }
    if (names.push(structuredClone(name)) > sizes.rows) throw miscounted(names.length, sizes.rows);
    for (const value of numbers) values.push(value ?? NaN);
  });
  const { rows, cols } = checkSizes(sizes);
  if (names.length < rows) throw miscounted(names.length, rows);
  return named(names, cols, values.toArray(), notes);
};

export const readBinaryWordVectors: Reader = async (bytes) => {
  const content = await bytes.rest();
  const view = viewOf(content);
  let at = content.indexOf(10) + 1;
  const { rows, cols } = checkSizes(sizesIn(ascii(content.subarray(0, at - 1))));
  const names: string[] = [];
  const values = new NumberList(Float32Array);
  const decoder = new TextDecoder();
  while (names.length < rows) {
    const length = content.subarray(at, at + LONGEST_WORD).indexOf(32);
    if (length < 0 || at + length + 1 + 4 * cols > content.length) throw miscounted(names.length, rows);
    // The C program ends each vector with a line feed, and gensim does not.
    names.push(decoder.decode(content.subarray(at, at + length)).replace(/^\n/, ""));
    at += length + 1;
    for (let col = 0; col < cols; col++, at += 4) values.push(view.getFloat32(at, true));
  }
  if (content.length > at + 1) throw miscounted(rows + 1, rows);
  return named(names, cols, values.toArray(), []);
};
