import { viewOf } from "../../../data/readers/bytes.ts";
import type { Size } from "../../../engine/declaration.ts";
import { InputError } from "../../../engine/errors.ts";
import { checkSize, cutOff, greyFrom, luma, packedValue, type Grey } from "./grey.ts";

const FILE_HEADER = 14;
const [PLAIN, RUN_LENGTHS, BIT_FIELDS] = [0, 1, 3];

/** Windows bitmaps: lines padded to four bytes, from the bottom up unless the height is negative. */
export function decodeBmp(bytes: Uint8Array): Grey {
  const view = viewOf(bytes);
  const word = (at: number) => view.getInt32(at, true);
  const [start, header, width, signedHeight, compression] = [10, 14, 18, 22, 30].map(word);
  const bits = view.getUint16(28, true);
  const size = { height: Math.abs(signedHeight), width };
  const known =
    compression === PLAIN
      ? [1, 4, 8, 16, 24, 32]
      : compression === BIT_FIELDS
        ? [16, 32]
        : compression === RUN_LENGTHS
          ? [8]
          : [];
  if (header < 40 || start < FILE_HEADER + header || !known.includes(bits))
    throw new InputError("this kind of BMP is not read");
  checkSize(size);

  const runs = compression === RUN_LENGTHS;
  const stride = runs ? width : 4 * Math.ceil((width * bits) / 32);
  const body = runs ? expandRuns(bytes.subarray(start), size) : bytes.subarray(start);
  if (body.length < stride * size.height) throw cutOff();
  const lineAt = (line: number) => stride * (signedHeight < 0 ? line : size.height - 1 - line);

  if (bits <= 8) {
    const palette = Float32Array.from({ length: 1 << bits }, (_, index) => {
      const at = FILE_HEADER + header + 4 * index;
      return at < start ? luma(bytes[at + 2], bytes[at + 1], bytes[at]) : 0;
    });
    return greyFrom(size, (line, column) => palette[packedValue(body, lineAt(line), column, bits)]);
  }
  const masks =
    compression === BIT_FIELDS
      ? [54, 58, 62].map(word)
      : bits === 16
        ? [0x7c00, 0x3e0, 0x1f]
        : [0xff0000, 0xff00, 0xff];
  const [red, green, blue] = masks.map(
    (mask) => (value: number) => (255 * ((value & mask) >>> 0)) / (mask >>> 0 || 1),
  );
  return greyFrom(size, (line, column) => {
    let value = 0;
    for (let i = 0; i < bits / 8; i++) value |= body[lineAt(line) + (column * bits) / 8 + i] << (8 * i);
    return luma(red(value), green(value), blue(value));
  });
}

/** Pairs of a count and a value. A count of 0 escapes: end of line, end of picture, a jump, or so many plain bytes. */
function expandRuns(coded: Uint8Array, { height, width }: Size): Uint8Array {
  const out = new Uint8Array(height * width);
  let [line, column] = [0, 0];
  for (let at = 0; at + 1 < coded.length;) {
    const [repeats, value] = [coded[at++], coded[at++]];
    const rest = out.subarray(line * width + column, (line + 1) * width);
    if (repeats > 0) {
      rest.fill(value, 0, repeats);
      column += repeats;
    } else if (value === 0) [line, column] = [line + 1, 0];
    else if (value === 1) return out;
    else if (value === 2) [column, line] = [column + coded[at++], line + coded[at++]];
    else {
      rest.set(coded.subarray(at, at + Math.min(value, rest.length)));
      column += value;
      at += value + (value % 2);
    }
  }
  throw cutOff();
}
