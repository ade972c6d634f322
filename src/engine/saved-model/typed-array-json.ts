import type { Matrix } from "../../linalg/matrix.ts";

// JSON in which typed arrays are little-endian bytes in base64.

const ARRAYS = { float32: Float32Array, float64: Float64Array, int32: Int32Array };

export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, part: unknown) => {
    const type = Object.entries(ARRAYS).find(([, kind]) => part instanceof kind)?.[0];
    return type && ArrayBuffer.isView(part) ? { type, base64: toBase64(part) } : part;
  });
}

export function fromJson(text: string): unknown {
  return JSON.parse(text, revive);
}

function revive(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if ("base64" in value && "type" in value) {
    const bytes = Uint8Array.from(atob(String(value.base64)), (character) => character.charCodeAt(0));
    return new ARRAYS[value.type as keyof typeof ARRAYS](bytes.buffer);
  }
  const { rows, cols, data } = value as Partial<Matrix>;
  if (data && data.length !== Number(rows) * Number(cols)) throw new RangeError("A matrix is cut short.");
  return value;
}

function toBase64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192)
    text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(text);
}
