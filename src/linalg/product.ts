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

export interface ProductKind {
  /** B is given as Bᵀ. */
  transposed?: boolean;
  /** In 16-bit integers: twice as fast, with each entry off by about 10⁻⁵ of its two vectors' lengths. */
  rough?: boolean;
}

/** Below this share of non-zeros in A, skipping the zeros is the faster way to the same result. */
const SPARSE = 0.4;

/** Multiplies A by B a few rows at a time, for kernels that reduce the product where it lies. */
export function eachProductChunk(
  memory: Scratch,
  a: Matrix,
  b: Matrix,
  { transposed, rough }: ProductKind,
  visit: (chunk: ProductChunk) => void,
): void {
  const [k, cols] = transposed ? [b.cols, b.rows] : [b.rows, b.cols];
  requireEqual(a.cols, k);
  const { kernels } = memory;
  const [size, stride] = [chunkRows(Math.max(k, cols)), padded(cols)];
  const packed = rough ? memory.putRough(b, transposed) : memory.putPacked(b, transposed);
  const input = memory.reserve(size * k);
  const output = memory.reserve(size * stride);
  const spare = memory.reserve((size + 4) * (k / 2 + 6));
  let unpacked = 0;
  for (let first = 0; first < a.rows; first += size) {
    const { rows, data } = rowRange(a, first, first + size);
    const probed = Math.min(rows, 4) * k;
    memory.write(input, data);
    if (rough) kernels.roughProduct(input, rows, k, k, packed, output, stride, spare);
    else if (a.rows >= 32 && cols >= 32 && kernels.countNonZeros(input, probed) < SPARSE * probed) {
      if (!unpacked) kernels.unpack(packed, k, stride, (unpacked = memory.reserve(k * stride)));
      kernels.sparseProduct(input, rows, k, unpacked, output, stride, spare);
    } else kernels.product(input, rows, k, k, 1, packed, output, stride, 0);
    visit({ first, rows, input, output });
  }
}

function product(a: Matrix, b: Matrix, kind: ProductKind): Matrix {
  const memory = scratch();
  const out = zeros(a.rows, kind.transposed ? b.rows : b.cols);
  eachProductChunk(memory, a, b, kind, ({ first, rows, output }) =>
    out.data.set(memory.unpadded(output, rows, out.cols), first * out.cols),
  );
  return out;
}

/** A·B */
export function multiply(a: Matrix, b: Matrix): Matrix {
  return product(a, b, {});
}

/** A·Bᵀ: the dot product of every row of A with every row of B. */
export function dots(a: Matrix, b: Matrix): Matrix {
  return product(a, b, { transposed: true });
}

/** As `multiply`, twice as fast and good to about five digits. */
export function roughMultiply(a: Matrix, b: Matrix): Matrix {
  return product(a, b, { rough: true });
}

/** As `dots`, twice as fast and good to about five digits. */
export function roughDots(a: Matrix, b: Matrix): Matrix {
  return product(a, b, { transposed: true, rough: true });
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

function requireEqual(left: number, right: number): void {
  if (left !== right) throw new RangeError(`The matrices do not fit together: ${left} against ${right}.`);
}
