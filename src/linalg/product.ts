import { chunkRows, padded, scratch, type Scratch } from "./kernels.ts";
import { blank, range, rowRange, type Matrix } from "./matrix.ts";
import { bandFloats, putPacked, putQuantized, putWide } from "./operands.ts";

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
  quantized?: boolean;
}

/** Shorter rows are often a table's, whose columns may differ by more digits than the 16-bit product has. */
export const QUANTIZE_FROM = 128;

/** Below this share of non-zeros in A, skipping the zeros is the faster way to the same result. */
const SPARSE = 0.4;

/** Whether A's first rows are mostly zeros. */
export function isSparse(a: Matrix): boolean {
  const { data } = rowRange(a, 0, 32);
  const memory = scratch();
  return memory.kernels.countNonZeros(memory.put(data), data.length) < SPARSE * data.length;
}

/** Multiplies A by B a few rows at a time, for kernels that reduce the product where it lies. */
export function eachProductChunk(
  memory: Scratch,
  a: Matrix,
  b: Matrix,
  { transposed, quantized }: ProductKind,
  visit: (chunk: ProductChunk) => void,
): void {
  const k = transposed ? b.cols : b.rows;
  const cols = transposed ? b.rows : b.cols;
  requireEqual(a.cols, k);
  const { kernels } = memory;
  const size = chunkRows(Math.max(k, cols));
  const stride = padded(cols);
  const input = memory.reserve(size * k);
  const output = memory.reserve(size * stride);
  const spare = memory.reserve(quantized ? bandFloats(size, k) : size * (2 * k + 1) + 80);
  let packed = 0;
  let wide = 0;
  for (let first = 0; first < a.rows; first += size) {
    const { rows, data } = rowRange(a, first, first + size);
    const probed = Math.min(rows, 4) * k;
    memory.write(input, data);
    if (quantized) {
      packed ||= putQuantized(memory, b, transposed);
      kernels.quantizeRows(input, rows, k, spare);
      kernels.quantizedProduct(spare, rows, k, packed, output, stride);
    } else if (cols >= 8 && k >= 32 && kernels.countNonZeros(input, probed) < SPARSE * probed) {
      wide ||= putWide(memory, b, transposed);
      kernels.sparseProduct(input, rows, k, wide, output, stride, spare);
    } else {
      packed ||= putPacked(memory, b, transposed);
      kernels.product(input, rows, k, k, 1, packed, output, stride, 0);
    }
    visit({ first, rows, input, output });
  }
}

function product(a: Matrix, b: Matrix, kind: ProductKind): Matrix {
  const memory = scratch();
  const out = blank(a.rows, kind.transposed ? b.rows : b.cols);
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
export function quantizedMultiply(a: Matrix, b: Matrix): Matrix {
  return product(a, b, { quantized: true });
}

/** As `dots`, twice as fast and good to about five digits. */
export function quantizedDots(a: Matrix, b: Matrix): Matrix {
  return product(a, b, { transposed: true, quantized: true });
}

/** A·Aᵀ, or an A·Bᵀ that is known to be symmetric, from one triangle. */
export function gram(a: Matrix, b = a): Matrix {
  const memory = scratch();
  const stride = padded(a.rows);
  const packed = putPacked(memory, b, true);
  const left = memory.put(a.data, (a.rows + 4) * a.cols);
  const out = memory.reserve((a.rows + 4) * stride);
  memory.kernels.product(left, a.rows, a.cols, a.cols, 1, packed, out, stride, LOWER);
  memory.kernels.mirrorLower(out, a.rows, stride);
  return memory.take(out, a.rows, a.rows);
}

/** Σ (aᵢ − origin)ᵀ(aᵢ − origin) over the chosen rows, with no copy of them but in the scratch space. */
export function scatter(a: Matrix, chosen: ArrayLike<number>, origin?: Float32Array): Matrix {
  const { cols } = a;
  const memory = scratch();
  const { combineRows, mirrorLower, pack, product: multiplyPacked } = memory.kernels;
  const stride = padded(cols);
  const out = memory.filled((cols + 4) * stride);
  const left = memory.reserve(DEPTH * cols);
  const packed = memory.reserve(DEPTH * stride);
  const centre = origin ? memory.put(origin) : 0;
  const minus = memory.filled(DEPTH, -1);
  for (let first = 0; first < chosen.length; first += DEPTH) {
    const rows = Math.min(DEPTH, chosen.length - first);
    memory.writeRows(left, a, chosen, first, rows);
    if (origin) combineRows(left, rows, cols, 1, centre, 0, minus);
    pack(left, rows, cols, cols, 1, packed);
    multiplyPacked(left, cols, rows, 1, cols, packed, out, stride, ADD | LOWER);
  }
  mirrorLower(out, cols, stride);
  return memory.take(out, cols, cols);
}

/** Aᵀ·B */
export function crossProduct(a: Matrix, b: Matrix = a): Matrix {
  if (a === b) return scatter(a, range(0, a.rows));
  requireEqual(a.rows, b.rows);
  const memory = scratch();
  const { pack, product: multiplyPacked } = memory.kernels;
  const stride = padded(b.cols);
  const out = memory.filled((a.cols + 4) * stride);
  const left = memory.reserve(DEPTH * a.cols);
  const right = memory.reserve(DEPTH * b.cols);
  const packed = memory.reserve(DEPTH * stride);
  for (let first = 0; first < a.rows; first += DEPTH) {
    const { rows, data } = rowRange(a, first, first + DEPTH);
    memory.write(left, data);
    memory.write(right, rowRange(b, first, first + DEPTH).data);
    pack(right, rows, b.cols, b.cols, 1, packed);
    multiplyPacked(left, a.cols, rows, 1, a.cols, packed, out, stride, ADD);
  }
  return memory.take(out, a.cols, b.cols);
}

/** How many rows of a cross product are summed at once. */
const DEPTH = 128;

// The product kernel's mode bits.
const ADD = 1;
const LOWER = 2;

function requireEqual(left: number, right: number): void {
  if (left !== right) throw new RangeError(`The matrices do not fit together: ${left} against ${right}.`);
}
