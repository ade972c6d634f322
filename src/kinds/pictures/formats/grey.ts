import { checkLimit } from "../../../data/limits.ts";
import type { Size } from "../../../engine/declaration.ts";
import { InputError } from "../../../engine/errors.ts";

/** A decoded picture. */
export interface Grey extends Size {
  /** Row by row, from 0 for black to 255 for white. */
  pixels: Float32Array;
  /** Set when the file has more than 8 bits a value, so that rounding would lose some. */
  deep?: boolean;
  /** Set when the file holds more pictures than this first one. */
  more?: boolean;
}

/** ITU-R BT.601. */
export function luma(red: number, green: number, blue: number): number {
  return 0.299 * red + 0.587 * green + 0.114 * blue;
}

/** Call it on a header's word, before any memory is taken. */
export function checkSize({ height, width }: Size): void {
  if (!(height >= 1 && width >= 1)) throw new InputError("its size is damaged");
  checkLimit("picturePixels", height * width);
}

export function greyFrom(size: Size, pixel: (line: number, column: number) => number): Grey {
  const { height, width } = size;
  const pixels = new Float32Array(height * width);
  for (let line = 0, at = 0; line < height; line++)
    for (let column = 0; column < width; column++) pixels[at++] = pixel(line, column);
  return { height, width, pixels };
}

/** Value number `index` of a row that starts at byte `start`, where 1, 2, 4 or 8 bits make a value. */
export function packedValue(bytes: ArrayLike<number>, start: number, index: number, bits: number): number {
  const bit = index * bits;
  return (bytes[start + (bit >> 3)] >> (8 - bits - (bit & 7))) & ((1 << bits) - 1);
}

/** Turns a picture upright by its TIFF or Exif orientation, 1 to 8. */
export function turned(picture: Grey, orientation: number): Grey {
  if (!(orientation >= 2 && orientation <= 8)) return picture;
  const { height, width, pixels } = picture;
  const swap = orientation >= 5;
  const [upsideDown, mirrored] = [
    [3, 4, 6, 7],
    [2, 3, 7, 8],
  ].map((codes) => codes.includes(orientation));
  const upright = greyFrom(swap ? { height: width, width: height } : picture, (line, column) => {
    const [y, x] = swap ? [column, line] : [line, column];
    return pixels[(upsideDown ? height - 1 - y : y) * width + (mirrored ? width - 1 - x : x)];
  });
  return { ...picture, ...upright };
}

export function cutOff(): InputError {
  return new InputError("it is cut off");
}
