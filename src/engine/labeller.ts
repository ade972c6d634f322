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

export type GraphRule = Extract<Rule, { kind: "graph" }>;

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

/** Whether the rule labels by the links that this coder's codes give. */
export function linksBy(rule: Rule, coder: Coder): rule is GraphRule {
  return rule.kind === "graph" && rule.coder === coder;
}

/** The graph weights of prepared samples. */
export function linksOf(features: Matrix, coder: Coder, rule: LinkRule): Matrix {
  const { codes, products } = codeFor(coder, features);
  const weights = links(codes, products, rule);
  release(codes, products);
  return weights;
}

/** Labels samples given as their links. */
export function labelLinked(rule: GraphRule, numbers: Int32Array, weights: Matrix): Int32Array {
  const embedded = normalizeRows(dots(weights, lasting(rule.embedding)));
  const { index } = nearestRows(embedded, rule.centres);
  release(embedded);
  return index.map((cluster) => numbers[cluster]);
}

/** Labels prepared samples. */
export function label({ rule, numbers }: Labeller, features: Matrix): Int32Array {
  if (rule.kind === "centres")
    return nearestRows(features, rule.centres).index.map((cluster) => numbers[cluster]);
  if (rule.kind === "graph") {
    const weights = linksOf(features, rule.coder, rule.link);
    const labels = labelLinked(rule, numbers, weights);
    release(weights);
    return labels;
  }
  const shares = energies({ ...rule.subspaces, bases: lasting(rule.subspaces.bases) }, features);
  const clusters = largestInRows(shares);
  release(shares);
  return clusters.map((cluster) => numbers[cluster]);
}

export function labellingCost({ rule }: Labeller): number {
  if (rule.kind === "graph") return codingCost(rule.coder);
  return (rule.kind === "centres" ? rule.centres : rule.subspaces.bases).data.length;
}
