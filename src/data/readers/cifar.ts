import { InputError } from "../../engine/errors.ts";
import type { Reader } from "./variable.ts";

const SIDE = 32;
const RECORD = 1 + 3 * SIDE * SIDE;
const CLASSES = 10;

/** The format has no signature: it is known by a label below ten at the start of every record. */
export function isCifar(head: Uint8Array): boolean {
  if (head.length < RECORD) return false;
  for (let at = 0; at < head.length; at += RECORD) if (head[at] >= CLASSES) return false;
  return true;
}

/** A CIFAR-10 binary batch: each record is a label, then the red, green and blue planes of a picture. */
export const readCifar: Reader = async (bytes) => {
  const data = await bytes.rest();
  const records = Math.floor(data.length / RECORD);
  if (data.length % RECORD !== 0 || !isCifar(data)) {
    throw new InputError(
      `it starts like a CIFAR-10 batch, but its ${data.length} bytes are not whole records of ${RECORD} with a label below ${CLASSES}. It is cut off or damaged.`,
    );
  }
  return [
    {
      kind: "dense",
      name: "data",
      shape: [records, 3, SIDE, SIDE],
      strides: [RECORD, SIDE * SIDE, SIDE, 1],
      data: data.subarray(1),
    },
    { kind: "dense", name: "labels", shape: [records], strides: [RECORD], data },
  ];
};
