import type { Decimal } from "../table/cells.ts";
import type { Origin } from "../table/origin.ts";
import { ascii, ByteStream } from "./bytes.ts";
import { cleanStart, quoteVectors } from "./delimited.ts";
import { Splitter, type Delimiter } from "./splitter.ts";
import { sniffEncoding, TextStream } from "./text.ts";
import { openArchive } from "./zip.ts";

// A table keeps numbers, not how they were written. To give the user's own cells back, the file is read again.

/** A row of a text file, each cell as it was written. Titles, remarks and totals are neither header nor sample. */
export interface FileRecord {
  cells: string[];
  role: "header" | "sample" | "other";
}

/** The text files of a data set, one after another. */
export interface Records {
  delimiter: Delimiter;
  decimal?: Decimal;
  width: number;
  hasHeader: boolean;
  /** Whether the first file has a byte-order mark, as files from spreadsheets do. */
  marked(): Promise<boolean>;
  read(): AsyncGenerator<FileRecord[]>;
}

export interface TextPart {
  open(): ByteStream;
  origin: Origin;
  samples: number;
  decimal?: Decimal;
}

export function recordsOf(parts: readonly TextPart[]): Records {
  const [{ origin, decimal, open }] = parts;
  return {
    delimiter: origin.delimiter,
    decimal,
    width: origin.width,
    hasHeader: origin.headerRow !== undefined,
    async marked() {
      const head = await (await unwrapped(open())).peek(64);
      return sniffEncoding(head) !== "utf-8" || ascii(head).startsWith("\xef\xbb\xbf");
    },
    async *read() {
      for (const part of parts)
        for await (const records of recordsIn(part))
          yield part === parts[0] ? records : records.filter(({ role }) => role === "sample");
    },
  };
}

async function* recordsIn({ open, origin, samples }: TextPart): AsyncGenerator<FileRecord[]> {
  const splitter = new Splitter(origin.delimiter);
  const records: FileRecord[] = [];
  let [sample, due, last] = [0, origin.jumps.get(0), 0];
  const take = ({ cells, place }: { cells: unknown[]; place: number }) => {
    for (; last > 0 && last + 1 < place; last++) records.push({ cells: [], role: "other" });
    last = place;
    const isSample = place === due && sample < samples;
    if (isSample) due = origin.jumps.get(++sample) ?? place + 1;
    records.push({
      cells: cells.map(String),
      role: isSample ? "sample" : place === origin.headerRow ? "header" : "other",
    });
  };
  for await (const piece of new TextStream(await unwrapped(open()))) {
    const text = splitter.place === 1 ? cleanStart(piece) : piece;
    splitter.split(origin.bareVectors ? quoteVectors(text) : text, take);
    yield records.splice(0);
  }
  splitter.end(take);
  yield records;
}

async function unwrapped(given: ByteStream): Promise<ByteStream> {
  const start = ascii(await given.peek(4));
  if (start.startsWith("\x1f\x8b")) return unwrapped(given.inflated("gzip"));
  if (!start.startsWith("PK\x03\x04")) return given;
  const archive = openArchive(await given.rest());
  return unwrapped(ByteStream.of(archive.unpack()[archive.names[0]]));
}
