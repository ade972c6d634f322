import { iterateAdmm, type AdmmResult, type AdmmState } from "../../linalg/admm.ts";
import { mapRows } from "../../linalg/blocks.ts";
import { rowRange, type Matrix } from "../../linalg/matrix.ts";
import { immutable } from "../../linalg/operands.ts";
import { release } from "../../linalg/pool.ts";
import { dots, multiply } from "../../linalg/product.ts";
import type { Work } from "../../linalg/work.ts";
import { byPieces } from "../parallel/pieces.ts";
import { codingCost, type Coder } from "./coder.ts";

// Algorithm 1 made fast: blocks of samples through the SIMD kernel. It is tested against admm.ts.

/** The iterates ADMM starts from. From zero, the first iteration gives y = 0 and x = w, so it starts there. */
function firstIterates({ start, from }: Coder, products: Matrix): AdmmState {
  const partial = multiply(products, immutable(start.first));
  const x = start.second ? multiply(partial, immutable(start.second)) : partial;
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

/** Codes with the products they came from. */
export interface Coded {
  codes: Matrix;
  products: Matrix;
}

export function codeFor(coder: Coder, features: Matrix): Coded {
  const products = dots(features, immutable(coder.atoms));
  return { codes: codeProducts(coder, products).codes, products };
}

/** The codes of prepared samples. */
export function encode(features: Matrix, coder: Coder): Work<Matrix> {
  return mapRows(features, codingCost(coder), (piece) => codeFor(coder, piece).codes);
}

/** What coding each sample took and gave. */
export type Effort = { nonZeros: Int32Array; iterations: Int32Array; errors: Float32Array };
/** Codes measured samples. */
export function effort(products: Matrix, coder: Coder): Work<Effort> {
  return byPieces(products.rows, codingCost(coder), (from, to) =>
    effortOf(codeProducts(coder, rowRange(products, from, to))),
  );
}

/** Uses the codes up. */
export function effortOf({ codes, nonZeros, iterations, errors }: AdmmResult): Effort {
  release(codes);
  return { nonZeros, iterations, errors };
}
