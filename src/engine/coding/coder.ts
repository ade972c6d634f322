import type { AdmmMap, AdmmRule } from "../../linalg/admm.ts";
import type { Eigen } from "../../linalg/eigen.ts";
import { scaleRows } from "../../linalg/elementwise.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import { multiply } from "../../linalg/product.ts";
import { transpose } from "../../linalg/transpose.ts";
import type { Dictionary } from "../dictionary/dictionary.ts";

export interface Penalties {
  lambda1: number;
  lambda2: number;
  sigma?: "fast" | "guaranteed" | number;
  /** "l1" gives EnSC's model. */
  penalty?: "l0" | "l1";
  /** Where ADMM starts. The ridge solution needs several times fewer iterations than zero. */
  from?: "ridge" | "zero";
}

/** The penalties and the matrices that Algorithm 1 needs, worked out once for a dictionary. Plain data. */
export interface Coder {
  atoms: Matrix;
  lambda1: number;
  lambda2: number;
  sigma: number;
  from: "ridge" | "zero";
  /** Takes Dᵀz to the first x. */
  start: AdmmMap;
  /** σ[DᵀD + (λ2 + σ)I]⁻¹, the matrix of equation (18) times σ. */
  step: AdmmMap;
  rule: AdmmRule;
}

export function makeCoder({ atoms, gram }: Dictionary, penalties: Penalties): Coder {
  const { lambda1, lambda2, sigma: choice = "fast", from = "ridge" } = penalties;
  const r = (gram.values[0] ?? 1) + lambda2;
  const sigma = choice === "fast" ? 3 * (1 + lambda2) : choice === "guaranteed" ? 2 * r : choice;
  const soft = penalties.penalty === "l1";
  const ridge = lambda2 + (from === "zero" ? sigma : 0);
  return {
    atoms,
    lambda1,
    lambda2,
    sigma,
    from,
    // Dᵀz has no part in the null space of DᵀD, so λ2 = 0 gives the least-norm solution.
    start: spectralMap(gram, 0, (value) => 1 / (value + ridge)),
    step: spectralMap(gram, sigma / (lambda2 + sigma), (value) => sigma / (value + lambda2 + sigma)),
    rule: {
      threshold: soft ? lambda1 / sigma : Math.sqrt((2 * lambda1) / sigma),
      soft,
      tolerance: 1e-3,
      maxIterations: 100,
    },
  };
}

/** f(DᵀD), which is `onNull` in the null space. At low rank it stays factored, as Woodbury's identity has it. */
function spectralMap({ values, vectors }: Eigen, onNull: number, f: (value: number) => number): AdmmMap {
  const first = transpose(vectors);
  const second = scaleRows(
    vectors,
    values.map((value) => f(value) - onNull),
  );
  if (vectors.rows > 0 && 2.2 * vectors.rows < vectors.cols) return { first, second, diagonal: onNull };
  const whole = multiply(first, second);
  release(first, second);
  return { first: whole, diagonal: onNull };
}

/** Rough multiplications to code one sample, for cutting work into pieces. */
export function codingCost({ atoms, step }: Coder): number {
  return atoms.data.length + 25 * (step.first.data.length + (step.second?.data.length ?? 0));
}
