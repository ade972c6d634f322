import { crossing, multiplying } from "./blocks.ts";
import { decomposing, withoutNullSpace } from "./eigen.ts";
import { clamp, scaleColumns, scaleRows } from "./elementwise.ts";
import { padded, withOwnScratch } from "./kernels.ts";
import { firstColumns, zeros, type Matrix } from "./matrix.ts";
import { release } from "./pool.ts";
import { dots, multiply } from "./product.ts";
import type { Random } from "./random.ts";
import { transpose } from "./transpose.ts";
import type { Work } from "./work.ts";

/** A square matrix in compressed rows: row i's entries lie from `starts[i]` up to `starts[i + 1]`. */
export interface SparseMatrix {
  starts: Int32Array;
  columns: Int32Array;
  values: Float32Array;
}

export interface SparseEigen {
  /** Largest first. */
  values: Float64Array;
  /** One unit eigenvector a column. */
  vectors: Matrix;
}

/** Up to this size the direct method is the faster. */
const DIRECT_SIZE = 200;
/** How much a round may favour the top of the spectrum. More would drown the other vectors in float32 rounding. */
const AMPLIFICATION = 200;
const MOST_DEGREE = 40;
const MOST_ROUNDS = 12;
/** The iteration ends when no wanted eigenvalue moves by more than this share of the spread of those in the block. */
const TOLERANCE = 2e-3;

/**
 * The `count` largest eigenvalues of a symmetric matrix whose spectrum lies in [−1, 1], with their vectors, by
 * Chebyshev-filtered subspace iteration. Unlike Lanczos's method, a block finds every copy of a repeated eigenvalue,
 * and a graph has one copy of 1 for each of its islands.
 */
export function* leadingSparseEigen(a: SparseMatrix, count: number, random: Random): Work<SparseEigen> {
  const n = a.starts.length - 1;
  const size = padded(count + Math.max(8, count >> 2));
  if (n <= Math.max(DIRECT_SIZE, 3 * size)) {
    const { values, vectors } = yield* decomposing(toDense(a), count);
    return { values: values.slice(0, count), vectors: transpose(vectors) };
  }
  let block = zeros(n, size);
  for (let at = 0; at < block.data.length; at++) block.data[at] = random.uniform() - 0.5;
  let values: Float64Array = new Float64Array(size);
  for (let round = 0, moved = Infinity; round < MOST_ROUNDS && moved > TOLERANCE; round++) {
    const before = values;
    const { filtered, image } = yield* filter(a, block, clamp(values[values.length - 1], -0.5, 0.999));
    release(block);
    ({ values, vectors: block } = yield* rayleighRitz(filtered, image));
    release(filtered, image);
    const spread = Math.max(values[0] - values[values.length - 1], 1e-3);
    moved = Math.max(...values.subarray(0, count).map((value, j) => Math.abs(value - before[j]))) / spread;
  }
  return { values: values.slice(0, count), vectors: firstColumns(block, count) };
}

/** p(A)·block, for the Chebyshev polynomial p that is small on [−1, cut] and steepest above it; and A times that. */
function filter(a: SparseMatrix, block: Matrix, cut: number): Work<{ filtered: Matrix; image: Matrix }> {
  const [centre, radius] = [(cut - 1) / 2, (cut + 1) / 2];
  const degree = clamp(
    Math.floor(Math.acosh(AMPLIFICATION) / Math.acosh((1 - centre) / radius)),
    2,
    MOST_DEGREE,
  );
  return withOwnScratch(function* (memory) {
    const { rows: n, cols } = block;
    const [starts, columns] = [a.starts, a.columns].map((integers) => {
      const address = memory.reserve(integers.length);
      memory.integers(address, integers.length).set(integers);
      return address;
    });
    const values = memory.put(a.values);
    let [x, y] = [memory.putPadded(block), memory.filled(n * padded(cols))];
    const step = (...factors: number[]) =>
      memory.kernels.sparseStep(starts, columns, values, n, x, y, padded(cols), ...factors);
    for (let k = 0; k < degree; k++) {
      const factor = (k ? 2 : 1) / radius;
      step(factor, -factor * centre, -1);
      [x, y] = [y, x];
      yield;
    }
    step(1, 0, 0);
    return { filtered: memory.take(x, n, cols), image: memory.take(y, n, cols) };
  });
}

/** The best eigenpairs within the span of the block's columns, given A times the block. */
function* rayleighRitz(block: Matrix, image: Matrix): Work<SparseEigen> {
  const gram = yield* crossing(block);
  const scale = Float64Array.from({ length: gram.rows }, (_, j) => gram.data[j * (gram.rows + 1)] ** -0.5);
  const span = withoutNullSpace(yield* decomposing(scaleColumns(scaleRows(gram, scale), scale)));
  const whitening = scaleRows(
    scaleColumns(span.vectors, scale),
    span.values.map((value) => value ** -0.5),
  );
  const { values, vectors } = yield* decomposing(
    dots(multiply(whitening, yield* crossing(block, image)), whitening),
  );
  return { values, vectors: yield* multiplying(block, transpose(multiply(vectors, whitening))) };
}

export function toDense({ starts, columns, values }: SparseMatrix): Matrix {
  const n = starts.length - 1;
  const dense = zeros(n, n);
  for (let i = 0; i < n; i++)
    for (let at = starts[i]; at < starts[i + 1]; at++) dense.data[i * n + columns[at]] += values[at];
  return dense;
}
