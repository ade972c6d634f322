import jpeg from "jpeg-js";
import { LIMITS } from "../../../data/limits.ts";
import { checkSize, greyFrom, luma, turned, type Grey } from "./grey.ts";
import { firstDirectory, TAGS } from "./tiff-directory.ts";

export function decodeJpeg(bytes: Uint8Array): Grey {
  const decoded = jpeg.decode(bytes, {
    useTArray: true,
    maxResolutionInMP: LIMITS.picturePixels / 1e6,
    maxMemoryUsageInMB: 1024,
  });
  const { width, data, exifBuffer } = decoded as typeof decoded & { exifBuffer?: Uint8Array };
  checkSize(decoded);
  const grey = greyFrom(decoded, (line, column) => {
    const at = 4 * (line * width + column);
    return luma(data[at], data[at + 1], data[at + 2]);
  });
  return turned(grey, exifBuffer ? orientationIn(exifBuffer) : 1);
}

/** Exif is a TIFF directory after a byte of padding. A damaged one does not spoil the picture. */
function orientationIn(exif: Uint8Array): number {
  try {
    return firstDirectory(exif.subarray(1)).values(TAGS.orientation)[0];
  } catch {
    return 1;
  }
}
