import { sum } from "./elementwise.ts";
import { chunkRows, padded, scratch } from "./kernels.ts";
import { blank, pickRows, rowRange, type Matrix } from "./matrix.ts";
import { eachProductChunk } from "./product.ts";

/** Scales each row to unit length, in place unless given a `target`. A zero row stays zero. */
export function normalizeRows(a: Matrix, target = a): Matrix {
  const size = chunkRows(a.cols);
  for (let first = 0; first < a.rows; first += size) {
    const { rows, data } = rowRange(a, first, first + size);
    const memory = scratch();
    const address = memory.put(data);
    memory.kernels.normalizeRows(address, rows, a.cols);
    target.data.set(memory.floats(address, data.length), first * a.cols);
  }
  return target;
}

/** The dot product of each row of A with the same row of B; by default, the rows' squared lengths. */
export function rowDots(a: Matrix, b = a): Float32Array {
  const out = new Float32Array(a.rows);
  const size = chunkRows(a.cols);
  for (let first = 0; first < a.rows; first += size) {
    const { rows, data } = rowRange(a, first, first + size);
    const memory = scratch();
    const left = memory.put(data);
    const right = a === b ? left : memory.put(rowRange(b, first, first + size).data);
    const result = memory.reserve(rows);
    memory.kernels.rowDots(left, right, rows, a.cols, result);
    out.set(memory.floats(result, rows), first);
  }
  return out;
}

export interface Nearest {
  index: Int32Array;
  distance: Float32Array;
}

/**
 * For each row of A, the nearest row of B and the distance to it. `into` may bring room for those, and for A·Bᵀ.
 * `rowSquares` are A's `rowDots`, where they are known.
 */
export function nearestRows(
  a: Matrix,
  b: Matrix,
  into: Partial<Nearest> & { products?: Matrix } = {},
  rowSquares?: Float32Array,
): Nearest {
  const { index = new Int32Array(a.rows), distance = new Float32Array(a.rows), products } = into;
  const squares = rowDots(b);
  const memory = scratch();
  const size = chunkRows(a.cols);
  const lengths = memory.put(squares, padded(b.rows), Infinity);
  const where = memory.reserve(size);
  const least = memory.reserve(size);

  eachProductChunk(memory, a, b, { transposed: true }, ({ first, rows, input, output }) => {
    if (rowSquares) memory.write(least, rowSquares.subarray(first, first + rows));
    else memory.kernels.rowDots(input, input, rows, a.cols, least);
    memory.kernels.nearestColumns(output, rows, padded(b.rows), lengths, where, least);
    index.set(memory.integers(where, rows), first);
    distance.set(memory.floats(least, rows), first);
    products?.data.set(memory.unpadded(output, rows, b.rows), first * b.rows);
  });
  return { index, distance };
}

/**
 * A step of greedy k-means++. `gaps` holds each row's squared distance to the nearest centre. Of the candidate rows, it
 * finds the one that leaves their total the least, and updates them for that new centre.
 */
export function bestNewCentre(
  a: Matrix,
  squares: Float32Array,
  gaps: Float32Array,
  candidates: number[],
): { centre: number; total: number } {
  const n = a.rows;
  const count = candidates.length;
  const memory = scratch();
  const lengths = memory.put(squares);
  const before = memory.put(gaps);
  const trials = memory.reserve((count + 1) * n);
  const own = memory.filled(2 * count + 2);
  const sums = memory.filled(2 * count + 2);
  memory.doubles(own, count).set(candidates.map((candidate) => squares[candidate]));
  eachProductChunk(memory, a, pickRows(a, candidates), { transposed: true }, ({ first, rows, output }) => {
    const at = 4 * first;
    // prettier-ignore
    memory.kernels.trialGaps(output, rows, padded(count), count, lengths + at, before + at, own, trials + at, n, sums);
  });
  const totals = memory.doubles(sums, count);
  const total = Math.min(...totals);
  const best = totals.indexOf(total);
  gaps.set(memory.floats(trials + 4 * best * n, n));
  return { centre: candidates[best], total };
}

/** For each row of A and each run of `width` rows of B, the sum of the squared dot products, to about five digits. */
export function groupEnergies(a: Matrix, b: Matrix, width: number): Matrix {
  const memory = scratch();
  const out = blank(a.rows, b.rows / width);
  const sums = memory.reserve(chunkRows(a.cols) * out.cols);
  eachProductChunk(memory, a, b, { transposed: true, quantized: true }, ({ first, rows, output }) => {
    memory.kernels.groupSquares(output, rows, padded(b.rows), out.cols, width, sums);
    out.data.set(memory.floats(sums, rows * out.cols), first * out.cols);
  });
  return out;
}

export interface InverseDistances {
  /** 1/distance for each pair, or 0 where it is within `touch`. */
  inverse: Matrix;
  sums: Float32Array;
  /** How many pairs in each row are within `touch`. */
  touching: Float32Array;
  meanDistance: number;
}

/** Inverse distances between two sets of points, from their dot products and squared lengths. */
export function inverseDistances(
  products: Matrix,
  rowSquares: Float32Array,
  columnSquares: Float32Array,
  touch: number,
): InverseDistances {
  const { rows, cols } = products;
  const memory = scratch();
  const pairs = memory.putPadded(products);
  const own = memory.put(rowSquares);
  const others = memory.put(columnSquares, padded(cols), Infinity);
  const sums = memory.reserve(rows);
  const touching = memory.reserve(rows);
  const lengths = memory.reserve(rows);
  memory.kernels.inverseDistances(pairs, rows, padded(cols), own, others, touch, sums, touching, lengths);
  return {
    inverse: memory.take(pairs, rows, cols),
    sums: memory.floats(sums, rows).slice(),
    touching: memory.floats(touching, rows).slice(),
    meanDistance: sum(memory.floats(lengths, rows)) / (rows * cols),
  };
}

/** Codes as graph weights: |y| or max(y, 0), raised to a power, each row summing to 1 unless it is empty. */
export function linkWeights(codes: Matrix, positive: boolean, power: number): Matrix {
  const memory = scratch();
  const address = memory.putPadded(codes);
  memory.kernels.linkWeights(address, codes.rows, padded(codes.cols), Number(positive), power);
  return memory.take(address, codes.rows, codes.cols);
}
