import { unzlibSync } from "fflate";
import { isNumberType, toNumbers } from "../../../data/readers/numbers.ts";
import { InputError } from "../../../engine/errors.ts";
import { checkSize, cutOff, luma, packedValue, turned, type Grey } from "./grey.ts";
import { firstDirectory, TAGS } from "./tiff-directory.ts";

type Unpack = (coded: Uint8Array, out: Uint8Array) => number;

const inflate: Unpack = (coded, out) => unzlibSync(coded, { out }).length;
/** By TIFF's number for the compression. Each fills `out` and returns how many bytes it had for it. */
const UNPACK: Record<number, Unpack | undefined> = {
  1: (coded, out) => (out.set(coded.subarray(0, out.length)), coded.length),
  5: unpackLzw,
  8: inflate,
  32773: unpackBits,
  32946: inflate,
};
const [WHITE_IS_ZERO, RGB, PALETTE] = [0, 2, 3];
const [DIFFERENCES, FLOATS] = [2, 3];

/** The first picture of a TIFF 6.0 file, in strips or tiles. Floats are taken to run from 0 to 1. */
export function decodeTiff(bytes: Uint8Array): Grey {
  const { values, littleEndian, more } = firstDirectory(bytes);
  const tag = (name: keyof typeof TAGS, usual = 1) => values(TAGS[name])[0] ?? usual;
  const [height, width, bits, channels, photometric] = [
    tag("height", 0),
    tag("width", 0),
    tag("bits"),
    tag("channels"),
    tag("photometric"),
  ];
  checkSize({ height, width });
  const unpack = UNPACK[tag("compression")];
  const type = `${" uif"[tag("format")]}${Math.ceil(bits / 8)}`;
  const usual =
    [1, 2, 4, 8, 16, 32].includes(bits) &&
    photometric <= PALETTE &&
    (photometric === RGB ? channels === 3 || channels === 4 : channels === 1 || channels === 2) &&
    (channels === 1 || tag("planar") === 1) &&
    tag("predictor") <= (bits < 8 || tag("format") === FLOATS ? 1 : DIFFERENCES) &&
    tag("fillOrder") === 1;
  if (!unpack || !usual || !isNumberType(type)) throw new InputError("this kind of TIFF is not read");

  const tiled = tag("tileWidth", 0) > 0;
  const piece = {
    width: tag("tileWidth", width),
    height: tiled ? tag("tileHeight") : Math.min(tag("rowsPerStrip", height), height),
  };
  checkSize(piece);
  const [offsets, lengths] = (
    tiled ? [TAGS.tileOffsets, TAGS.tileBytes] : [TAGS.stripOffsets, TAGS.stripBytes]
  ).map(values);
  const [across, down] = [Math.ceil(width / piece.width), Math.ceil(height / piece.height)];
  checkSize({ height: down * piece.height, width: across * piece.width });
  if (Math.min(offsets.length, lengths.length) < across * down) throw cutOff();

  const white = tag("format") === FLOATS ? 1 : 2 ** bits - 1;
  const palette = values(TAGS.palette);
  const stride = Math.ceil((piece.width * channels * bits) / 8);
  const pixels = new Float32Array(height * width);
  for (let index = 0; index < across * down; index++) {
    const [top, left] = [Math.floor(index / across) * piece.height, (index % across) * piece.width];
    const lines = Math.min(piece.height, height - top);
    const raw = new Uint8Array((tiled ? piece.height : lines) * stride);
    if (unpack(bytes.subarray(offsets[index], offsets[index] + lengths[index]), raw) < lines * stride)
      throw cutOff();
    const numbers = toNumbers(raw, type, littleEndian);
    for (let line = 0; line < lines; line++) {
      const start = line * piece.width * channels;
      if (tag("predictor") === DIFFERENCES)
        for (let at = start + channels; at < start + piece.width * channels; at++)
          numbers[at] += numbers[at - channels];
      const value = (i: number) => (bits < 8 ? packedValue(raw, line * stride, i, bits) : numbers[start + i]);
      for (let column = 0; column < Math.min(piece.width, width - left); column++) {
        const first = value(column * channels);
        const grey =
          photometric === PALETTE
            ? luma(palette[first], palette[first + white + 1], palette[first + 2 * (white + 1)]) / 0xffff
            : (photometric === RGB
                ? luma(first, value(column * channels + 1), value(column * channels + 2))
                : first) / white;
        const shown = 255 * (photometric === WHITE_IS_ZERO ? 1 - grey : grey);
        pixels[(top + line) * width + left + column] = Math.abs(shown) < 1e30 ? shown : 0;
      }
    }
  }
  return turned({ height, width, pixels, deep: bits > 8, more }, tag("orientation"));
}

/** A count below 128 is followed by so many plain bytes and one more; above, by one byte to repeat. */
function unpackBits(coded: Uint8Array, out: Uint8Array): number {
  let length = 0;
  for (let at = 0; at + 1 < coded.length && length < out.length;) {
    const header = coded[at++];
    if (header < 128)
      for (const end = Math.min(at + header + 1, coded.length); at < end;) out[length++] = coded[at++];
    else if (header > 128) out.fill(coded[at++], length, (length += 257 - header));
  }
  return length;
}

/** TIFF 6.0, section 13. Each entry of the table is a stretch of the output so far. */
function unpackLzw(coded: Uint8Array, out: Uint8Array): number {
  const [CLEAR, END, FIRST, MOST] = [256, 257, 258, 4096];
  const [starts, lengths] = [new Uint32Array(MOST), new Uint16Array(MOST)];
  let [length, next, bit] = [0, FIRST, 0];
  while (length < out.length) {
    const width = Math.min(12, 32 - Math.clz32(next));
    if (bit + width > 8 * coded.length) break;
    const at = Math.floor(bit / 8);
    const code =
      (((coded[at] << 16) | (coded[at + 1] << 8) | coded[at + 2]) >> (24 - width - (bit % 8))) &
      ((1 << width) - 1);
    bit += width;
    if (code === END || code >= next) break;
    if (code === CLEAR) {
      next = FIRST;
      continue;
    }
    const start = length;
    if (code < CLEAR) out[length++] = code;
    else for (let i = 0; i < lengths[code]; i++) out[length++] = out[starts[code] + i];
    // The entry is this stretch and the byte that will follow it.
    if (next < MOST) [starts[next], lengths[next++]] = [start, length - start + 1];
  }
  return length;
}
