import { viewOf } from "../../../data/readers/bytes.ts";
import { cutOff } from "./grey.ts";

/** TIFF 6.0, appendix A. */
// prettier-ignore
export const TAGS = {
  width: 256, height: 257, bits: 258, compression: 259, photometric: 262, fillOrder: 266, stripOffsets: 273,
  orientation: 274, channels: 277, rowsPerStrip: 278, stripBytes: 279, planar: 284, predictor: 317, palette: 320,
  tileWidth: 322, tileHeight: 323, tileOffsets: 324, tileBytes: 325, format: 339,
} as const;

const ENTRY_BYTES = 12;
/** By a field's type: BYTE, SHORT and LONG. */
const WIDTHS: Record<number, number | undefined> = { 1: 1, 3: 2, 4: 4 };

export interface Directory {
  littleEndian: boolean;
  /** Whether another picture follows. */
  more: boolean;
  /** Empty where the tag is absent. */
  values(tag: number): number[];
}

export function firstDirectory(bytes: Uint8Array): Directory {
  const view = viewOf(bytes);
  const littleEndian = bytes[0] === 0x49;
  const number = (at: number, width: number) =>
    width === 1
      ? bytes[at]
      : width === 2
        ? view.getUint16(at, littleEndian)
        : view.getUint32(at, littleEndian);
  const start = number(4, 4);
  const entries = Array.from({ length: number(start, 2) }, (_, i) => start + 2 + i * ENTRY_BYTES);
  return {
    littleEndian,
    more: number(start + 2 + entries.length * ENTRY_BYTES, 4) !== 0,
    values(tag) {
      const entry = entries.find((at) => number(at, 2) === tag);
      const width = entry && WIDTHS[number(entry + 2, 2)];
      if (!width) return [];
      const length = number(entry + 4, 4);
      const first = length * width <= 4 ? entry + 8 : number(entry + 8, 4);
      if (first + length * width > bytes.length) throw cutOff();
      return Array.from({ length }, (_, i) => number(first + i * width, width));
    },
  };
}
