import { checkLimit } from "../limits.ts";
import { plainNumber } from "../table/cells.ts";
import type { ByteStream } from "./bytes.ts";
import { TextStream } from "./text.ts";

// What the text formats with a grammar of their own share.

const NOT_FINITE = /^[+-]?(?:nan?|inf(?:inity)?)$/i;

/** Calls `visit` with each line and its number from 1. Returns what there is to say of the encoding. */
export async function forEachLine(
  bytes: ByteStream,
  visit: (line: string, place: number) => void,
): Promise<string[]> {
  const text = new TextStream(bytes);
  let [place, blank] = [0, 0];
  for await (const piece of text) {
    checkLimit("textBytes", bytes.size ?? bytes.position);
    for (const line of piece.replace(/\n$/, "").split("\n")) {
      if (line === "") checkLimit("samples", ++blank);
      visit(line, ++place);
    }
  }
  return text.notes;
}

/** The words of a line of numbers, between any of the separators that a table may have. */
export function numberWords(line: string): string[] {
  // Beside another separator, a comma is a decimal mark, unless a space follows it.
  const words = line.match(/[^\s;|]+/g) ?? [];
  if (!line.includes(",")) return words;
  return words.length === 1 || /,(?:\s|$)/.test(line) ? (line.match(/[^\s;|,]+/g) ?? []) : words;
}

/** A number under either decimal mark; NaN for a missing one, and undefined for any other word. */
export function numberIn(word: string): number | undefined {
  const value = plainNumber(word, word.includes(",") ? "comma" : "point");
  return Number.isNaN(value) && !NOT_FINITE.test(word) ? undefined : value;
}
