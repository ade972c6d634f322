import { largestInRows } from "../linalg/elementwise.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { lasting } from "../linalg/operands.ts";
import { release } from "../linalg/pool.ts";
import { dots } from "../linalg/product.ts";
import { nearestRows, normalizeRows } from "../linalg/rows.ts";
import { codeProducts, codingCost, type Coder } from "./coder.ts";
import { links, type LinkRule } from "./spectral.ts";
import { energies, type Subspaces } from "./subspaces.ts";

/** How a fit tells which cluster a prepared sample belongs to. */
export type Rule =
  | { kind: "graph"; coder: Coder; link: LinkRule; embedding: Matrix; centres: Matrix }
  | { kind: "subspaces"; subspaces: Subspaces }
  | { kind: "centres"; centres: Matrix };

export interface Labeller {
  rule: Rule;
  /** The number each of the rule's clusters goes by. */
  numbers: Int32Array;
}

/** Codes with the products they came from. */
export interface Coded {
  codes: Matrix;
  products: Matrix;
}

export function codeFor(coder: Coder, features: Matrix): Coded {
  const products = dots(features, lasting(coder.atoms));
  return { codes: codeProducts(coder, products).codes, products };
}

/** Labels prepared samples. `coded` spares a graph rule the coding, and must come from the rule's own coder. */
export function label({ rule, numbers }: Labeller, features: Matrix, coded?: Coded): Int32Array {
  return clustersOf(rule, features, coded).map((cluster) => numbers[cluster]);
}

function clustersOf(rule: Rule, features: Matrix, coded?: Coded): Int32Array {
  if (rule.kind === "subspaces") {
    const shares = energies({ ...rule.subspaces, bases: lasting(rule.subspaces.bases) }, features);
    const clusters = largestInRows(shares);
    release(shares);
    return clusters;
  }
  if (rule.kind === "centres") return nearestRows(features, rule.centres).index;
  const { codes, products } = coded ?? codeFor(rule.coder, features);
  const weights = links(codes, products, rule.link);
  const embedded = normalizeRows(dots(weights, lasting(rule.embedding)));
  const { index } = nearestRows(embedded, rule.centres);
  release(weights, embedded, ...(coded ? [] : [codes, products]));
  return index;
}

export function labellingCost({ rule }: Labeller): number {
  if (rule.kind === "graph") return codingCost(rule.coder);
  return (rule.kind === "centres" ? rule.centres : rule.subspaces.bases).data.length;
}
