import { chunkRows, padded, scratch, type Scratch } from "./kernels.ts";
import { rowRange, zeros, type Matrix } from "./matrix.ts";

export interface ProductChunk {
  /** The chunk's first row in A, and its row count. */
  first: number;
  rows: number;
  /** Addresses of A's rows and of the product's padded rows. */
  input: number;
  output: number;
}

/** Multiplies A by a packed B of `cols` columns a few rows at a time, for kernels that reduce the product. */
export function eachProductChunk(
  memory: Scratch,
  a: Matrix,
  packed: number,
  cols: number,
  visit: (chunk: ProductChunk) => void,
): void {
  const size = chunkRows(Math.max(a.cols, cols));
  const input = memory.reserve(size * a.cols);
  const output = memory.reserve(size * padded(cols));
  for (let first = 0; first < a.rows; first += size) {
    const { rows, data } = rowRange(a, first, first + size);
    memory.kernels.product(
      memory.write(input, data),
      rows,
      a.cols,
      a.cols,
      1,
      packed,
      output,
      padded(cols),
      0,
    );
    visit({ first, rows, input, output });
  }
}

function product(a: Matrix, b: Matrix, transposed: boolean): Matrix {
  const [inner, cols] = transposed ? [b.cols, b.rows] : [b.rows, b.cols];
  requireEqual(a.cols, inner);
  const memory = scratch();
  const out = zeros(a.rows, cols);
  eachProductChunk(memory, a, memory.putPacked(b, transposed), cols, ({ first, rows, output }) =>
    out.data.set(memory.unpadded(output, rows, cols), first * cols),
  );
  return out;
}

/** A·B */
export function multiply(a: Matrix, b: Matrix): Matrix {
  return product(a, b, false);
}

/** A·Bᵀ: the dot product of every row of A with every row of B. */
export function dots(a: Matrix, b: Matrix): Matrix {
  return product(a, b, true);
}

/** Aᵀ·B. For Aᵀ·A it computes one triangle and mirrors it. */
export function crossProduct(a: Matrix, b: Matrix = a): Matrix {
  requireEqual(a.rows, b.rows);
  const memory = scratch();
  const { pack, product: multiplyPacked } = memory.kernels;
  const size = 128;
  const stride = padded(b.cols);
  const out = memory.put(new Float32Array(0), (a.cols + 4) * stride);
  const left = memory.reserve(size * a.cols);
  const right = a === b ? left : memory.reserve(size * b.cols);
  const packed = memory.reserve(size * stride);
  for (let first = 0; first < a.rows; first += size) {
    const { rows, data } = rowRange(a, first, first + size);
    memory.write(left, data);
    if (a !== b) memory.write(right, rowRange(b, first, first + size).data);
    pack(right, rows, b.cols, b.cols, 1, packed);
    multiplyPacked(left, a.cols, rows, 1, a.cols, packed, out, stride, a === b ? ADD | LOWER : ADD);
  }
  const result = memory.take(out, a.cols, b.cols);
  if (a === b) mirrorLower(result);
  return result;
}

// The product kernel's mode bits.
const ADD = 1;
const LOWER = 2;

function mirrorLower({ rows, data }: Matrix): void {
  for (let i = 0; i < rows; i++) for (let j = 0; j < i; j++) data[j * rows + i] = data[i * rows + j];
}

export function requireEqual(left: number, right: number): void {
  if (left !== right) throw new RangeError(`The matrices do not fit together: ${left} against ${right}.`);
}
