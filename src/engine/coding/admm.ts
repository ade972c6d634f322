import type { AdmmMap } from "../../linalg/admm.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import { dots } from "../../linalg/product.ts";
import type { Coder } from "./coder.ts";

// Algorithm 1 of the paper, for one sample. Whole streams take fast-admm.ts, which is tested against this.

/** One iteration of Algorithm 1. */
export interface AdmmStep {
  /** x + u/σ as it met the threshold. */
  proposal: Float64Array;
  y: Float64Array;
  x: Float64Array;
  u: Float64Array;
  error: number;
  lagrangian: number;
}

/** Algorithm 1: every iteration for the prepared sample z. Its code is the last y. */
export function admm(coder: Coder, z: Matrix): AdmmStep[] {
  const { atoms, lambda1, sigma, rule } = coder;
  const Dtz = Float64Array.from(dots(z, atoms).data);
  const threshold = rule.soft
    ? (v: number) => softThreshold(v, lambda1 / sigma)
    : (v: number) => hardThreshold(v, Math.sqrt((2 * lambda1) / sigma));

  // The paper leaves the start open. Ours is the ridge solution, or the iterates after a first step from zero.
  let x = times(coder.start, Dtz);
  let u = x.map((xj) => (coder.from === "zero" ? sigma * xj : 0));

  const steps: AdmmStep[] = [];
  for (let error = Infinity; error > rule.tolerance && steps.length < rule.maxIterations;) {
    const before = x;
    // The y-update, equation (16): y = H(x + u/σ).
    const proposal = x.map((xj, j) => xj + u[j] / sigma);
    const y = proposal.map(threshold);
    // The x-update, equation (18): x = [DᵀD + (λ2 + σ)I]⁻¹ (Dᵀz − u + σy).
    x = times(
      coder.step,
      Dtz.map((product, j) => (product - u[j] + sigma * y[j]) / sigma),
    );
    // The u-update, equation (14): u = u + σ(x − y).
    u = u.map((uj, j) => uj + sigma * (x[j] - y[j]));
    // The stopping rule of the paper's experiments.
    error = Math.max(relativeGap(x, y), relativeGap(x, before));
    steps.push({ proposal, y, x, u, error, lagrangian: lagrangian(coder, z, y, x, u) });
  }
  return steps;
}

function hardThreshold(value: number, limit: number): number {
  return Math.abs(value) > limit ? value : 0;
}

/** For the ℓ1 penalty that the ablation and EnSC put in place of ℓ0. */
function softThreshold(value: number, limit: number): number {
  return Math.abs(value) > limit ? value - Math.sign(value) * limit : 0;
}

/** ‖a − b‖ / (1 + ‖b‖) */
function relativeGap(a: Float64Array, b: Float64Array): number {
  return Math.hypot(...a.map((aj, j) => aj - b[j])) / (1 + Math.hypot(...b));
}

/** Equation (11): L_σ(y, x, u) = ½‖z − Dx‖² + λ1‖y‖₀ + λ2/2 ‖x‖² + ⟨u, x − y⟩ + σ/2 ‖x − y‖² */
function lagrangian(
  { atoms, lambda1, lambda2, sigma, rule }: Coder,
  z: Matrix,
  y: Float64Array,
  x: Float64Array,
  u: Float64Array,
): number {
  let total = combineRows(x, atoms).reduce((sum, value, i) => sum + (z.data[i] - value) ** 2 / 2, 0);
  x.forEach((xj, j) => {
    const size = rule.soft ? Math.abs(y[j]) : Number(y[j] !== 0);
    total += lambda1 * size + (lambda2 / 2) * xj ** 2 + u[j] * (xj - y[j]) + (sigma / 2) * (xj - y[j]) ** 2;
  });
  return total;
}

/** One of the coder's symmetric matrices times a vector. */
function times({ first, second, diagonal }: AdmmMap, vector: Float64Array): Float64Array {
  const partial = combineRows(vector, first);
  return (second ? combineRows(partial, second) : partial).map((value, j) => value + diagonal * vector[j]);
}

function combineRows(weights: Float64Array, { rows, cols, data }: Matrix): Float64Array {
  const sums = new Float64Array(cols);
  for (let i = 0, at = 0; i < rows; i++) for (let j = 0; j < cols; j++) sums[j] += weights[i] * data[at++];
  return sums;
}
