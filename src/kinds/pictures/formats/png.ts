import { decode } from "fast-png";
import { Unzlib } from "fflate";
import { ascii, viewOf } from "../../../data/readers/bytes.ts";
import { InputError } from "../../../engine/errors.ts";
import { checkSize, cutOff, greyFrom, luma, packedValue, type Grey } from "./grey.ts";

const SIGNATURE_BYTES = 8;
/** Deflate packs a thousandfold at most, so less than this can never fill the memory. */
const HARMLESS_BYTES = 2 ** 16;

/** What is transparent is laid on white. */
export function decodePng(bytes: Uint8Array): Grey {
  const view = viewOf(bytes);
  const size = { width: view.getUint32(16), height: view.getUint32(20) };
  checkSize(size);
  if (bytes[24] < 8 && bytes[28] === 1)
    throw new InputError("an interlaced PNG of fewer than 8 bits is not read");
  const { data, depth, channels, palette } = decode(essentials(bytes, (8 * size.width + 8) * size.height), {
    checkCrc: true,
  });

  const onWhite = (grey: number, opacity: number) => 255 + (grey - 255) * opacity;
  const greys =
    bytes[25] === 3 &&
    palette?.map(([red, green, blue, alpha = 255]) => onWhite(luma(red, green, blue), alpha / 255));
  const white = 2 ** depth - 1;
  const stride = Math.ceil((size.width * depth) / 8);
  const grey = greyFrom(size, (line, column) => {
    const at = (line * size.width + column) * channels;
    const first = depth < 8 ? packedValue(data, line * stride, column, depth) : data[at];
    if (greys) return greys[first] ?? 0;
    const value = (255 / white) * (channels < 3 ? first : luma(first, data[at + 1], data[at + 2]));
    return channels % 2 === 0 ? onWhite(value, data[at + channels - 1] / white) : value;
  });
  return { ...grey, deep: depth > 8 };
}

/** The file without its optional chunks, once its pixels are known to unpack to `most` bytes at most. */
function essentials(bytes: Uint8Array, most: number): Uint8Array {
  const kept = new Uint8Array(bytes.length);
  kept.set(bytes.subarray(0, SIGNATURE_BYTES));
  let [length, unpacked] = [SIGNATURE_BYTES, 0];
  const measure = new Unzlib((piece) => (unpacked += piece.length));
  for (let at = SIGNATURE_BYTES, name = ""; name !== "IEND";) {
    const end = at + 8 > bytes.length ? Infinity : at + 12 + viewOf(bytes).getUint32(at);
    if (end > bytes.length) throw cutOff();
    name = ascii(bytes.subarray(at + 4, at + 8));
    if ((name === "IHDR") !== (at === SIGNATURE_BYTES)) throw new InputError("its header is damaged");
    for (
      let from = at + 8;
      name === "IDAT" && bytes.length > HARMLESS_BYTES && from < end - 4;
      from += HARMLESS_BYTES
    ) {
      measure.push(bytes.subarray(from, Math.min(from + HARMLESS_BYTES, end - 4)));
      if (unpacked > most) throw new InputError("it holds more pixels than its header says");
    }
    if (["IHDR", "PLTE", "tRNS", "IDAT", "IEND"].includes(name)) {
      kept.set(bytes.subarray(at, end), length);
      length += end - at;
    }
    at = end;
  }
  return kept.slice(0, length);
}
