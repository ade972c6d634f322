import { crossing, dotting, multiplying, scattering } from "./blocks.ts";
import { scaleRows, subtractFromRows } from "./elementwise.ts";
import { padded, scratch, withOwnScratch, type Scratch } from "./kernels.ts";
import { pickRows, rowRange, type Matrix } from "./matrix.ts";
import { copyOf, release } from "./pool.ts";
import { multiply } from "./product.ts";
import { Random } from "./random.ts";
import { normalizeRows } from "./rows.ts";
import { transpose } from "./transpose.ts";
import { complete, type Work } from "./work.ts";

export interface Eigen {
  /** Largest first. */
  values: Float64Array;
  /** One unit eigenvector a row, in the order of the values. */
  vectors: Matrix;
}

/** Eigenvalues below this share of the largest are float32 rounding, and count as zero. */
const RANK_TOLERANCE = 1e-6;
/** Up to this size the direct method is the faster. */
const DIRECT_SIZE = 700;
/** Up to this size it ends within a few milliseconds. Beyond, it yields after about so many multiplications. */
const UNINTERRUPTED_SIZE = 200;
const STEP_COST = 1e7;

/** Every eigenvalue of a symmetric matrix, and its first `count` eigenvectors. It reads the lower triangle. */
export function symmetricEigen(a: Matrix, count = a.rows): Eigen {
  return complete(decompose(scratch(), a, count));
}

/** `symmetricEigen` as work. */
export function* decomposing(a: Matrix, count = a.rows): Work<Eigen> {
  if (a.rows <= UNINTERRUPTED_SIZE) return symmetricEigen(a, count);
  return yield* withOwnScratch((memory) => decompose(memory, a, count));
}

function* decompose(memory: Scratch, { rows: n, data }: Matrix, count: number): Work<Eigen> {
  const { kernels } = memory;
  const k = Math.min(count, n);
  const stride = padded(k);
  const values = memory.reserve(2 * n);
  const vectors = memory.filled(n * stride);
  const a = memory.reserve(2 * n * (n + 8));
  // Room for three times the rotations that QL usually takes, at 12 bytes each.
  const rotations = 3 * n * (n + 20);
  const record = memory.reserve(3 * rotations);
  kernels.loadLower(memory.write(record, data), n, a);

  const rows = Math.ceil(STEP_COST / (2 * n * n));
  for (let from = n; from > 0; from -= rows) yield void kernels.reduceRows(a, n, from, from - rows);
  const end = kernels.findValues(a, n, k, stride, values, vectors, record, record + 12 * rotations);
  if (!end) {
    throw new RangeError(
      "The computation met values that are not finite. Rescale the data, or set scaling to range.",
    );
  }
  const span = 12 * Math.ceil(STEP_COST / (4 * stride));
  for (let from = end; k > 0 && from > record; from -= span)
    yield void kernels.replayRotations(from, Math.max(record, from - span), vectors, stride);
  for (let from = 1; k > 0 && from < n; from += rows)
    yield void kernels.replayReflections(a, n, from, Math.min(n, from + rows), vectors, stride);
  kernels.transpose(vectors, n, stride, a);
  return {
    values: memory.doubles(values, n).slice(),
    vectors: { rows: k, cols: n, data: copyOf(memory.floats(a, k * n)) },
  };
}

/** Drops the directions whose eigenvalue counts as zero, and the values that have no vector. */
export function withoutNullSpace({ values, vectors }: Eigen): Eigen {
  let rank = 0;
  while (rank < vectors.rows && values[rank] > Math.max(RANK_TOLERANCE * values[0], 1e-30)) rank++;
  return { values: values.slice(0, rank), vectors: rowRange(vectors, 0, rank) };
}

/** The matrix with the same eigenvectors and f(value) for each eigenvalue: an inverse, say, or a square root. */
export function spectralFunction({ values, vectors }: Eigen, f: (value: number) => number): Matrix {
  return multiply(transpose(vectors), scaleRows(vectors, values.map(f)));
}

/**
 * The leading eigenvectors of AᵀA, which are A's principal directions about the origin. It works on the smaller
 * side of A, and by block iteration when both sides are large. There are at most as many as A's rank.
 */
export function* principalDirections(a: Matrix, count: number): Work<Eigen> {
  const side = Math.min(a.rows, a.cols);
  if (side > DIRECT_SIZE && 3 * count < side) return yield* blockIteration(a, count);
  if (a.cols <= a.rows) return withoutNullSpace(yield* decomposing(yield* crossing(a), count));
  const { values, vectors } = withoutNullSpace(yield* decomposing(yield* dotting(a, a), count));
  yield;
  return { values, vectors: normalizeRows(yield* multiplying(vectors, a)) };
}

/** As `principalDirections` for the chosen rows less `origin`. It copies them only if they are few or very long. */
export function* directionsOfRows(
  a: Matrix,
  chosen: Int32Array,
  count: number,
  origin?: Float32Array,
): Work<Eigen> {
  if (a.cols > Math.min(chosen.length, DIRECT_SIZE)) {
    const rows = pickRows(a, chosen);
    return yield* principalDirections(origin ? subtractFromRows(rows, origin) : rows, count);
  }
  const sums = yield* scattering(a, chosen, origin);
  const eigen = withoutNullSpace(yield* decomposing(sums, count));
  release(sums);
  return eigen;
}

function* blockIteration(a: Matrix, count: number): Work<Eigen> {
  const size = count + Math.max(16, count >> 2);
  let basis: Matrix = { rows: size, cols: a.cols, data: new Random(0).normals(size * a.cols) };
  for (let round = 0; round < 4; round++) {
    // Orthonormal on both sides of A: float32 cannot hold the spread of the squared singular values.
    const images = yield* orthonormalRows(transpose(yield* dotting(a, basis)));
    basis = yield* orthonormalRows(yield* crossing(transpose(images), a));
  }
  const { values, vectors } = withoutNullSpace(
    yield* decomposing(yield* crossing(yield* dotting(a, basis)), count),
  );
  return { values, vectors: multiply(vectors, basis) };
}

/** An orthonormal basis of the rows' span. */
export function* orthonormalRows(a: Matrix): Work<Matrix> {
  let basis = a;
  for (const floor of [1e-7, RANK_TOLERANCE]) {
    // The first pass lifts weak directions out of the rounding noise; the second finishes and drops empty ones.
    const all = yield* decomposing(yield* dotting(basis, basis));
    const { values, vectors } = basis === a ? all : withoutNullSpace(all);
    const least = Math.max(floor * values[0], 1e-30);
    basis = multiply(
      scaleRows(
        vectors,
        values.map((value) => Math.max(value, least) ** -0.5),
      ),
      basis,
    );
    yield;
  }
  return basis;
}
