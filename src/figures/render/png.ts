import { InputError } from "../../engine/errors.ts";
import { paintMarks } from "./canvas.ts";
import type { Page } from "./page.ts";

/** Past these, browsers give an empty picture. */
const MOST = { side: 16_384, pixels: 1e8 };
/** The signature and the header chunk. */
const HEADER_BYTES = 33;

export function pixelSize({ width, height, millimetres = 25.4 / 96 }: Page, dpi: number): [number, number] {
  return [Math.round((width * millimetres * dpi) / 25.4), Math.round((height * millimetres * dpi) / 25.4)];
}

/** A PNG that knows its resolution, so that it is placed at its true size. */
export async function pageToPng(page: Page, dpi: number): Promise<Blob> {
  const [width, height] = pixelSize(page, dpi);
  if (Math.max(width, height) > MOST.side || width * height > MOST.pixels)
    throw new InputError(
      `${width} × ${height} pixels are more than a browser can draw. Choose fewer dots an inch.`,
    );
  const canvas = new OffscreenCanvas(width, height);
  paintPage(canvas, page);
  const png = await canvas.convertToBlob();
  return new Blob([png.slice(0, HEADER_BYTES), resolutionChunk(dpi), png.slice(HEADER_BYTES)], {
    type: png.type,
  });
}

function paintPage(canvas: OffscreenCanvas, { width, height, background, marks, font }: Page): void {
  const context = canvas.getContext("2d")!;
  context.scale(canvas.width / width, canvas.height / height);
  paintMarks(context, [{ kind: "rect", x: 0, y: 0, width, height, fill: background }, ...marks], font);
}

/** PNG's pHYs chunk: pixels a metre, across and down. */
export function resolutionChunk(dpi: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(21);
  const view = new DataView(bytes.buffer);
  view.setUint32(0, 9);
  bytes.set(new TextEncoder().encode("pHYs"), 4);
  for (const at of [8, 12]) view.setUint32(at, Math.round(dpi / 0.0254));
  bytes[16] = 1;
  let crc = ~0;
  for (const byte of bytes.subarray(4, 17)) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  view.setInt32(17, ~crc);
  return bytes;
}
