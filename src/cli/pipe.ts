import type { IncomingMessage, ServerResponse } from "node:http";
import type { Layout } from "../data/layout.ts";
import { guessFormat } from "../data/live/row-format.ts";
import { ByteStream } from "../data/readers/bytes.ts";
import { TextStream } from "../data/readers/text.ts";
import { HEAD_ROWS } from "../data/table/rows.ts";
import { InputError } from "../engine/errors.ts";

/** So much text is kept for a page that reloads or reconnects. It is also the most that is read ahead of the pages. */
const BACKLOG_CHARACTERS = 2 ** 24;

interface Piece {
  event: Buffer;
  /** How many lines have been read by its end, which is the event's id. */
  end: number;
}

interface Page {
  response: ServerResponse;
  /** How many lines it has been sent. */
  at: number;
}

function event(data: string, field: string): string {
  return `${field}\ndata: ${data.replaceAll("\n", "\ndata: ")}\n\n`;
}

/** Relays standard input to pages as Server-Sent Events. It reads no faster than the fastest page does. */
export class Pipe {
  /** By the number of lines before each. */
  private readonly pieces = new Map<number, Piece>();
  private first = 0;
  private size = 0;
  /** The furthest that any page has been sent. */
  private sent = 0;
  private readonly pages = new Set<Page>();
  /** The first lines, from which a page that comes late is given the header. */
  private readonly head: string[] = [];
  private onSent?: () => void;
  /** Set at the end: what was wrong with the input, or "". */
  private ending?: string;

  constructor(
    private readonly layout: Layout,
    private readonly backlog = BACKLOG_CHARACTERS,
  ) {}

  /** Resolves at the end of the input, with what was wrong with it. */
  async read(input: AsyncIterable<Uint8Array>): Promise<string | undefined> {
    let lines = 0;
    try {
      for await (const text of new TextStream(await new ByteStream(input).unzipped())) {
        const filled = text.split("\n").filter((line) => line.trim() !== "");
        if (filled.length === 0) continue;
        this.head.push(...filled.slice(0, this.first ? 0 : HEAD_ROWS - this.head.length));
        const end = lines + filled.length;
        const piece = { event: Buffer.from(event(filled.join("\n"), `id: ${end}`)), end };
        this.pieces.set(lines, piece);
        this.size += piece.event.length;
        lines = end;
        this.sendAll();
        while (!this.trim()) await new Promise<void>((resolve) => (this.onSent = resolve));
      }
      this.ending = "";
    } catch (problem) {
      this.ending = `Standard input: ${problem instanceof Error ? problem.message : String(problem)}`;
    }
    this.sendAll();
    return this.ending || undefined;
  }

  serve({ headers }: IncomingMessage, response: ServerResponse): void {
    response.writeHead(200, { "Content-Type": "text/event-stream" }).flushHeaders();
    const known = Number(headers["last-event-id"]);
    const resumes = known < this.first || known === this.sent || this.pieces.has(known);
    const page = { response, at: resumes ? known : this.first };
    const header = !resumes && this.first > 0 && this.header();
    if (header) response.write(event(header, `id: ${page.at}`));
    this.pages.add(page);
    response.on("close", () => this.pages.delete(page)).on("drain", () => this.send(page));
    this.send(page);
  }

  private header(): string | undefined {
    try {
      return guessFormat(this.head, this.layout).header;
    } catch (problem) {
      // The page meets the same fault, and says so.
      if (!(problem instanceof InputError)) throw problem;
    }
  }

  /** Lets go of the oldest pieces that a page has been sent, and says whether that has made room. */
  private trim(): boolean {
    while (this.size > this.backlog && this.first < this.sent) {
      const { event: oldest, end } = this.pieces.get(this.first)!;
      this.pieces.delete(this.first);
      [this.first, this.size] = [end, this.size - oldest.length];
    }
    return this.size <= this.backlog;
  }

  private sendAll(): void {
    for (const page of this.pages) this.send(page);
  }

  private send(page: Page): void {
    const { response } = page;
    while (!response.writableNeedDrain && !response.writableEnded && !response.destroyed) {
      const piece = this.pieces.get(page.at);
      if (piece) {
        response.write(piece.event);
        this.sent = Math.max(this.sent, (page.at = piece.end));
      } else if (page.at < this.first) {
        response.write(event(String(this.first - page.at), `event: dropped\nid: ${this.first}`));
        page.at = this.first;
      } else if (this.ending === undefined) break;
      else response.end(event(this.ending, "event: end"));
    }
    this.onSent?.();
  }
}
