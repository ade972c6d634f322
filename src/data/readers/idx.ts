import { checkLimit } from "../limits.ts";
import { bytesOf, toNumbers, type NumberType } from "./numbers.ts";
import { dense, sizeOf, type Reader } from "./variable.ts";

const TYPES: Record<number, NumberType> = { 8: "u1", 9: "i1", 11: "i2", 12: "i4", 13: "f4", 14: "f8" };

export function isIdx(head: Uint8Array): boolean {
  return head[0] === 0 && head[1] === 0 && head[2] in TYPES && head[3] >= 1 && head[3] <= 4;
}

/** MNIST's format: two zeros, the type, the number of dimensions, their lengths, the values; all big-endian. */
export const readIdx: Reader = async (bytes) => {
  const [, , code, dimensions] = await bytes.take(4, "the header");
  const shape = [...toNumbers(await bytes.take(4 * dimensions, "the header"), "u4", false)];
  checkLimit("values", sizeOf(shape));
  const data = await bytes.take(sizeOf(shape) * bytesOf(TYPES[code]), "the array");
  await bytes.expectEnd();
  return [dense("", shape, toNumbers(data, TYPES[code], false), "C")];
};
