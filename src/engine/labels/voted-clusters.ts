import { mean, quantile } from "../../linalg/elementwise.ts";
import { pickRows, type Matrix } from "../../linalg/matrix.ts";
import type { Random } from "../../linalg/random.ts";
import { nearestRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import type { Coder } from "../coding/coder.ts";
import { adjustedRand } from "../metrics.ts";
import type { EngineOptions } from "../options.ts";
import { classifyAll, type Rule } from "./classifier.ts";
import { directions } from "./code-graph.ts";
import { findClusters, polish, type FoundClusters, type SearchContext } from "./find-clusters.ts";
import { clusterMeans, membersOf } from "./kmeans.ts";
import { findNeighbours, nearestNeighbours } from "./nearest-neighbours.ts";
import { fitPrototypes } from "./prototypes.ts";

/** The clusters that auto's vote gave a draw of the warm-up. Plain data. */
export interface Vote {
  /** The draw's places in the warm-up. */
  rows: Int32Array;
  labels: Int32Array;
  confidence: Float32Array;
  clusters: number;
}

/** A vote with its samples. */
export interface VotedSamples extends Omit<Vote, "rows"> {
  samples: Matrix;
}

/** Partitions whose adjusted Rand index is this high count as the same. */
export const SAME_CLUSTERS = 0.96;
/** A sample is new to the vote if it lies farther from the voted samples than this share of those do from each other. */
const USUAL = 0.99;
/** With this share of new samples, the vote no longer describes the stream. */
const MOST_NEW = 0.1;
const CHECKED = 1000;

/** Whether these prepared samples are like those that were voted on. */
export function* isLikeVoted(
  features: Matrix,
  { samples }: Pick<VotedSamples, "samples">,
  random: Random,
): Work<boolean> {
  if (samples.rows < 2) return true;
  const usual = quantile((yield* nearestNeighbours(samples, 1, "cosine")).squaredDistances, USUAL);
  const checked = pickRows(features, random.choose(features.rows, CHECKED));
  const { squaredDistances } = yield* findNeighbours(checked, samples, 1, "cosine");
  return mean(squaredDistances.map((square) => Number(square > usual + 1e-6))) <= MOST_NEW;
}

/**
 * Gives prepared samples the clusters of the vote. The codes' own clusters stand wherever they are the same, and
 * `overruled` says when they were not.
 */
export function* followVote(
  features: Matrix,
  voted: VotedSamples,
  coder: Coder,
  options: EngineOptions,
  random: Random,
  { helper, previous }: SearchContext,
): Work<FoundClusters & { overruled: boolean }> {
  const { clusters } = voted;
  const plain = { ...options, clusters, start: "codes", dimension: 0 } as const;
  const own = yield* findClusters(voted.samples, coder, plain, random, { helper });
  const overruled = adjustedRand(own.labels, voted.labels) < SAME_CLUSTERS;
  const rule = overruled
    ? yield* ruleFor(voted, features.rows)
    : yield* withConfidence(own.rule, voted, coder);
  const labels = yield* classifyAll(features, {
    rule,
    numbers: Int32Array.from({ length: clusters }, (_, k) => k),
  });
  const dimension = Math.min(options.dimension, features.cols - 1);
  // With more samples than voted, splitting and merging may find better subspaces than the vote's.
  if (dimension && options.merge && !previous && features.rows > voted.labels.length) {
    const found = yield* findClusters(features, coder, { ...options, clusters }, random, {
      helper,
      voted: labels,
    });
    return { ...found, overruled };
  }
  const found = dimension
    ? yield* polish(features, labels, clusters, { dimension, softness: options.softness })
    : { rule, labels, clusters };
  return { ...found, spectrum: own.spectrum, overruled };
}

/** Prototypes of codes would be sure of the samples that they were made from. The vote knows better. */
function* withConfidence(rule: Rule, voted: VotedSamples, coder: Coder): Work<Rule> {
  if (rule.kind !== "prototypes") return rule;
  const { rows, metric } = rule.prototypes;
  const { index } = yield* findNeighbours(yield* directions(voted.samples, coder), rows, 1, metric);
  const confidence = Float32Array.from(membersOf(index, rows.rows), (members) =>
    members.length ? mean(Array.from(members, (at) => voted.confidence[at])) : 1,
  );
  return { ...rule, prototypes: { ...rule.prototypes, confidence } };
}

/** The nearest centre, or else the nearest prototypes: whichever would give more of `total` samples the vote's labels. */
function* ruleFor({ samples, labels, confidence, clusters }: VotedSamples, total: number): Work<Rule> {
  const centres = clusterMeans(samples, labels, clusters);
  const missed = (index: Int32Array) => mean(index.map((label, i) => Number(label !== labels[i])));
  const { index } = yield* nearestNeighbours(samples, 1, "cosine");
  // The voted samples are part of the prototypes, so those miss mainly the others.
  const byNeighbours = missed(index.map((at) => labels[at])) * Math.max(0, 1 - samples.rows / total);
  if (missed(nearestRows(samples, centres).index) < byNeighbours) return { kind: "centres", centres };
  return {
    kind: "prototypes",
    prototypes: yield* fitPrototypes(samples, labels, clusters, "cosine", confidence),
  };
}
