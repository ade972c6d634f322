import { viewOf } from "./bytes.ts";

const MAGIC = 0x184d2204;
const [HAS_DICTIONARY, HAS_SIZE, HAS_BLOCK_CHECKSUMS] = [1, 8, 16];
const SHORTEST_MATCH = 4;

/**
 * One frame of LZ4's frame format, which Feather uses by default. Its blocks may refer back to earlier ones, which the
 * Parquet library's decoder of single blocks cannot follow.
 */
export function decompressLz4Frame(input: Uint8Array, output: Uint8Array): Uint8Array {
  const view = viewOf(input);
  if (view.getUint32(0, true) !== MAGIC) throw new Error("not an LZ4 frame");
  const flags = input[4];
  let at = 7 + (flags & HAS_SIZE ? 8 : 0) + (flags & HAS_DICTIONARY ? 4 : 0);
  let filled = 0;
  for (let word = view.getInt32(at, true); word !== 0; word = view.getInt32(at, true)) {
    const block = input.subarray(at + 4, at + 4 + (word & 0x7fffffff));
    // The highest bit marks a block that is stored as it is.
    if (word < 0) output.set(block, filled);
    filled = word < 0 ? filled + block.length : decompressBlock(block, output, filled);
    at += 4 + block.length + (flags & HAS_BLOCK_CHECKSUMS ? 4 : 0);
  }
  if (filled !== output.length) throw new Error("the LZ4 frame is short");
  return output;
}

/** Returns how far `output` is filled. */
function decompressBlock(block: Uint8Array, output: Uint8Array, from: number): number {
  let [at, filled] = [0, from];
  const extended = (short: number) => {
    let length = short;
    for (let more = short === 15; more; more = block[at++] === 255) length += block[at] ?? 0;
    return length;
  };
  while (at < block.length) {
    const token = block[at++];
    const literals = extended(token >> 4);
    output.set(block.subarray(at, (at += literals)), filled);
    filled += literals;
    if (at >= block.length) break;
    const back = block[at++] | (block[at++] << 8);
    const end = filled + extended(token & 15) + SHORTEST_MATCH;
    if (back === 0 || back > filled || end > output.length) throw new Error("an LZ4 match is out of range");
    for (; filled < end; filled++) output[filled] = output[filled - back];
  }
  return filled;
}
