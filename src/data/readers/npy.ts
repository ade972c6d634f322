import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import { quote } from "../wording.ts";
import { ascii, viewOf, type ByteStream } from "./bytes.ts";
import { bytesOf, isNumberType, toNumbers } from "./numbers.ts";
import { dense, sizeOf, text, unreadable, type Reader, type Variable } from "./variable.ts";

const LONGEST_HEADER = 2 ** 20;

export const readNpy: Reader = async (bytes) => [await readArray(bytes, "")];

/** NumPy's format: a signature, a Python dictionary that describes the array, then its bytes. */
export async function readArray(bytes: ByteStream, name: string): Promise<Variable> {
  const version = (await bytes.take(8, "the header"))[6];
  const field = viewOf(await bytes.take(version === 1 ? 2 : 4, "the header"));
  const length = version === 1 ? field.getUint16(0, true) : field.getUint32(0, true);
  const header = length > LONGEST_HEADER ? "" : ascii(await bytes.take(length, "the header"));

  if (/'descr': *\[/.test(header)) {
    return unreadable(
      name,
      "holds records; save plain numbers, from numpy.lib.recfunctions.structured_to_unstructured",
    );
  }
  const type = /'descr': *'([<>|=])(\w)(\d*)/.exec(header);
  const order = /'fortran_order': *(True|False)/.exec(header);
  const lengths = /'shape': *\(([\dL, ]{0,400})\)/.exec(header);
  if (!type || !order || !lengths) throw new InputError("the array's header, from byte 8, is damaged.");
  const shape = (lengths[1].match(/\d+/g) ?? []).map(Number);
  const [, endian, kind, width] = type;
  const size = sizeOf(shape);
  checkLimit("values", size);

  if (kind === "O") {
    return unreadable(
      name,
      "holds pickled Python objects; save it again after .astype(float), or .astype(str) for labels",
    );
  }
  if ((kind === "U" || kind === "S") && Number(width) > 0) {
    checkLimit("samples", size);
    if (size !== Math.max(1, ...shape)) return unreadable(name, "is a table of text; save it as CSV");
    const step = Number(width) * (kind === "U" ? 4 : 1);
    const data = await bytes.take(size * step, "the array");
    const cell = (i: number) => data.subarray(i * step, (i + 1) * step);
    const utf8 = new TextDecoder();
    const decode = (item: Uint8Array) =>
      kind === "S" ? utf8.decode(item) : fromCodes(toNumbers(item, "u4", endian !== ">"));
    return text(
      name,
      Array.from({ length: size }, (_, i) => decode(cell(i)).split("\0", 1)[0]),
    );
  }
  const numberType = kind === "b" ? "u1" : kind + width;
  if (!isNumberType(numberType))
    return unreadable(name, `has the type ${quote(kind + width)}; save it as float`);
  const data = await bytes.take(size * bytesOf(numberType), "the array");
  await bytes.expectEnd();
  return dense(name, shape, toNumbers(data, numberType, endian !== ">"), order[1] === "True" ? "F" : "C");
}

function fromCodes(codes: ArrayLike<number>): string {
  return Array.from(codes, (code) => String.fromCodePoint(code > 0x10ffff ? 0xfffd : code)).join("");
}
