import { InputError } from "../../engine/errors.ts";
import { nextTask } from "../../linalg/work.ts";
import { checkLimit, checkPacking } from "../limits.ts";
import { gunzipMembers } from "./gunzip.ts";

type Bytes = Uint8Array<ArrayBuffer>;
type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

const CHUNK_BYTES = 2 ** 20;
/** Small, because a chunk may inflate a thousandfold before a limit can be looked at. */
const COMPRESSED_CHUNK_BYTES = 2 ** 16;

/** Bytes that arrive in chunks, to be taken in the lengths that a format asks for. */
export class ByteStream {
  /** Bytes taken so far. */
  position = 0;
  private readonly source: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  private readonly waiting: Uint8Array[] = [];

  /** `size` is the total, where it is known. */
  constructor(
    chunks: Chunks,
    readonly size?: number,
  ) {
    this.source = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  static of(bytes: Uint8Array): ByteStream {
    return new ByteStream([bytes], bytes.length);
  }

  private async pull(): Promise<boolean> {
    const step = await this.source.next();
    if (!step.done) this.waiting.push(step.value);
    return !step.done;
  }

  /** Up to `most` bytes as they come; undefined at the end. */
  async next(most = CHUNK_BYTES): Promise<Uint8Array | undefined> {
    if (this.waiting.length === 0 && !(await this.pull())) return undefined;
    const chunk = this.waiting[0].subarray(0, most);
    if (chunk.length < this.waiting[0].length) this.waiting[0] = this.waiting[0].subarray(most);
    else this.waiting.shift();
    this.position += chunk.length;
    return chunk;
  }

  /** The next `length` bytes, or as many as there are, left in the stream. */
  async peek(length: number): Promise<Bytes> {
    let held = this.waiting.reduce((sum, chunk) => sum + chunk.length, 0);
    while (held < length && (await this.pull())) held += this.waiting[this.waiting.length - 1].length;
    return join(this.waiting, length);
  }

  /** Exactly `length` bytes in a buffer of their own. `what` names them if the stream ends early. */
  async take(length: number, what: string): Promise<Bytes> {
    const end = this.position + length;
    const cutOff = (at: number) =>
      new InputError(
        `it ends at byte ${at}, inside ${what}, which should reach byte ${end}. It is cut off or damaged.`,
      );
    checkLimit("binaryBytes", end);
    if (this.size !== undefined && end > this.size) throw cutOff(this.size);
    const out = new Uint8Array(length);
    while (this.position < end) {
      const at = length - (end - this.position);
      const chunk = await this.next(length - at);
      if (!chunk) throw cutOff(this.position);
      out.set(chunk, at);
    }
    return out;
  }

  async rest(): Promise<Bytes> {
    if (this.size !== undefined) return this.take(this.size - this.position, "the file");
    const chunks: Uint8Array[] = [];
    for (let chunk = await this.next(); chunk; chunk = await this.next()) {
      checkLimit("binaryBytes", this.position);
      chunks.push(chunk);
    }
    return join(chunks);
  }

  /** Makes sure that nothing follows, which also has a compressed stream compare its checksum. */
  async expectEnd(): Promise<void> {
    if ((await this.peek(1)).length === 0) return;
    throw new InputError(
      `it goes on past byte ${this.position}, where its header says it ends. It is damaged.`,
    );
  }

  /** This stream, decompressed if it is gzip. */
  async unzipped(): Promise<ByteStream> {
    const [a, b] = await this.peek(2);
    return a === 0x1f && b === 0x8b ? this.inflated("gzip") : this;
  }

  /** The rest of this stream, decompressed. */
  inflated(format: "gzip" | "deflate"): ByteStream {
    return new ByteStream(inflate(this, format));
  }
}

export function join(chunks: readonly Uint8Array[], most = Infinity): Bytes {
  const length = Math.min(
    most,
    chunks.reduce((sum, chunk) => sum + chunk.length, 0),
  );
  const out = new Uint8Array(length);
  let at = 0;
  for (const chunk of chunks) {
    if (at >= length) break;
    out.set(chunk.subarray(0, length - at), at);
    at += chunk.length;
  }
  return out;
}

async function* inflate(source: ByteStream, format: "gzip" | "deflate"): AsyncGenerator<Uint8Array> {
  const start = source.position;
  let failure: unknown;
  const next = () =>
    source.next(COMPRESSED_CHUNK_BYTES).catch((error: unknown) => {
      failure = error;
      throw error;
    });
  const chunks =
    format === "deflate" || (await readsMembers()) ? inflateNatively(next, format) : gunzipMembers(next);
  let produced = 0;
  try {
    for await (const chunk of chunks) {
      produced += chunk.length;
      // A MAT file's variables declare their sizes, and are held to those.
      if (format === "gzip") checkPacking(source.position - start, produced);
      yield chunk;
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw (
      failure ??
      new InputError(`its compressed data is cut off or damaged after ${produced} bytes of content.`)
    );
  }
}

/** Whether this platform's own decoder, which is the faster, reads a gzip of two members. */
async function readsMembers(): Promise<boolean> {
  const empty = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  const reader = new Blob([join([empty, empty])])
    .stream()
    .pipeThrough(new DecompressionStream("gzip"))
    .getReader();
  return reader.read().then(
    () => true,
    () => false,
  );
}

async function* inflateNatively(
  next: () => Promise<Uint8Array | undefined>,
  format: "gzip" | "deflate",
): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream(format);
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const feed = async () => {
    for (let chunk = await next(); chunk; chunk = await next()) await writer.write(chunk as Bytes);
    await writer.close();
  };
  // Every failure reaches the reading side, so the feeding side has nothing to report.
  void feed().catch(() => writer.abort().catch(() => undefined));
  for (let step = await reader.read(); !step.done; step = await reader.read()) yield step.value;
}

export async function* blobChunks(blob: Blob, onChunk: (bytes: number) => void): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < blob.size; at += CHUNK_BYTES) {
    const buffer = await blob
      .slice(at, at + CHUNK_BYTES)
      .arrayBuffer()
      .catch(() => {
        throw new InputError("it cannot be read; it may have been moved or changed. Open it again.");
      });
    await nextTask();
    onChunk(buffer.byteLength);
    yield new Uint8Array(buffer);
  }
}

/** Bytes as one character each, for signatures and headers. */
export function ascii(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
