import { padded, type Scratch } from "./kernels.ts";
import { rowRange, type Matrix } from "./matrix.ts";

// The layouts in which the product kernels read their unchanging side. Each returns an address.

const IMMUTABLE = new WeakSet<Float32Array>();

/**
 * Promises that a matrix will never change or be handed back to the pool. Its layouts, up to 2 MB each, are then kept
 * between calls, so that a small block of samples is multiplied as fast as a large one.
 */
export function immutable(a: Matrix): Matrix {
  IMMUTABLE.add(a.data);
  return a;
}

/** A view with that promise, which binds only for as long as the view is in use. */
export function immutableView(a: Matrix): Matrix {
  return immutable(rowRange(a, 0));
}

function lay(memory: Scratch, a: Matrix, form: string, floats: number, fill: (at: number) => void): number {
  return memory.lay(IMMUTABLE.has(a.data) ? a.data : undefined, form, floats, fill);
}

/** The inner length of B, or with `transposed` of Bᵀ. */
function depth({ rows, cols }: Matrix, transposed: boolean): number {
  return transposed ? cols : rows;
}

/** Its padded width. */
function strideOf({ rows, cols }: Matrix, transposed: boolean): number {
  return padded(transposed ? rows : cols);
}

function pack(memory: Scratch, b: Matrix, transposed: boolean, at?: number): number {
  const k = depth(b, transposed);
  const stride = strideOf(b, transposed);
  const target = at ?? memory.reserve(k * stride);
  const source = memory.put(b.data);
  if (transposed) memory.kernels.pack(source, k, b.rows, 1, k, target);
  else memory.kernels.pack(source, k, b.cols, b.cols, 1, target);
  return target;
}

/** B or Bᵀ as the right side of a float32 product. */
export function putPacked(memory: Scratch, b: Matrix, transposed = false): number {
  const k = depth(b, transposed);
  const stride = strideOf(b, transposed);
  return lay(memory, b, transposed ? "packedᵀ" : "packed", k * stride, (at) =>
    pack(memory, b, transposed, at),
  );
}

/** As `putPacked`, for a left side that is mostly zeros. */
export function putWide(memory: Scratch, b: Matrix, transposed = false): number {
  const k = depth(b, transposed);
  const stride = strideOf(b, transposed);
  return lay(memory, b, transposed ? "wideᵀ" : "wide", k * stride, (at) =>
    memory.kernels.widen(pack(memory, b, transposed), k, stride, at),
  );
}

/** As `putPacked`, for the 16-bit product. */
export function putQuantized(memory: Scratch, b: Matrix, transposed = false): number {
  const k = depth(b, transposed);
  const stride = strideOf(b, transposed);
  return lay(memory, b, transposed ? "quantizedᵀ" : "quantized", (k / 2 + 2) * stride, (at) =>
    memory.kernels.quantizeColumns(pack(memory, b, transposed), k, stride, at),
  );
}

/** The room that the left side of a 16-bit product takes. */
export function bandFloats(rows: number, k: number): number {
  return (rows + 3) * (padded(k) / 2 + 1);
}

/** Aᵀ as the left side of a 16-bit product. */
export function putBands(memory: Scratch, a: Matrix): number {
  return lay(memory, a, "bands", bandFloats(a.cols, a.rows), (at) => {
    const turned = memory.reserve(a.data.length);
    memory.kernels.transpose(memory.put(a.data), a.rows, a.cols, turned);
    memory.kernels.quantizeRows(turned, a.cols, a.rows, at);
  });
}
