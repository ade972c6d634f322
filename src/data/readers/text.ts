import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import { join, type ByteStream } from "./bytes.ts";

const UTF8 = new TextDecoder();
const WINDOWS = new TextDecoder("windows-1252");
const LONGEST_HELD = 2 ** 16;

/** The encoding that a file's first bytes show, or undefined if they are not text. */
export function sniffEncoding(head: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" | undefined {
  const sample = head.subarray(0, 4096);
  const zerosAt = (parity: number) =>
    sample.filter((byte, i) => byte === 0 && i % 2 === parity).length / sample.length;
  const little = (head[0] === 0xff && head[1] === 0xfe) || zerosAt(1) > 0.3;
  const big = (head[0] === 0xfe && head[1] === 0xff) || zerosAt(0) > 0.3;
  const encoding = little ? "utf-16le" : big ? "utf-16be" : "utf-8";
  // Text may hold a stray control character or two, and a terminal's colour codes.
  const letters = [...new TextDecoder(encoding).decode(sample)];
  const controls = letters.filter((letter) => letter < " " && !"\t\n\r\f\x1b".includes(letter));
  return controls.length > 1 + sample.length / 200 ? undefined : encoding;
}

/** Text in pieces that end at the end of a line, except the last. Every line ends in "\n". */
export class TextStream implements AsyncIterable<string> {
  private legacy = false;

  constructor(private readonly bytes: ByteStream) {}

  get notes(): string[] {
    return this.legacy ? ["Text that is not UTF-8 is read as Windows-1252."] : [];
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<string> {
    let unfinished = "";
    let afterReturn = false;
    for await (const decoded of this.decode()) {
      if (decoded === "") continue;
      let piece: string = afterReturn && decoded.startsWith("\n") ? decoded.slice(1) : decoded;
      afterReturn = piece.endsWith("\r");
      if (piece.includes("\r")) piece = piece.replace(/\r\n?/g, "\n");
      const end = piece.lastIndexOf("\n") + 1;
      if (end > 0) yield unfinished + piece.slice(0, end);
      unfinished = end > 0 ? piece.slice(end) : unfinished + piece;
      checkLimit("lineCharacters", unfinished.length, "a line");
    }
    const last = unfinished.endsWith("\x1a") ? unfinished.slice(0, -1) : unfinished;
    if (last) yield last;
  }

  /** The text in pieces that may end anywhere, with its line ends as they are. */
  async *decode(): AsyncGenerator<string> {
    const encoding = sniffEncoding(await this.bytes.peek(64));
    if (!encoding) throw new InputError("it is not text.");
    const wide = encoding === "utf-8" ? undefined : new TextDecoder(encoding);
    let held: Uint8Array = new Uint8Array(0);
    for (let chunk = await this.bytes.next(); chunk; chunk = await this.bytes.next()) {
      if (wide) {
        yield wide.decode(chunk, { stream: true });
        continue;
      }
      // A chunk may end inside a character, so what follows its last ASCII byte waits for the next.
      const bytes = held.length > 0 ? join([held, chunk]) : chunk;
      const ascii = bytes.findLastIndex((byte) => byte < 0x80) + 1;
      const end = bytes.length - ascii > LONGEST_HELD ? bytes.length : ascii;
      held = bytes.subarray(end);
      yield this.decodeBytes(bytes.subarray(0, end));
    }
    yield this.decodeBytes(held);
  }

  /** UTF-8 wherever it is valid, since files that were edited or joined mix it with Windows-1252. */
  private decodeBytes(bytes: Uint8Array): string {
    const text = UTF8.decode(bytes);
    if (!text.includes("\ufffd")) return text;
    const parts: string[] = [];
    for (let start = 0, end = 0; start < bytes.length; start = end) {
      while (end < bytes.length && bytes[end] >> 7 === bytes[start] >> 7) end++;
      const run = bytes.subarray(start, end);
      const part = UTF8.decode(run);
      const broken = part.includes("\ufffd");
      this.legacy ||= broken;
      // Without `stream`, Node 20 decodes this as Latin-1, and loses "€" and the curly quotes.
      parts.push(broken ? WINDOWS.decode(run, { stream: true }) : part);
    }
    return parts.join("");
  }
}
