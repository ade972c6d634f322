import { viewOf } from "./bytes.ts";

// The Arrow library builds whatever list a file's metadata declares, so one wrong byte can take all the memory. This
// walks the metadata first, after Arrow's Schema.fbs, Message.fbs and File.fbs, and throws where a list cannot fit.

/** By slot: a list of items of so many bytes, a table, or a list of tables. */
type Shape = Record<number, number | { table: () => Shape } | { tables: () => Shape }>;

const PAIRS = { tables: () => ({}) };
const FIELDS = { tables: (): Shape => ({ 5: FIELDS, 6: PAIRS }) };
const SCHEMA: Shape = { 1: FIELDS, 2: PAIRS };
const BATCH: Shape = { 1: 16, 2: 16, 4: 8 };
/** A message's header, by its type. */
const HEADERS: readonly Shape[] = [{}, SCHEMA, { 1: { table: () => BATCH } }, BATCH];
const BLOCK_BYTES = 24;
const FOOTER: Shape = { 1: { table: () => SCHEMA }, 2: BLOCK_BYTES, 3: BLOCK_BYTES, 4: PAIRS };

class FlatBuffer {
  private readonly view: DataView;
  /** Sound metadata holds each list once, so all of them together fit in it. */
  private room: number;

  constructor(bytes: Uint8Array) {
    this.view = viewOf(bytes);
    this.room = bytes.length;
  }

  follow(at: number): number {
    return at + this.view.getInt32(at, true);
  }

  /** Where a table's field is, or 0. */
  slot(table: number, slot: number): number {
    const directory = table - this.view.getInt32(table, true);
    const entry = 4 + 2 * slot;
    const offset =
      entry < this.view.getInt16(directory, true) ? this.view.getInt16(directory + entry, true) : 0;
    return offset && table + offset;
  }

  /** Where each item of a list is. */
  items(at: number, size: number): number[] {
    const start = at && this.follow(at);
    const length = at && this.view.getUint32(start, true);
    if ((this.room -= length * size) < 0) throw new Error("a list is longer than its file");
    return Array.from({ length }, (_, i) => start + 4 + i * size);
  }

  check(table: number, shape: Shape): void {
    for (const [slot, part] of Object.entries(shape)) {
      const at = this.slot(table, Number(slot));
      if (at === 0) continue;
      if (typeof part === "number") this.items(at, part);
      else if ("table" in part) this.check(this.follow(at), part.table());
      else for (const item of this.items(at, 4)) this.check(this.follow(item), part.tables());
    }
  }
}

export function checkArrowLengths(bytes: Uint8Array): void {
  const view = viewOf(bytes);
  if (bytes[0] === 0xff) {
    for (let at = 0; at < bytes.length;) at = checkMessage(bytes, at);
    return;
  }
  const end = bytes.length - 10;
  const start = end - view.getUint32(end, true);
  if (start < 0) throw new Error("the footer is longer than its file");
  const [checked, footer] = [0, 1].map(() => new FlatBuffer(bytes.subarray(start, end)));
  checked.check(checked.follow(0), FOOTER);
  for (const slot of [2, 3])
    for (const block of footer.items(footer.slot(footer.follow(0), slot), BLOCK_BYTES))
      checkMessage(bytes, Number(view.getBigInt64(start + block, true)));
}

/** Returns where the next message starts. */
function checkMessage(bytes: Uint8Array, at: number): number {
  const view = viewOf(bytes);
  const start = at + (view.getInt32(at, true) === -1 ? 8 : 4);
  const length = view.getUint32(start - 4, true);
  if (length === 0) return bytes.length;
  const message = new FlatBuffer(bytes.subarray(start, start + length));
  const root = message.follow(0);
  const [type, body] = [1, 3].map((slot) => message.slot(root, slot));
  message.check(root, { 2: { table: () => HEADERS[bytes[start + type]] ?? {} }, 4: PAIRS });
  return start + length + (body && Number(view.getBigUint64(start + body, true)));
}
