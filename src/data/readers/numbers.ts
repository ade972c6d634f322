import type { Numbers } from "../table/grid.ts";

const ARRAYS = {
  u1: Uint8Array,
  i1: Int8Array,
  u2: Uint16Array,
  i2: Int16Array,
  u4: Uint32Array,
  i4: Int32Array,
  u8: BigUint64Array,
  i8: BigInt64Array,
  f2: Uint16Array,
  f4: Float32Array,
  f8: Float64Array,
};

/** NumPy's names: unsigned, integer or float, then the size in bytes. */
export type NumberType = keyof typeof ARRAYS;

export function isNumberType(name: string): name is NumberType {
  return Object.hasOwn(ARRAYS, name);
}

export function bytesOf(type: NumberType): number {
  return ARRAYS[type].BYTES_PER_ELEMENT;
}

/** Reads bytes as numbers, in place where it can: `bytes` must not be used again. */
export function toNumbers(bytes: Uint8Array, type: NumberType, littleEndian: boolean): Numbers {
  const size = bytesOf(type);
  const length = Math.floor(bytes.length / size);
  const aligned = bytes.byteOffset % size === 0 ? bytes : new Uint8Array(bytes);
  if (!littleEndian && size > 1) {
    for (let start = 0; start < length * size; start += size) {
      for (let low = start, high = start + size - 1; low < high; low++, high--) {
        const byte = aligned[low];
        aligned[low] = aligned[high];
        aligned[high] = byte;
      }
    }
  }
  const values = new ARRAYS[type](aligned.buffer as ArrayBuffer, aligned.byteOffset, length);
  if (values instanceof BigInt64Array || values instanceof BigUint64Array) return fromBigIntegers(values);
  return type === "f2" ? new Float32Array(values).map(fromHalf) : values;
}

/** Converts in place. */
export function fromBigIntegers(values: BigInt64Array | BigUint64Array): Float64Array {
  const out = new Float64Array(values.buffer, values.byteOffset, values.length);
  for (let i = 0; i < out.length; i++) out[i] = Number(values[i]);
  return out;
}

function fromHalf(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}
