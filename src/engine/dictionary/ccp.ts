import { dotting, multiplying } from "../../linalg/blocks.ts";
import { addScaled, combine, scale } from "../../linalg/elementwise.ts";
import { pickRows, zeros, type Matrix } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import { inverseDistances, rowDots } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";

// Algorithm 2 of the paper: support points by the convex-concave procedure. fast-ccp.ts is tested against it.

export const CCP_STEPS = 20;
/** Pairs closer than this have no direction in float32. */
export const TOUCH = 2e-3;

/** Algorithm 2: m support points of the samples Z, or as many as there are samples. Rows are points. */
export function* ccp(Z: Matrix, m: number, random: Random, steps = CCP_STEPS): Work<Matrix> {
  const D = pickRows(Z, random.choose(Z.rows, m));
  for (let k = 0; k < steps; k++) yield* ccpStep(Z, D);
  return D;
}

/**
 * The CCP step, equation (22), for all atoms at once and in place. With dᵢ taken from both sides it reads
 *
 *     dᵢ ← dᵢ + (Σₗ (zₗ − dᵢ)/‖dᵢ − zₗ‖ + n/m Σⱼ (dᵢ − dⱼ)/‖dᵢ − dⱼ‖) / qᵢ,    qᵢ = Σₗ 1/‖dᵢ − zₗ‖.
 */
export function* ccpStep(Z: Matrix, D: Matrix): Work<void> {
  const [m, n] = [D.rows, Z.rows];
  const gram = yield* dotting(D, D, true);
  const squares = new Float32Array(m).map((_, i) => gram.data[i * m + i]);
  const toSamples = inverseDistances(yield* dotting(D, Z), squares, rowDots(Z), TOUCH); // 1/‖dᵢ − zₗ‖
  const toAtoms = inverseDistances(gram, squares, squares, TOUCH); // 1/‖dᵢ − dⱼ‖
  const q = toSamples.sums;

  // The bracket is a weighted sum of the samples plus a weighted sum of the atoms.
  const weights = scale(toAtoms.inverse, -n / m);
  for (let i = 0; i < m; i++) weights.data[i * m + i] = (n / m) * toAtoms.sums[i] - q[i];
  const force = addScaled(yield* multiplying(weights, D), yield* multiplying(toSamples.inverse, Z));

  const lengths = stepLengths(rowDots(force, force), q, toSamples.touching);
  addScaled(D, combine(zeros(m, D.cols), 0, force, lengths));
}

/**
 * 1/qᵢ, unless the atom sits on samples, where equation (22) divides by zero. Such pairs leave the sums, and the atom
 * moves only as far as the other forces outweigh them (Vardi and Zhang's rule), so that the energy never rises.
 */
export function stepLengths(
  squaredForces: Float32Array,
  q: Float32Array,
  touching: ArrayLike<number>,
): Float32Array {
  return squaredForces.map((square, i) =>
    q[i] > 0 && square > 0 ? Math.max(0, 1 - touching[i] / Math.sqrt(square)) / q[i] : 0,
  );
}
