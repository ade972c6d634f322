import { crossing, dotting, multiplying, scattering } from "./blocks.ts";
import { scaleRows, subtractFromRows } from "./elementwise.ts";
import { padded, scratch } from "./kernels.ts";
import { pickRows, rowRange, transpose, type Matrix } from "./matrix.ts";
import { release } from "./pool.ts";
import { dots, multiply } from "./product.ts";
import { Random } from "./random.ts";
import { normalizeRows } from "./rows.ts";
import type { Work } from "./work.ts";

export interface Eigen {
  /** Largest first. */
  values: Float64Array;
  /** One unit eigenvector a row, in the order of the values. */
  vectors: Matrix;
}

/** Eigenvalues below this share of the largest are float32 rounding, and count as zero. */
const RANK_TOLERANCE = 1e-6;
/** Up to this size the direct method is the faster, and ends within about 50 ms. */
const DIRECT_SIZE = 700;

/** Every eigenvalue of a symmetric matrix, and its first `count` eigenvectors. It reads the lower triangle. */
export function symmetricEigen(a: Matrix, count = a.rows): Eigen {
  const n = a.rows;
  const k = Math.min(count, n);
  const memory = scratch();
  const source = memory.put(a.data);
  const values = memory.reserve(2 * n);
  const vectors = memory.filled(n * padded(k));
  // The working matrix, then room for three times the rotations that QL usually takes.
  const floats = 2 * n * (n + 4) + 9 * n * (n + 20);
  const space = memory.reserve(floats);
  if (!memory.kernels.symmetricEigen(source, n, k, padded(k), values, vectors, space, space + 4 * floats)) {
    throw new RangeError(
      "The computation met values that are not finite. Rescale the data, or set scaling to range.",
    );
  }
  memory.kernels.transpose(vectors, n, padded(k), space);
  return {
    values: memory.doubles(values, n).slice(),
    vectors: { rows: k, cols: n, data: memory.copyOf(memory.floats(space, k * n)) },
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
  if (a.cols <= a.rows) return withoutNullSpace(symmetricEigen(yield* crossing(a), count));
  const { values, vectors } = withoutNullSpace(symmetricEigen(yield* dotting(a, a), count));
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
  const eigen = withoutNullSpace(symmetricEigen(sums, count));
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
    symmetricEigen(yield* crossing(yield* dotting(a, basis)), count),
  );
  return { values, vectors: multiply(vectors, basis) };
}

/** An orthonormal basis of the rows' span. */
export function* orthonormalRows(a: Matrix): Work<Matrix> {
  let basis = a;
  for (const floor of [1e-7, RANK_TOLERANCE]) {
    // The first pass lifts weak directions out of the rounding noise; the second finishes and drops empty ones.
    const all = symmetricEigen(dots(basis, basis));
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
