import { dotting } from "../../linalg/blocks.ts";
import { symmetricEigen, withoutNullSpace, type Eigen } from "../../linalg/eigen.ts";
import { addScaled, scaleRows } from "../../linalg/elementwise.ts";
import { copy, pickRows, range, row, stack, zeros, type Matrix } from "../../linalg/matrix.ts";
import { crossProduct, dots, multiply } from "../../linalg/product.ts";
import { rowDots } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { basisRank } from "../cost.ts";
import { svdCosines } from "../shared/affinity.ts";
import { randomBasis, robustCodes, type Factors } from "../shared/factored-method.ts";
import type { BaselineOptions } from "../options.ts";

export const ORSC_CAVEAT =
  "ORSC's source was not available. This is our reading of a one-sentence description, and may differ from its authors' method.";

/** Samples X that were admitted as atoms, with the eigenvectors of XᵀX. */
interface Atoms {
  x: Matrix;
  gram: Eigen;
}

/** The factor A with the basis XA, and the sums Σbbᵀ and Σ(z − e)bᵀ over t samples, transposed to rows. */
interface State {
  atoms: Atoms;
  a: Matrix;
  basis: Matrix;
  bb: Matrix;
  bz: Matrix;
  t: number;
}

/** ORSC, as we read it: ½‖Z − XABᵀ − E‖² + λ/2 (‖A‖² + ‖B‖²) + ‖E‖₁/√p, over a budgeted dictionary X. */
export function orsc(features: number, options: BaselineOptions): Factors {
  const { orscLambda: lambda, orscNovelty, atoms: budget } = options;
  const rank = basisRank(options, features);
  const code = (z: Matrix, basis: Matrix) => robustCodes(z, basis, lambda, features ** -0.5);

  const factors = (state: State): Factors => ({
    rank,
    *learn(z) {
      const { v: b, cleaned } = yield* code(z, state.basis);
      const t = state.t + z.rows;
      // Old terms were coded with old bases, so they fade.
      const fading = (state.t / t) ** 2;
      const bb = addScaled(crossProduct(b), state.bb, fading);
      const bz = addScaled(crossProduct(b, cleaned), state.bz, fading);
      const curvature = symmetricEigen(bb);
      let { atoms } = state;
      const room = Math.max(budget - atoms.x.rows, Math.ceil(budget / 16));
      const novel = novelRows(z, atoms, orscNovelty, room);
      if (novel.length) atoms = withGram(stack([atoms.x, pickRows(z, novel)]));
      if (atoms.x.rows === 0) return factors(state);
      yield;
      let a = bestFactor(atoms, curvature, bz, lambda);
      if (atoms.x.rows > budget) {
        const sizes = rowDots(a);
        const strongest = range(0, a.rows).sort((i, j) => sizes[j] - sizes[i]);
        atoms = withGram(pickRows(atoms.x, strongest.subarray(0, budget).sort()));
        a = bestFactor(atoms, curvature, bz, lambda);
      }
      return factors({ atoms, a, basis: crossProduct(a, atoms.x), bb, bz, t });
    },
    *represent(z) {
      function* codesOf(samples: Matrix): Work<Matrix> {
        return yield* dotting((yield* code(samples, state.basis)).v, state.a);
      }
      const codes = yield* codesOf(z);
      // The codes are samples by atoms. As for LRR, C = UΣVᵀ links samples by UΣUᵀ.
      return { codes, graph: yield* svdCosines(codes, rank), code: codesOf };
    },
  });
  return factors({
    atoms: { x: zeros(0, features), gram: { values: new Float64Array(0), vectors: zeros(0, 0) } },
    a: zeros(1, rank),
    basis: randomBasis(rank, features, options.seed),
    bb: zeros(rank, rank),
    bz: zeros(rank, features),
    t: 0,
  });
}

export function withGram(x: Matrix): Atoms {
  return { x, gram: withoutNullSpace(symmetricEigen(dots(x, x))) };
}

/**
 * A's gradient step, scaled by the exact curvature, which lands on the A with XᵀXA·Σbbᵀ + λA = XᵀΣ(z − e)bᵀ. In the
 * eigenvectors of XᵀX and Σbbᵀ that is one division an entry. A plain step would crawl on samples as alike as faces.
 */
export function bestFactor({ x, gram }: Atoms, bb: Eigen, bz: Matrix, lambda: number): Matrix {
  const turned = dots(multiply(gram.vectors, dots(x, bz)), bb.vectors);
  for (let i = 0, at = 0; i < turned.rows; i++)
    for (let j = 0; j < turned.cols; j++)
      turned.data[at++] /= gram.values[i] * Math.max(bb.values[j], 0) + lambda;
  return crossProduct(gram.vectors, multiply(turned, bb.vectors));
}

/** Sparsification: up to `most` samples, each at least `novelty` from the span of the atoms and those before it. */
export function novelRows(z: Matrix, { x, gram }: Atoms, novelty: number, most: number): number[] {
  const rest = copy(z);
  if (x.rows > 0) {
    const lengths = gram.values.map((value) => value ** -0.5);
    const span = multiply(scaleRows(gram.vectors, lengths), x);
    addScaled(rest, multiply(dots(z, span), span), -1);
  }
  // Gram–Schmidt on the residuals' dot products, which is a Cholesky factorisation that skips small pivots.
  const products = dots(rest, rest);
  const chosen: number[] = [];
  for (let i = 0; i < z.rows && chosen.length < most; i++) {
    const pivot = row(products, i);
    if (pivot[i] < novelty ** 2) continue;
    chosen.push(i);
    for (let j = i + 1; j < z.rows; j++) {
      const [later, share] = [row(products, j), pivot[j] / pivot[i]];
      for (let k = j; k < z.rows; k++) later[k] -= share * pivot[k];
    }
  }
  return chosen;
}
