import type { Grey } from "./formats/grey.ts";

export type Decoder = (bytes: Uint8Array) => Grey;

/** Picture formats by their first bytes. The page and the shell use these same decoders, so they get the same pixels. */
const FORMATS: readonly [isFormat: (start: string) => boolean, load: () => Promise<Decoder>][] = [
  [(start) => start.startsWith("\x89PNG"), async () => (await import("./formats/png.ts")).decodePng],
  [(start) => start.startsWith("\xff\xd8\xff"), async () => (await import("./formats/jpeg.ts")).decodeJpeg],
  [
    (start) => /^P[2356]\s+(?:#|\d+\s+\d+\s)/.test(start),
    async () => (await import("./formats/netpbm.ts")).decodeNetpbm,
  ],
  [
    (start) => start.startsWith("BM") && start.startsWith("\0\0\0", 15),
    async () => (await import("./formats/bmp.ts")).decodeBmp,
  ],
  [
    (start) => start.startsWith("II*\0") || start.startsWith("MM\0*"),
    async () => (await import("./formats/tiff.ts")).decodeTiff,
  ],
];

export function pictureFormat(start: string): (() => Promise<Decoder>) | undefined {
  return FORMATS.find(([isFormat]) => isFormat(start))?.[1];
}
