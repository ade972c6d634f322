import { largestInRows } from "../../linalg/elementwise.ts";
import { rowRange, type Matrix } from "../../linalg/matrix.ts";
import { immutable } from "../../linalg/operands.ts";
import { release } from "../../linalg/pool.ts";
import { dots } from "../../linalg/product.ts";
import { nearestRows, normalizeRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { codingCost, type Coder } from "../coding/coder.ts";
import { byPieces } from "../parallel/pieces.ts";
import { linksOf, type LinkRule } from "./atom-graph.ts";
import { energies, type Subspaces } from "./k-subspaces.ts";

/** How to tell which cluster a prepared sample belongs to. */
export type Rule =
  | { kind: "graph"; coder: Coder; link: LinkRule; embedding: Matrix; centres: Matrix }
  | { kind: "subspaces"; subspaces: Subspaces }
  | { kind: "centres"; centres: Matrix };

export type GraphRule = Extract<Rule, { kind: "graph" }>;

/** Gives any prepared sample its cluster. */
export interface Classifier {
  rule: Rule;
  /** The number each of the rule's clusters goes by. */
  numbers: Int32Array;
}

/** Whether the rule labels by the links that this coder's codes give. */
export function linksBy(rule: Rule, coder: Coder): rule is GraphRule {
  return rule.kind === "graph" && rule.coder === coder;
}

/** Labels samples given as their links. */
export function classifyLinked(rule: GraphRule, numbers: Int32Array, weights: Matrix): Int32Array {
  const embedded = normalizeRows(dots(weights, immutable(rule.embedding)));
  const { index } = nearestRows(embedded, rule.centres);
  release(embedded);
  return index.map((cluster) => numbers[cluster]);
}

/** Labels prepared samples. */
export function classify({ rule, numbers }: Classifier, features: Matrix): Int32Array {
  if (rule.kind === "centres")
    return nearestRows(features, rule.centres).index.map((cluster) => numbers[cluster]);
  if (rule.kind === "graph") {
    const weights = linksOf(features, rule.coder, rule.link);
    const labels = classifyLinked(rule, numbers, weights);
    release(weights);
    return labels;
  }
  const shares = energies({ ...rule.subspaces, bases: immutable(rule.subspaces.bases) }, features);
  const clusters = largestInRows(shares);
  release(shares);
  return clusters.map((cluster) => numbers[cluster]);
}

export function classifyingCost({ rule }: Classifier): number {
  if (rule.kind === "graph") return codingCost(rule.coder);
  return (rule.kind === "centres" ? rule.centres : rule.subspaces.bases).data.length;
}

/** As `classify`, in pieces. */
export function* classifyAll(features: Matrix, classifier: Classifier): Work<Int32Array> {
  const piece = (from: number, to: number) => ({
    labels: classify(classifier, rowRange(features, from, to)),
  });
  return (yield* byPieces(features.rows, classifyingCost(classifier), piece)).labels;
}
