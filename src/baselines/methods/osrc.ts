import { membersOf } from "../../engine/labels/kmeans.ts";
import { dotting } from "../../linalg/blocks.ts";
import { principalDirections } from "../../linalg/eigen.ts";
import { scaleColumns, scaleRows } from "../../linalg/elementwise.ts";
import { pickRows, type Matrix } from "../../linalg/matrix.ts";
import { crossProduct, dots, multiply } from "../../linalg/product.ts";
import { rowDots } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { GrowingPenalty } from "../shared/growing-penalty.ts";
import { ridgeInverse } from "../shared/ridge.ts";
import type { WindowSolver } from "../shared/windowed-method.ts";

const MOST_ITERATIONS = 32;
const TOLERANCE = 1e-2;

/** OSRC: an ℓ0 self-representation of the window, in a projection that whitens it. */
export const osrc: WindowSolver = function* (z, { osrcLambda, osrcUsage }) {
  const white = yield* whiten(z);
  const state = new GrowingPenalty(z.rows, 0.01, 1.6);
  for (let k = 0; k < MOST_ITERATIONS && state.gap > TOLERANCE; k++) {
    // The projection starts as the identity.
    const p = k === 0 ? z : white;
    yield* state.step(p, p, osrcLambda, Math.sqrt(1 / state.mu));
  }
  return {
    codes: state.c,
    leastWorth: osrcUsage,
    *worth({ labels, clusters }) {
      const worth = new Float32Array(z.rows);
      for (const members of membersOf(labels, clusters)) {
        if (members.length)
          (yield* usage(pickRows(z, members))).forEach((use, i) => (worth[members[i]] = use));
      }
      return worth;
    },
  };
};

/**
 * Z on all the generalised eigenvectors of (EEᵀ, ZZᵀ), E = Z − ZC. Whatever E is, they whiten Z, and two whitenings
 * differ by a rotation that the codes do not see. So one serves every iteration.
 */
export function* whiten(z: Matrix): Work<Matrix> {
  const { values, vectors } = yield* principalDirections(z, z.cols);
  const scale = values.map((value) => value ** -0.5);
  return values.length ? scaleColumns(yield* dotting(z, vectors), scale) : z;
}

export const USAGE_PENALTY = 0.1;

/** The length of each sample's row of C in γ‖C‖₂,₁ + ½‖Z − ZC‖², by iteratively reweighted least squares. */
export function* usage(members: Matrix, rounds = 10): Work<Float32Array> {
  let lengths = new Float32Array(members.rows).fill(1);
  const { values, vectors } = yield* principalDirections(members, members.cols);
  if (values.length === 0) return lengths;
  const z = dots(members, vectors);
  for (let round = 0; round < rounds; round++) {
    // With the last lengths on the diagonal of L, C = LZᵀ(ZLZᵀ + γI)⁻¹Z; and in these coordinates ZZᵀ is diagonal.
    const weighted = scaleRows(z, lengths);
    const rows = multiply(weighted, ridgeInverse(crossProduct(weighted, z), USAGE_PENALTY));
    lengths = rowDots(scaleColumns(rows, values), rows).map(Math.sqrt);
    yield;
  }
  return lengths;
}
