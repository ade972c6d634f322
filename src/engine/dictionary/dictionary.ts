import { dotting } from "../../linalg/blocks.ts";
import { decomposing, principalDirections, withoutNullSpace, type Eigen } from "../../linalg/eigen.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import { transpose } from "../../linalg/transpose.ts";
import type { Work } from "../../linalg/work.ts";

/** Atoms as rows, with the eigenvectors of DᵀD, from which a coder for any λ2 and σ is one product away. */
export interface Dictionary {
  atoms: Matrix;
  gram: Eigen;
}

export function* factor(atoms: Matrix): Work<Dictionary> {
  if (atoms.rows > atoms.cols)
    return { atoms, gram: yield* principalDirections(transpose(atoms), atoms.rows) };
  const products = yield* dotting(atoms, atoms);
  const gram = withoutNullSpace(yield* decomposing(products));
  release(products);
  return { atoms, gram };
}
