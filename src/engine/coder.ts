import { iterateAdmm, type AdmmMap, type AdmmResult, type AdmmRule, type AdmmState } from "../linalg/admm.ts";
import { dotting } from "../linalg/blocks.ts";
import { decomposing, principalDirections, withoutNullSpace, type Eigen } from "../linalg/eigen.ts";
import { scaleRows } from "../linalg/elementwise.ts";
import { transpose, type Matrix } from "../linalg/matrix.ts";
import { lasting } from "../linalg/operands.ts";
import { release } from "../linalg/pool.ts";
import { dots, multiply } from "../linalg/product.ts";
import type { Work } from "../linalg/work.ts";

/** Atoms as rows, with the eigenvectors of DᵀD, from which a coder for any λ2 and σ is one product away. */
export interface Dictionary {
  atoms: Matrix;
  gram: Eigen;
}

export interface Penalties {
  lambda1: number;
  lambda2: number;
  sigma?: "fast" | "guaranteed" | number;
  /** "l1" gives EnSC's model. */
  penalty?: "l0" | "l1";
  /** Where ADMM starts. The ridge solution needs several times fewer iterations than zero. */
  from?: "ridge" | "zero";
}

/** Algorithm 1, ready to run against one dictionary. Plain data. */
export interface Coder {
  atoms: Matrix;
  lambda1: number;
  lambda2: number;
  sigma: number;
  from: "ridge" | "zero";
  /** Takes Dᵀz to the first x. */
  start: AdmmMap;
  step: AdmmMap;
  rule: AdmmRule;
}

export function* factor(atoms: Matrix): Work<Dictionary> {
  if (atoms.rows > atoms.cols)
    return { atoms, gram: yield* principalDirections(transpose(atoms), atoms.rows) };
  const products = yield* dotting(atoms, atoms);
  const gram = withoutNullSpace(yield* decomposing(products));
  release(products);
  return { atoms, gram };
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

/** The iterates ADMM starts from. From zero, the first iteration gives y = 0 and x = w, so it starts there. */
export function firstIterates({ start, from }: Coder, products: Matrix): AdmmState {
  const partial = multiply(products, lasting(start.first));
  const x = start.second ? multiply(partial, lasting(start.second)) : partial;
  if (x !== partial) release(partial);
  return from === "zero" ? { x, w: x } : { x };
}

/** Codes samples given as their products with the atoms, Dᵀz. `excluded` names an atom each may not use, or −1. */
export function codeProducts(coder: Coder, products: Matrix, excluded?: Int32Array): AdmmResult {
  const start = firstIterates(coder, products);
  const result = iterateAdmm(start, coder.step, coder.rule, excluded);
  release(start.x);
  return result;
}

/** The sparse codes y of the samples, with each one's iterations and last error. */
export function code(coder: Coder, samples: Matrix, excluded?: Int32Array): AdmmResult {
  return codeProducts(coder, dots(samples, coder.atoms), excluded);
}

/** Rough multiplications to code one sample, for cutting work into pieces. */
export function codingCost({ atoms, step }: Coder): number {
  return atoms.data.length + 25 * (step.first.data.length + (step.second?.data.length ?? 0));
}
