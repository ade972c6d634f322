import { interpolateRgb, quantize, rgb } from "d3";
import { GREY_LEVELS, type Pictures } from "../../session/snapshot.ts";
import type { Box, CellsMark } from "../figure.ts";

export const INDIRECT_NOTE = "Atoms are not pixels here: each is pictured by its nearest samples.";

/** The level after the greys is left blank. */
const GREYS = [
  ...quantize(interpolateRgb("#000", "#fff"), GREY_LEVELS).map((grey) => rgb(grey).formatHex()),
  null,
];

export function pixelsOf({ height, width, levels }: Pictures, picture: number): Uint8Array {
  return levels.subarray(picture * height * width, (picture + 1) * height * width);
}

/** Some of the pictures as one mark: rows of `columns`, each picture followed by `gap` blank pixels. */
export function mosaic(
  pictures: Pictures,
  order: ArrayLike<number>,
  columns: number,
  gap: number,
  box: Box,
): CellsMark {
  const { height, width } = pictures;
  const [rows, cols] = [Math.ceil(order.length / columns) * (height + gap), columns * (width + gap)];
  const levels = new Uint8Array(rows * cols).fill(GREY_LEVELS);
  for (let place = 0; place < order.length; place++) {
    const pixels = pixelsOf(pictures, order[place]);
    const corner = Math.floor(place / columns) * (height + gap) * cols + (place % columns) * (width + gap);
    for (let i = 0; i < height; i++)
      levels.set(pixels.subarray(i * width, (i + 1) * width), corner + i * cols);
  }
  return { kind: "cells", name: "pictures", ...box, rows, cols, levels, colors: GREYS };
}
