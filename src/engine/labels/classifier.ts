import { row, rowRange, type Matrix } from "../../linalg/matrix.ts";
import { immutable } from "../../linalg/operands.ts";
import { release } from "../../linalg/pool.ts";
import { dots } from "../../linalg/product.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { codingCost, type Coder } from "../coding/coder.ts";
import { codeFor, type Coded } from "../coding/fast-admm.ts";
import { byPieces } from "../parallel/pieces.ts";
import { links, type LinkRule } from "./atom-graph.ts";
import { codeDirections } from "./code-graph.ts";
import { byLargest, byNearest, byNearestCentre, type Classified } from "./confidence.ts";
import { logLikelihoods, type Gaussians } from "./gaussians.ts";
import { energies, type Subspaces } from "./k-subspaces.ts";
import { voteShares, type Prototypes } from "./prototypes.ts";

/** How to tell which cluster a prepared sample belongs to. */
export type Rule =
  | { kind: "graph"; coder: Coder; link: LinkRule; embedding: Matrix; centres: Matrix }
  /** The nearest prototypes vote. They are unit-length codes where there is a coder, and features otherwise. */
  | { kind: "prototypes"; coder?: Coder; prototypes: Prototypes }
  | { kind: "subspaces"; subspaces: Subspaces }
  | { kind: "gaussians"; gaussians: Gaussians }
  | { kind: "centres"; centres: Matrix };

export type GraphRule = Extract<Rule, { kind: "graph" }>;
type CodeRule = Extract<Rule, { kind: "graph" | "prototypes" }>;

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

/** The coder whose codes the rule labels by, if it needs any. */
function coderOf(rule: Rule): Coder | undefined {
  return "coder" in rule ? rule.coder : undefined;
}

/** Whether the rule labels by this coder's codes, so that they need not be found twice. */
export function readsCodesOf(rule: Rule, coder: Coder): rule is CodeRule {
  return coderOf(rule) === coder;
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

/** Labels samples given as their codes. The sample–atom graph also hands over the links it made of them. */
export function classifyCoded(
  rule: CodeRule,
  numbers: Int32Array,
  { codes, products }: Coded,
): Classified & { weights?: Matrix } {
  if (rule.kind === "graph") {
    const weights = links(codes, products, rule.link);
    return { ...classifyLinked(rule, numbers, weights), weights };
  }
  const unit = codeDirections(codes, products);
  const found = byLargest(voteShares(rule.prototypes, unit));
  release(unit);
  return numbered(found, numbers);
}

/** Labels prepared samples. */
export function classify({ rule, numbers }: Classifier, features: Matrix): Classified {
  if (rule.kind === "centres") return numbered(byNearestCentre(features, rule.centres), numbers);
  if (rule.kind === "gaussians") return numbered(byLikelihood(rule.gaussians, features), numbers);
  if (rule.kind === "subspaces") return numbered(bySubspace(rule.subspaces, features), numbers);
  if (rule.kind === "prototypes" && !rule.coder)
    return numbered(byLargest(voteShares(rule.prototypes, features)), numbers);
  const coded = codeFor(rule.coder as Coder, features);
  const { weights, ...found } = classifyCoded(rule, numbers, coded);
  release(weights, coded.codes, coded.products);
  return found;
}

function bySubspace({ bases, dimension }: Subspaces, features: Matrix): Classified {
  // What a subspace leaves of a unit-length sample is its squared distance.
  const left = energies({ dimension, bases: immutable(bases) }, features);
  for (let at = 0; at < left.data.length; at++) left.data[at] = 1 - left.data[at];
  return byNearest(left);
}

/** The confidence is the lead in probability. A Gaussian's tails are too thin to trust, so it is taken for one axis. */
function byLikelihood(gaussians: Gaussians, features: Matrix): Classified {
  const shares = logLikelihoods(gaussians, features);
  const axes = gaussians.whiteners.rows / shares.cols;
  for (let i = 0; i < shares.rows; i++) {
    const own = row(shares, i);
    const best = Math.max(...own);
    let total = 0;
    for (let k = 0; k < own.length; k++) total += own[k] = Math.exp((own[k] - best) / axes);
    for (let k = 0; k < own.length; k++) own[k] /= total;
  }
  return byLargest(shares);
}

export function classifyingCost({ rule }: Classifier): number {
  if (rule.kind === "gaussians") return rule.gaussians.whiteners.data.length;
  if (rule.kind === "graph") return codingCost(rule.coder);
  if (rule.kind === "prototypes")
    return rule.prototypes.rows.data.length + (rule.coder ? codingCost(rule.coder) : 0);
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
