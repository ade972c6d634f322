import { spectralFunction, symmetricEigen } from "../../linalg/eigen.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import { crossProduct, dots, multiply } from "../../linalg/product.ts";

/** (G + λI)⁻¹ for a positive semi-definite G. */
export function ridgeInverse(gram: Matrix, lambda: number): Matrix {
  const eigen = symmetricEigen(gram);
  // A λ below G's own rounding would blow that rounding up.
  const least = Math.max(lambda, 1e-6 * eigen.values[0]);
  return spectralFunction(eigen, (value) => 1 / (Math.max(value, 0) + least));
}

/** The matrix K, of the atoms' shape, for which `dots(samples, K)` is the samples' ridge codes. */
export function ridgeMap(atoms: Matrix, lambda: number): Matrix {
  return atoms.rows < atoms.cols
    ? multiply(ridgeInverse(dots(atoms, atoms), lambda), atoms)
    : multiply(atoms, ridgeInverse(crossProduct(atoms), lambda));
}
