import { checkLimit } from "../../data/limits.ts";
import { bytesOf, toNumbers, type NumberType } from "../../data/readers/numbers.ts";
import type { Variable } from "../../data/readers/variable.ts";
import { count, grouped, quote } from "../../data/wording.ts";
import { InputError } from "../../engine/errors.ts";
import type { Member } from "../member.ts";

// ENVI: a text header of "name = value" fields, beside a file of bare numbers.

const TYPES: Record<string, NumberType | undefined> = {
  1: "u1",
  2: "i2",
  3: "i4",
  4: "f4",
  5: "f8",
  12: "u2",
  13: "u4",
  14: "i8",
  15: "u8",
};
const LONGEST_HEADER = 2 ** 20;

export async function readEnvi(header: Member, body: Member): Promise<Variable> {
  if (header.size > LONGEST_HEADER)
    throw new InputError("its ENVI header is longer than 1 MB. It is damaged.");
  const fields = fieldsOf(new TextDecoder().decode(await header.bytes()));
  const whole = (name: string, least: number, usual?: string) => {
    const value = Number(fields.get(name) ?? usual);
    if (Number.isSafeInteger(value) && value >= least) return value;
    throw new InputError(`its ENVI header needs ${quote(name)} to be a whole number from ${least} up.`);
  };
  const [height, width, bands] = [whole("lines", 1), whole("samples", 1), whole("bands", 1)];
  const type = TYPES[whole("data type", 1)];
  if (!type)
    throw new InputError(
      `its ENVI data type ${fields.get("data type")} is not read. Save it as integers or floats.`,
    );
  const strides = new Map([
    ["bsq", [width, 1, height * width]],
    ["bil", [width * bands, 1, width]],
    ["bip", [width * bands, bands, 1]],
  ]).get(fields.get("interleave")?.toLowerCase() ?? (bands === 1 ? "bsq" : ""));
  if (!strides) throw new InputError('its ENVI header needs "interleave" to be bsq, bil or bip.');
  checkLimit("values", height * width * bands);
  const [offset, length] = [whole("header offset", 0, "0"), height * width * bands * bytesOf(type)];
  if (offset + length !== body.size) {
    throw new InputError(
      `its file of numbers has ${count(body.size, "byte")}, but its ENVI header describes ${grouped(offset + length)}. It is cut off or compressed, or the header is another file's.`,
    );
  }
  const data = toNumbers((await body.bytes()).subarray(offset), type, whole("byte order", 0, "0") === 0);
  const array = { kind: "dense", name: "", data } as const;
  const listed = (name: string) =>
    fields
      .get(name)
      ?.split(",")
      .map((item) => item.trim());
  if (bands === 1)
    return {
      ...array,
      shape: [height, width],
      strides: strides.slice(0, 2),
      classNames: listed("class names"),
    };

  const values = listed("wavelength")?.map(Number);
  const known = values?.length === bands && values.every(Number.isFinite);
  return {
    ...array,
    holds: "scene",
    shape: [height, width, bands],
    strides,
    wavelengths: known ? { values, unit: unitOf(fields.get("wavelength units") ?? "") } : undefined,
    noData: fields.has("data ignore value")
      ? toType(Number(fields.get("data ignore value")), type)
      : undefined,
  };
}

/** A value in braces may run over several lines. */
function fieldsOf(text: string): Map<string, string> {
  const fields = text.matchAll(/^([^=;\r\n]{1,80})=[ \t]*(?:\{([^{}]*)\}|([^\r\n]*))/gm);
  return new Map(
    Array.from(fields, ([, name, braced, plain]) => [name.trim().toLowerCase(), (braced ?? plain).trim()]),
  );
}

function unitOf(name: string): string {
  return /^(?:nano|nm)/i.test(name) ? "nm" : /^(?:micro|um)/i.test(name) ? "µm" : "";
}

function toType(value: number, type: NumberType): number {
  return type === "f4" ? Math.fround(value) : value;
}
