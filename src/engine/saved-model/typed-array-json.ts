import type { Matrix } from "../../linalg/matrix.ts";

// JSON in which typed arrays are little-endian bytes in base64.

const ARRAYS = { float32: Float32Array, float64: Float64Array, int32: Int32Array };
const DIGITS = new TextEncoder().encode("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
const PADDING = "=".charCodeAt(0);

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
    return new ARRAYS[value.type as keyof typeof ARRAYS](fromBase64(String(value.base64)).buffer);
  }
  const { rows, cols, data } = value as Partial<Matrix>;
  if (data && data.length !== Number(rows) * Number(cols)) throw new RangeError("A matrix is cut short.");
  return value;
}

export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export function toBase64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  // A resumable stream has tens of megabytes, for which btoa takes seconds.
  const codes = new Uint8Array(4 * Math.ceil(byteLength / 3));
  for (let from = 0, to = 0; from < byteLength; from += 3) {
    const bits = (bytes[from] << 16) | (bytes[from + 1] << 8) | bytes[from + 2];
    for (let shift = 18; shift >= 0; shift -= 6) codes[to++] = DIGITS[(bits >> shift) & 63];
  }
  codes.fill(PADDING, codes.length - ((3 - (byteLength % 3)) % 3));
  return new TextDecoder().decode(codes);
}
