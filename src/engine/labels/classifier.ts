import { rowRange, type Matrix } from "../../linalg/matrix.ts";
import { immutable } from "../../linalg/operands.ts";
import { release } from "../../linalg/pool.ts";
import { dots } from "../../linalg/product.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { codingCost, type Coder } from "../coding/coder.ts";
import { byPieces } from "../parallel/pieces.ts";
import { linksOf, type LinkRule } from "./atom-graph.ts";
import { byNearest, byNearestCentre, type Classified } from "./confidence.ts";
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

function numbered({ labels, confidence }: Classified, numbers: Int32Array): Classified {
  return { labels: labels.map((cluster) => numbers[cluster]), confidence };
}

/** Labels samples given as their links. */
export function classifyLinked(rule: GraphRule, numbers: Int32Array, weights: Matrix): Classified {
  const embedded = normalizeRows(dots(weights, immutable(rule.embedding)));
  const found = byNearestCentre(embedded, rule.centres);
  release(embedded);
  return numbered(found, numbers);
}

/** Labels prepared samples. */
export function classify({ rule, numbers }: Classifier, features: Matrix): Classified {
  if (rule.kind === "centres") return numbered(byNearestCentre(features, rule.centres), numbers);
  if (rule.kind === "graph") {
    const weights = linksOf(features, rule.coder, rule.link);
    const found = classifyLinked(rule, numbers, weights);
    release(weights);
    return found;
  }
  // What a subspace leaves of a unit-length sample is its squared distance.
  const left = energies({ ...rule.subspaces, bases: immutable(rule.subspaces.bases) }, features);
  for (let at = 0; at < left.data.length; at++) left.data[at] = 1 - left.data[at];
  return numbered(byNearest(left), numbers);
}

export function classifyingCost({ rule }: Classifier): number {
  if (rule.kind === "graph") return codingCost(rule.coder);
  return (rule.kind === "centres" ? rule.centres : rule.subspaces.bases).data.length;
}

/** As `classify`, in pieces. */
export function classifying(features: Matrix, classifier: Classifier): Work<Classified> {
  return byPieces(features.rows, classifyingCost(classifier), (from, to) =>
    classify(classifier, rowRange(features, from, to)),
  );
}

/** The labels alone. */
export function* classifyAll(features: Matrix, classifier: Classifier): Work<Int32Array> {
  return (yield* classifying(features, classifier)).labels;
}
