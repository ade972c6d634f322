import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import type { ByteStream } from "./bytes.ts";

/** The encoding that a file's first bytes show, or undefined if they are not text. */
export function sniffEncoding(head: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" | undefined {
  const sample = head.subarray(0, 4096);
  const zerosAt = (parity: number) =>
    sample.filter((byte, i) => byte === 0 && i % 2 === parity).length / sample.length;
  const little = (head[0] === 0xff && head[1] === 0xfe) || zerosAt(1) > 0.3;
  const big = (head[0] === 0xfe && head[1] === 0xff) || zerosAt(0) > 0.3;
  const encoding = little ? "utf-16le" : big ? "utf-16be" : "utf-8";
  // Tabs, line ends and the end-of-file mark of DOS are the control characters that text may hold.
  const controls = [...new TextDecoder(encoding).decode(sample)].filter(
    (letter) => letter < " " && !/\s/.test(letter),
  );
  return controls.includes("\0") || controls.length > 1 + sample.length / 200 ? undefined : encoding;
}

/** Text in pieces that end at the end of a line, except the last. Every line ends in "\n". */
export class TextStream implements AsyncIterable<string> {
  private encoding = "utf-8";

  constructor(private readonly bytes: ByteStream) {}

  get notes(): string[] {
    return this.encoding === "windows-1252" ? ["The text is not UTF-8, and is read as Windows-1252."] : [];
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

  private async *decode(): AsyncGenerator<string> {
    const encoding = sniffEncoding(await this.bytes.peek(64));
    if (!encoding) throw new InputError("it is not text.");
    let decoder = new TextDecoder((this.encoding = encoding), { fatal: encoding === "utf-8" });
    for (let chunk = await this.bytes.next(); chunk; chunk = await this.bytes.next()) {
      let piece: string;
      try {
        piece = decoder.decode(chunk, { stream: true });
      } catch {
        decoder = new TextDecoder((this.encoding = "windows-1252"));
        piece = decoder.decode(chunk, { stream: true });
      }
      yield piece;
    }
  }
}
