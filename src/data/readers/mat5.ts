import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import type { Numbers } from "../table/grid.ts";
import { ascii, ByteStream, viewOf } from "./bytes.ts";
import { cellArray, charArray, DEEPEST, objectArray, sparseArray } from "./matlab.ts";
import { toNumbers, type NumberType } from "./numbers.ts";
import { dense, sizeOf, unreadable, type Reader, type Variable } from "./variable.ts";

// Data types and array classes, from MathWorks' "MAT-File Format", tables 1-1 and 1-3.
// prettier-ignore
const NUMBER_TYPES: Record<number, NumberType> = {
  1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8", 17: "u2", 18: "u4",
};
const [MATRIX, COMPRESSED, UTF8] = [14, 15, 16];
const [CELL, STRUCT, CHAR, SPARSE, DOUBLE, UINT64, OPAQUE] = [1, 2, 4, 5, 6, 15, 17];
const [LOGICAL_FLAG, COMPLEX_FLAG] = [0x200, 0x800];
const HEADER_BYTES = 128;

/** MAT versions 5 to 7: a header, then one tagged element a variable, each perhaps compressed. */
export const readMat5: Reader = async (bytes) => {
  const little = ascii((await bytes.take(HEADER_BYTES, "the header")).subarray(126)) === "IM";
  const variables: Variable[] = [];
  let total = 0;
  const takeElement = async (stream: ByteStream, what: string) => {
    const [type, length] = toNumbers(await stream.take(8, what), "u4", little);
    if (type !== COMPRESSED) checkLimit("binaryBytes", (total += length));
    return { type, body: await stream.take(length, what) };
  };
  while ((await bytes.peek(1)).length > 0) {
    const what = `the variable at byte ${bytes.position}`;
    let element = await takeElement(bytes, what);
    if (element.type === COMPRESSED) {
      const inner = ByteStream.of(element.body).inflated("deflate");
      element = await takeElement(inner, what);
      await inner.expectEnd();
    }
    const elements = new Elements(element.body, little, what);
    if (element.type !== MATRIX) throw elements.damaged("it is not an array");
    for (const variable of readMatrix(elements, undefined, 0)) variables.push({ ...variable, matlab: true });
    checkLimit("variables", variables.length);
  }
  // MATLAB keeps the insides of objects in a last, nameless array.
  return variables.filter((variable) => variable.name !== "");
};

/** The tagged elements inside one array. */
class Elements {
  private at = 0;

  constructor(
    readonly bytes: Uint8Array,
    private readonly little: boolean,
    private readonly what: string,
  ) {}

  damaged(cause: string): InputError {
    return new InputError(`${this.what} is damaged: ${cause}.`);
  }

  next(): { type: number; body: Uint8Array } {
    const { bytes, at, little } = this;
    if (at + 8 > bytes.length) throw this.damaged("a part is missing");
    const view = viewOf(bytes);
    const word = view.getUint32(at, little);
    // Up to four bytes of data share the eight bytes of their tag.
    const small = word >>> 16 !== 0;
    const [length, start] = small ? [word >>> 16, at + 4] : [view.getUint32(at + 4, little), at + 8];
    if (start + length > (small ? at + 8 : bytes.length))
      throw this.damaged("a part is longer than the whole");
    this.at = Math.ceil((start + length) / 8) * 8;
    return { type: word & 0xffff, body: bytes.subarray(start, start + length) };
  }

  numbers(): Numbers {
    const { type, body } = this.next();
    if (type === UTF8) {
      const characters = new TextDecoder().decode(body);
      return Uint16Array.from({ length: characters.length }, (_, i) => characters.charCodeAt(i));
    }
    if (!(type in NUMBER_TYPES)) throw this.damaged(`there is no data type ${type}`);
    return toNumbers(body, NUMBER_TYPES[type], this.little);
  }

  child(): Elements {
    return new Elements(this.next().body, this.little, this.what);
  }
}

function nameIn(bytes: Uint8Array): string {
  return ascii(bytes.subarray(0, 64)).split("\0", 1)[0];
}

/** `path` names an array inside a struct or cell; at the top, an array carries its own name. */
function readMatrix(elements: Elements, path: string | undefined, depth: number): Variable[] {
  if (elements.bytes.length === 0 || depth > DEEPEST) return [];
  const flags = elements.numbers()[0];
  const kind = flags & 0xff;
  const lengths = kind === OPAQUE ? [] : elements.numbers();
  if (lengths.length > 32 || lengths.some((length) => length !== length >>> 0)) {
    throw elements.damaged("its dimensions are impossible");
  }
  const shape = [...lengths];
  const ownName = nameIn(elements.next().body);
  const name = path ?? ownName;
  const size = sizeOf(shape);

  if (flags & COMPLEX_FLAG)
    return [unreadable(name, "holds complex numbers; save its real or absolute values")];
  if (kind === STRUCT) return readStruct(elements, name, size, depth);
  if (kind === SPARSE) {
    const [indices, starts] = [elements.numbers(), elements.numbers()];
    // MATLAB tags a logical matrix's values as doubles, and writes a byte for each. All are true.
    const values = flags & LOGICAL_FLAG ? new Uint8Array(indices.length).fill(1) : elements.numbers();
    return [sparseArray(name, shape, indices, starts, values)];
  }
  if (kind === CELL) {
    const items: Variable[][] = [];
    while (items.length < size)
      items.push(readMatrix(elements.child(), `${name}{${items.length + 1}}`, depth + 1));
    return cellArray(name, items);
  }
  if (kind !== CHAR && (kind < DOUBLE || kind > UINT64)) return [objectArray(name)];
  if (size === 0) return [];
  const values = elements.numbers();
  if (values.length !== size)
    throw elements.damaged(`it has ${values.length} values for ${shape.join(" × ")}`);
  return [kind === CHAR ? charArray(name, shape[0], values) : dense(name, shape, values, "F")];
}

function readStruct(elements: Elements, name: string, size: number, depth: number): Variable[] {
  const width = elements.numbers()[0];
  const { body } = elements.next();
  const fields: string[] = [];
  for (let at = 0; width >= 1 && at < body.length; at += width)
    fields.push(nameIn(body.subarray(at, at + width)));
  const items: Variable[][] = [];
  for (let i = 0; i < size && fields.length > 0; i++) {
    const owner = size === 1 ? name : `${name}(${i + 1})`;
    for (const field of fields) items.push(readMatrix(elements.child(), `${owner}.${field}`, depth + 1));
  }
  return items.flat();
}
