import { dotting } from "../../linalg/blocks.ts";
import { orthonormalRows, symmetricEigen, type Eigen } from "../../linalg/eigen.ts";
import { addScaled, clamp, scaleRows } from "../../linalg/elementwise.ts";
import { rowRange, type Matrix } from "../../linalg/matrix.ts";
import { dots, multiply } from "../../linalg/product.ts";
import type { Random } from "../../linalg/random.ts";
import { rowDots } from "../../linalg/rows.ts";
import { transpose } from "../../linalg/transpose.ts";
import type { Work } from "../../linalg/work.ts";

const DIRECT_SIZE = 500;
const MOST_PRODUCTS = 160;
const TOLERANCE = 1e-3;
/** The most that one filter may favour one direction over another before float32 loses the weaker. */
const SPREAD = 200;

/**
 * The `count` largest eigenpairs of a symmetric matrix whose spectrum lies in [−1, 1]. A graph's leading
 * eigenvalues crowd near 1, where plain block iteration crawls, so each round applies a Chebyshev filter.
 */
export function* leadingEigen(a: Matrix, count: number, random: Random): Work<Eigen> {
  const n = a.rows;
  const size = 8 * Math.ceil((count + Math.max(6, count / 4)) / 8);
  if (n <= Math.max(DIRECT_SIZE, 3 * size)) return firstPairs(symmetricEigen(a, count), count);
  let block: Matrix = { rows: size, cols: n, data: random.normals(size * n) };
  for (let products = 0; ;) {
    const basis = yield* orthonormalRows(block);
    const images = yield* apply(a, basis);
    const { values, vectors: turn } = symmetricEigen(dots(images, basis));
    const [vectors, turned] = [multiply(turn, basis), multiply(turn, images)];
    const misses = rowDots(addScaled(scaleRows(vectors, values), turned, -1)).subarray(0, count);
    if (products >= MOST_PRODUCTS || misses.every((miss) => miss < TOLERANCE ** 2))
      return firstPairs({ values, vectors }, count);

    // The filter damps [−1, edge], which it maps to [−1, 1] by t ↦ (t − centre)/radius.
    const edge = clamp(values[values.length - 1], 0, 0.995);
    const [centre, radius] = [(edge - 1) / 2, (edge + 1) / 2];
    const degree = clamp(Math.floor(Math.acosh(SPREAD) / Math.acosh((1 - centre) / radius)), 2, 20);
    const mapped = (image: Matrix, of: Matrix, factor: number) =>
      scaleRows(addScaled(image, of, -centre), new Float64Array(of.rows).fill(factor / radius));
    let previous = vectors;
    block = mapped(turned, vectors, 1);
    for (let k = 2; k <= degree; k++)
      [previous, block] = [block, addScaled(mapped(yield* apply(a, block), block, 2), previous, -1)];
    products += degree;
  }
}

function* apply(a: Matrix, vectors: Matrix): Work<Matrix> {
  return transpose(yield* dotting(a, vectors));
}

function firstPairs({ values, vectors }: Eigen, count: number): Eigen {
  return { values: values.slice(0, count), vectors: rowRange(vectors, 0, count) };
}
