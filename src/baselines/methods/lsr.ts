import { dotting, multiplying } from "../../linalg/blocks.ts";
import { principalDirections } from "../../linalg/eigen.ts";
import { scaleRows } from "../../linalg/elementwise.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import type { BatchSolver } from "../shared/batch-method.ts";

/** LSR: λ2/2 ‖C‖² + ½‖Z − ZC‖², so C = Zᵀ(ZZᵀ + λ2 I)⁻¹Z. At λ2 = 0 it is the exact solution of least norm. */
export const lsr: BatchSolver = function* (features, { lsrLambda2 }) {
  const map = yield* ridgeOnSpan(features, lsrLambda2);
  return { codes: yield* dotting(features, map), code: (others) => dotting(others, map) };
};

/** `ridgeMap` for atoms too many or too wide to do in one piece, and for a λ that may be zero. */
export function* ridgeOnSpan(atoms: Matrix, lambda: number): Work<Matrix> {
  const { values, vectors } = yield* principalDirections(atoms, Math.min(atoms.rows, atoms.cols));
  if (values.length === 0) return atoms;
  const shrunk = scaleRows(
    vectors,
    values.map((value) => 1 / (value + lambda)),
  );
  return yield* multiplying(yield* dotting(atoms, vectors), shrunk);
}
