import { dotting } from "../../linalg/blocks.ts";
import { addScaled } from "../../linalg/elementwise.ts";
import { copy, row, zeros, type Matrix } from "../../linalg/matrix.ts";
import { crossProduct, dots } from "../../linalg/product.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { basisRank } from "../cost.ts";
import { randomBasis, robustCodes, type Factors } from "../shared/factored-method.ts";
import { ridgeOnSpan } from "./lsr.ts";
import type { BaselineOptions } from "../options.ts";
import { sweep } from "../shared/dictionary-sweep.ts";

/** The basis D and the sums A = Σvvᵀ, B = Σ(z − e)vᵀ and M = Σzuᵀ over t samples, transposed to rows. */
interface State {
  d: Matrix;
  a: Matrix;
  b: Matrix;
  m: Matrix;
  t: number;
}

/** OLRSC: λ1/2 ‖Z − DVᵀ − E‖² + ½‖U‖² + ½‖V‖² + λ2‖E‖₁ + λ3/2 ‖D − ZU‖², with C = UVᵀ. */
export function olrsc(features: number, options: BaselineOptions): Factors {
  const rank = basisRank(options, features);
  const { olrscLambda1: lambda1, olrscLambda2 } = options;
  const lambda2 = olrscLambda2 === "auto" ? features ** -0.5 : olrscLambda2;
  const lambda3 = (t: number) => Math.sqrt(t / features);
  const code = (z: Matrix, d: Matrix) => robustCodes(z, d, 1 / lambda1, lambda2 / lambda1);

  const factors = ({ d, a, b, m, t }: State): Factors => ({
    rank,
    *learn(z) {
      const { v, cleaned } = yield* code(z, d);
      const weight = lambda3(t + z.rows) / lambda1;
      const u = coefficientsInTurn(z, addScaled(copy(d), m, -1), (i) => lambda3(t + i + 1));
      const sums = {
        a: addScaled(crossProduct(v), a),
        b: addScaled(crossProduct(v, cleaned), b),
        m: addScaled(crossProduct(u, z), m),
      };
      const next = yield* sweep(d, sums.a, addScaled(copy(sums.b), sums.m, weight), weight);
      return factors({ ...sums, d: next, t: t + z.rows });
    },
    *represent(z) {
      // The u and v that samples got on arrival belong to earlier bases, so both are solved for with the last.
      const u = yield* dotting(yield* ridgeOnSpan(z, 1 / lambda3(z.rows)), d);
      const { v } = yield* code(z, d);
      return {
        codes: yield* dotting(v, u),
        points: options.olrscLabels === "kmeans" ? normalizeRows(copy(v)) : undefined,
        code: function* (others): Work<Matrix> {
          return yield* dotting((yield* code(others, d)).v, u);
        },
      };
    },
  });
  const empty = zeros(rank, features);
  return factors({
    d: randomBasis(rank, features, options.seed),
    a: zeros(rank, rank),
    b: empty,
    m: empty,
    t: 0,
  });
}

/** u = (D − M)ᵀz / (‖z‖² + 1/λ3) for each sample in turn, where M has gained zuᵀ from those before it. */
export function coefficientsInTurn(z: Matrix, dLessM: Matrix, lambda3: (sample: number) => number): Matrix {
  const u = dots(z, dLessM);
  const gram = dots(z, z).data;
  for (let i = 0; i < z.rows; i++) {
    const own = row(u, i);
    for (let earlier = 0; earlier < i; earlier++) {
      const overlap = gram[i * z.rows + earlier];
      for (let k = 0; k < u.cols; k++) own[k] -= overlap * u.data[earlier * u.cols + k];
    }
    const divisor = gram[i * z.rows + i] + 1 / lambda3(i);
    for (let k = 0; k < u.cols; k++) own[k] /= divisor;
  }
  return u;
}
