import { iterateAdmm } from "../linalg/admm.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { dots, multiply } from "../linalg/product.ts";
import { firstIterates, type Coder } from "./coder.ts";

/** One iteration of Algorithm 1. */
export interface AdmmStep {
  /** x + u/σ as it met the threshold. */
  proposal: Float32Array;
  y: Float32Array;
  x: Float32Array;
  u: Float32Array;
  error: number;
  lagrangian: number;
}

/** Runs the coder's own kernel on one prepared sample, an iteration at a time. */
export function traceAdmm(coder: Coder, sample: Matrix): AdmmStep[] {
  const steps: AdmmStep[] = [];
  let state = firstIterates(coder, dots(sample, coder.atoms));
  while (steps.length < coder.rule.maxIterations) {
    const { w } = state;
    const proposal = state.x.data.map((value, j) => value + (w?.data[j] ?? 0));
    const { codes, errors, end } = iterateAdmm(state, coder.step, { ...coder.rule, maxIterations: 1 });
    if (!end) throw new RangeError("A trace takes one sample.");
    const u = end.w.data.map((value) => value * coder.sigma);
    steps.push({
      proposal,
      y: codes.data,
      x: end.x.data,
      u,
      error: errors[0],
      lagrangian: lagrangian(coder, sample, codes.data, end.x, u),
    });
    if (errors[0] <= Math.fround(coder.rule.tolerance)) break;
    state = end;
  }
  return steps;
}

/** L_σ(y, x, u) = ½‖z − Dx‖² + λ1‖y‖₀ + λ2/2 ‖x‖² + ⟨u, x − y⟩ + σ/2 ‖x − y‖² */
function lagrangian(
  { atoms, lambda1, lambda2, sigma, rule }: Coder,
  z: Matrix,
  y: Float32Array,
  x: Matrix,
  u: Float32Array,
): number {
  let total = multiply(x, atoms).data.reduce((sum, value, i) => sum + (z.data[i] - value) ** 2 / 2, 0);
  x.data.forEach((xj, j) => {
    const size = rule.soft ? Math.abs(y[j]) : Number(y[j] !== 0);
    total += lambda1 * size + (lambda2 / 2) * xj ** 2 + u[j] * (xj - y[j]) + (sigma / 2) * (xj - y[j]) ** 2;
  });
  return total;
}
