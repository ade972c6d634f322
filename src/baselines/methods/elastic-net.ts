import { codingCost, makeCoder, type Penalties } from "../../engine/coding/coder.ts";
import { code } from "../../engine/coding/fast-admm.ts";
import { factor } from "../../engine/dictionary/dictionary.ts";
import type { AdmmRule } from "../../linalg/admm.ts";
import { pieceRows } from "../../linalg/blocks.ts";
import { range, rowRange, zeros, type Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import type { BatchSolver } from "../shared/batch-method.ts";
import type { Representation } from "../shared/solution.ts";

// The paper's model with the data as its own dictionary, under three choices of penalty.

/** ℓ0-ENSC: λ1‖C‖₀ + λ2/2 ‖C‖² + ½‖Z − ZC‖², with a zero diagonal. */
export const l0Ensc: BatchSolver = (features, { l0EnscLambda1: lambda1, l0EnscLambda2: lambda2 }) =>
  selfExpress(features, { lambda1, lambda2 });

/** ℓ0-SSC: the same with λ2 = 0. */
export const l0Ssc: BatchSolver = (features, { l0SscLambda1: lambda1 }) =>
  selfExpress(features, { lambda1, lambda2: 0 });

/** EnSC: the same with ‖C‖₁ for ‖C‖₀. */
export const ensc: BatchSolver = (features, { enscLambda1: lambda1, enscLambda2: lambda2 }) =>
  selfExpress(features, { lambda1, lambda2, penalty: "l1" });

/** Codes every sample with all the others by the engine's ADMM. */
export function* selfExpress(
  features: Matrix,
  penalties: Penalties,
  stopping?: Partial<AdmmRule>,
): Work<Representation> {
  // The ridge solution puts most of a code on the sample itself, which is no start when that entry must be zero.
  const made = makeCoder(yield* factor(features), { ...penalties, from: "zero" });
  const coder = { ...made, rule: { ...made.rule, ...stopping } };
  // Fewer rows at a time would spend as long on copying the n × n map as on applying it.
  const size = Math.max(16, pieceRows(3 * codingCost(coder)));

  function* codeAll(samples: Matrix, own: boolean): Work<Matrix> {
    const codes = zeros(samples.rows, features.rows);
    for (let first = 0; first < samples.rows; first += size) {
      const piece = rowRange(samples, first, first + size);
      const excluded = own ? range(first, first + piece.rows) : undefined;
      codes.data.set(code(coder, piece, excluded).codes.data, first * codes.cols);
      yield;
    }
    return codes;
  }
  return { codes: yield* codeAll(features, true), code: (others) => codeAll(others, false) };
}
