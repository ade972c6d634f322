import { Gunzip } from "fflate";

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** The CRC-32 of gzip and zip, continued from that of the bytes before. */
export function crc32(data: Uint8Array, before = 0): number {
  let crc = ~before;
  for (let i = 0; i < data.length; i++) crc = CRC_TABLE[(crc ^ data[i]) & 255] ^ (crc >>> 8);
  return ~crc;
}

/**
 * Gzip of any number of members, as bgzip and `cat` make it. A browser's own decoder stops at the second. fflate reads
 * on, but compares no checksums, so each member's must be found among the bytes that were just taken.
 */
export async function* gunzipMembers(
  next: () => Promise<Uint8Array | undefined>,
): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  let recent: Uint8Array = new Uint8Array(0);
  let [crc, length] = [0, 0];
  const endMember = () => {
    const view = new DataView(recent.buffer);
    let at = recent.length - 8;
    while (at >= 0 && (view.getInt32(at, true) !== crc || view.getInt32(at + 4, true) !== length)) at--;
    if (at < 0) throw new Error("a member does not match its checksum");
    [crc, length] = [0, 0];
  };
  const decoder = new Gunzip((data) => {
    [crc, length] = [crc32(data, crc), (length + data.length) | 0];
    ready.push(data);
  });
  decoder.onmember = endMember;
  for (let chunk = await next(); chunk; chunk = await next()) {
    // A trailer and the next member's header may lie across two chunks.
    const tail = recent.subarray(-4096);
    recent = new Uint8Array(tail.length + chunk.length);
    recent.set(tail);
    recent.set(chunk, tail.length);
    decoder.push(chunk);
    yield* ready.splice(0);
  }
  decoder.push(new Uint8Array(0), true);
  endMember();
  yield* ready;
}
