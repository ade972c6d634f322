import { ascii } from "../../../data/readers/bytes.ts";
import { InputError } from "../../../engine/errors.ts";
import { checkSize, cutOff, greyFrom, luma, type Grey } from "./grey.ts";

const LONGEST_HEADER = 4096;

/** PGM (P2, P5) and PPM (P3, P6): width, height and the value of white, then the pixels as text or as bytes. */
export function decodeNetpbm(bytes: Uint8Array): Grey {
  // Comments are blanked, not removed, so that the header keeps its length.
  const head = ascii(bytes.subarray(0, LONGEST_HEADER)).replace(/#[^\r\n]*/g, (comment) =>
    " ".repeat(comment.length),
  );
  const header = /^P([2356])\s+(\d+)\s+(\d+)\s+(\d+)\s/.exec(head);
  const [type, width, height, white] = header?.slice(1).map(Number) ?? [];
  if (!header || white < 1 || white > 0xffff) throw new InputError("its header is damaged");
  checkSize({ height, width });
  const channels = type % 3 === 0 ? 3 : 1;
  const length = height * width * channels;
  const body = bytes.subarray(header[0].length);
  if (body.length < length * (type > 3 && white > 255 ? 2 : 1)) throw cutOff();

  const written = type <= 3 ? writtenValues(body, length) : undefined;
  const value = (at: number) =>
    written ? written[at] : white > 255 ? 256 * body[2 * at] + body[2 * at + 1] : body[at];
  const grey = greyFrom({ height, width }, (line, column) => {
    const at = (line * width + column) * channels;
    return (
      (255 / white) *
      Math.min(white, channels === 1 ? value(at) : luma(value(at), value(at + 1), value(at + 2)))
    );
  });
  return { ...grey, deep: white > 255 };
}

function writtenValues(text: Uint8Array, length: number): Uint16Array {
  const values = new Uint16Array(length);
  let [taken, digits] = [0, 0];
  for (let at = 0; at <= text.length && taken < length; at++) {
    const digit = text[at] - 48;
    if (digit >= 0 && digit <= 9) {
      values[taken] = 10 * values[taken] + digit;
      digits++;
    } else if (text[at] > 32) throw new InputError("its pixels are damaged");
    else if (digits > 0) [taken, digits] = [taken + 1, 0];
  }
  if (taken < length) throw cutOff();
  return values;
}
