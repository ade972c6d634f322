import { crossing, dotting, multiplying } from "../../linalg/blocks.ts";
import { principalDirections, spectralFunction, symmetricEigen } from "../../linalg/eigen.ts";
import { addScaled, scaleColumns } from "../../linalg/elementwise.ts";
import { copy, zeros, type Matrix } from "../../linalg/matrix.ts";
import { rowDots } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import type { BatchSolver } from "../shared/batch-method.ts";
import { LRR_RANK } from "../cost.ts";

const GROWTH = 1.12;
const MOST_ITERATIONS = 80;
const TOLERANCE = 1e-4;

/**
 * LRR: ‖C‖* + λ‖E‖₂,₁ with Z = ZC + E. The minimiser lies in Z's row space, so with Z = VSUᵀ it is C = UW for an
 * r × n matrix W, and the dictionary shrinks to the diagonal S.
 */
export const lrr: BatchSolver = function* (features, { lrrLambda }) {
  const { values, vectors } = yield* principalDirections(features, LRR_RANK);
  if (values.length === 0) return { codes: zeros(features.rows, features.rows) };
  const s = values.map(Math.sqrt);
  const x = yield* dotting(features, vectors);
  const inside = rowDots(x);
  const outside = rowDots(features).map((square, i) => Math.sqrt(Math.max(0, square - inside[i])));
  const w = yield* inexactAlm(x, outside, s, lrrLambda);
  const u = scaleColumns(
    x,
    s.map((value) => 1 / value),
  );
  return { codes: yield* dotting(w, u) };
};

/**
 * Liu et al.'s Algorithm 1 on X = WS + E and W = J, with samples as rows and multipliers divided by μ. `outside` is
 * the length of each sample beyond the kept directions: one more coordinate, which only E can explain.
 */
function* inexactAlm(x: Matrix, outside: Float32Array, s: Float64Array, lambda: number): Work<Matrix> {
  const { rows: n, cols: r } = x;
  const [w, e, y1, y2] = [zeros(n, r), zeros(n, r), zeros(n, r), zeros(n, r)];
  const yOutside = new Float64Array(n);
  let j = w;
  for (let k = 0, mu = 0.2 * Math.min(1, lambda), gap = 1; k < MOST_ITERATIONS && gap > TOLERANCE; k++) {
    j = yield* shrinkSingularValues(addScaled(copy(w), y2), 1 / mu);
    gap = 0;
    const [X, W, E, J, Y1, Y2] = [x.data, w.data, e.data, j.data, y1.data, y2.data];
    for (let i = 0; i < n; i++) {
      const beyond = outside[i] + yOutside[i];
      let square = beyond * beyond;
      for (let c = 0, at = i * r; c < r; c++, at++) {
        W[at] = (s[c] * (X[at] - E[at] + Y1[at]) + J[at] - Y2[at]) / (1 + s[c] * s[c]);
        E[at] = X[at] - s[c] * W[at] + Y1[at];
        square += E[at] * E[at];
      }
      const kept = Math.max(0, 1 - lambda / mu / Math.sqrt(square));
      yOutside[i] = ((1 - kept) * beyond) / GROWTH;
      for (let at = i * r; at < (i + 1) * r; at++) {
        const next = (1 - kept) * E[at];
        gap = Math.max(gap, Math.abs(next - Y1[at]), Math.abs(W[at] - J[at]));
        E[at] *= kept;
        Y1[at] = next / GROWTH;
        Y2[at] = (Y2[at] + W[at] - J[at]) / GROWTH;
      }
    }
    mu *= GROWTH;
    yield;
  }
  return j;
}

/** The proximal step of the nuclear norm. */
function* shrinkSingularValues(a: Matrix, by: number): Work<Matrix> {
  const eigen = symmetricEigen(yield* crossing(a));
  const shrinking = spectralFunction(eigen, (square) => (square > by * by ? 1 - by / Math.sqrt(square) : 0));
  return yield* multiplying(a, shrinking);
}
