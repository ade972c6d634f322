import { zipSync } from "fflate";
import type { Matrix } from "../../linalg/matrix.ts";

type Vector = Float32Array | Float64Array | Int32Array | Uint8Array;

const ALIGNMENT = 64;
const PREAMBLE = [0x93, ...new TextEncoder().encode("NUMPY"), 1, 0];

function describe(data: Vector): string {
  if (data instanceof Uint8Array) return "|u1";
  return `<${data instanceof Int32Array ? "i" : "f"}${data.BYTES_PER_ELEMENT}`;
}

/** A file that `numpy.load` opens. */
export function toNpy(array: { rows: number; cols: number; data: Vector } | Vector): Uint8Array {
  const [data, shape] =
    "rows" in array ? [array.data, `${array.rows}, ${array.cols}`] : [array, `${array.length},`];
  const fields = `{'descr': '${describe(data)}', 'fortran_order': False, 'shape': (${shape}), }`;
  const headerStart = PREAMBLE.length + 2;
  const dataStart = Math.ceil((headerStart + fields.length + 1) / ALIGNMENT) * ALIGNMENT;
  const header = `${fields.padEnd(dataStart - headerStart - 1)}\n`;
  const out = new Uint8Array(dataStart + data.byteLength);
  out.set([...PREAMBLE, header.length & 0xff, header.length >> 8, ...new TextEncoder().encode(header)]);
  out.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), dataStart);
  return out;
}

/** An archive that `numpy.load` opens, with one array for each name. */
export function toNpz(arrays: Record<string, Matrix | Vector>): Uint8Array<ArrayBuffer> {
  const files = Object.entries(arrays).map(([name, array]) => [`${name}.npy`, toNpy(array)] as const);
  // A fixed date keeps the bytes the same from one export to the next.
  return zipSync(Object.fromEntries(files), {
    level: 1,
    mtime: "2000-01-01T12:00",
  }) as Uint8Array<ArrayBuffer>;
}
