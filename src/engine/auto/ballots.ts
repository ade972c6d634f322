import { clamp, scaleColumns } from "../../linalg/elementwise.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import { normalizeRows, rowDots } from "../../linalg/rows.ts";
import { transpose } from "../../linalg/transpose.ts";
import type { Work } from "../../linalg/work.ts";
import type { Size } from "../declaration.ts";
import { kmeans, kmeansFrom } from "../labels/kmeans.ts";
import { neighbourGraph, type NeighbourGraph } from "../labels/neighbour-graph.ts";
import { spectralEmbedding, spectralPoints, type SpectralEmbedding } from "../labels/spectral-embedding.ts";
import type { EngineOptions } from "../options.ts";
import { byGaps, byLinks, byVariance, cutTree, type MergeTree } from "./merge-tree.ts";
import { softMixture } from "./soft-mixture.ts";
import { featuresOf, showSamples, type Shown } from "./views.ts";

// A ballot is one method's partition of the draw in one view.

export type Ballots = Record<
  "kmeans" | "mixture" | "gaps" | "distances" | "codes" | "mergedCodes",
  Int32Array
>;

interface AnalysedGraph {
  graph: NeighbourGraph;
  embedding: SpectralEmbedding;
}

/** All that one view's ballots need, for any count up to the one it was made for. Plain data. */
export interface Survey extends Shown {
  /** Many neighbours by distance, for broad groups. */
  distances: AnalysedGraph;
  /** A few neighbours by code, for thin or curved ones. */
  codes: AnalysedGraph;
  trees: { variance: MergeTree; gaps: MergeTree; links: MergeTree };
}

const SURVEY = 21;
const BALLOTS = 22;

/** The settings of the code graph that the `codes` ballots stand for. */
export function codeGraphSettings({ lift, clusters }: EngineOptions, samples: number) {
  const each = samples / (clusters === "auto" ? 5 : clusters);
  return {
    lambda2: lift ? 0.25 : 1 / 16,
    neighbours: Math.floor(clamp(each / 3, 4, lift ? 10 : 6)),
    power: 4,
  };
}

/** Surveys views that share their principal components, for counts up to `most`. */
export function* surveyViews(
  samples: Matrix,
  views: EngineOptions[],
  most: number,
  image?: Size,
): Work<Survey[]> {
  const surveys: Survey[] = [];
  for (const [i, shown] of (yield* showSamples(samples, views, image)).entries())
    surveys.push(yield* survey(shown, views[i], most));
  return surveys;
}

function* survey(shown: Shown, options: EngineOptions, most: number): Work<Survey> {
  const { points } = shown;
  const n = points.rows;
  const random = new Random(options.seed, SURVEY);
  const clusters = options.clusters === "auto" ? undefined : options.clusters;
  function* analyse(graph: NeighbourGraph, count: number): Work<AnalysedGraph> {
    return { graph, embedding: yield* spectralEmbedding(graph, count, random) };
  }

  const many = Math.floor(clamp(n / (clusters ?? 5) / 2, 5, 30));
  const byDistance = yield* neighbourGraph(points, { neighbours: many, metric: "euclidean", clusters });
  const distances = yield* analyse(byDistance, most + 1);

  const { lambda2, ...links } = codeGraphSettings(options, n);
  const unitCodes = ridgeCodes(featuresOf(points, options), lambda2 / Math.min(options.atoms, n));
  const byCode = yield* neighbourGraph(unitCodes, { ...links, metric: "cosine", clusters });
  const fine = Math.min(n, clusters ? clusters + Math.min(clusters, 20) + 6 : most + 6);
  const codes = yield* analyse(byCode, fine);
  const patches = yield* kmeans(spectralPoints(codes.embedding, fine), fine, random, 1);

  const pieces = yield* kmeans(points, Math.min(n, Math.max(40, most + 10)), random, 1, 4);
  const trees = {
    variance: yield* byVariance(pieces.labels, pieces.centres),
    gaps: yield* byGaps(pieces.labels, pieces.centres),
    links: yield* byLinks(patches.labels, fine, byCode),
  };
  return { ...shown, distances, codes, trees };
}

/**
 * Rows with the angles that ridge codes (λ1 = 0) would have. Support points share the samples' second moments, so
 * along principal axes coding only rescales each axis, and no dictionary need be fitted.
 */
function ridgeCodes(features: Matrix, ridge: number): Matrix {
  const moments = rowDots(transpose(features)).map((total) => total / features.rows);
  return normalizeRows(
    scaleColumns(
      features,
      moments.map((moment) => Math.sqrt(moment) / (moment + ridge)),
    ),
  );
}

/** The ballots that cost next to nothing, as each starts from a cut of a tree. */
export function* quickBallots(
  { points, distances, codes, trees }: Survey,
  count: number,
): Work<Int32Array[]> {
  const [compact, merged] = [cutTree(trees.variance, count), cutTree(trees.links, count)];
  const settled = (on: Matrix, start: Int32Array) => kmeansFrom(on, start, count, 4);
  return [
    merged,
    (yield* settled(spectralPoints(codes.embedding, count), merged)).labels,
    (yield* settled(spectralPoints(distances.embedding, count), compact)).labels,
    (yield* settled(points, compact)).labels,
  ];
}

export function* allBallots(
  { points, distances, codes, trees }: Survey,
  count: number,
  seed: number,
): Work<Ballots> {
  const random = new Random(seed, BALLOTS);
  function* divide(on: Matrix, tree: MergeTree): Work<Int32Array> {
    const fromTree = yield* kmeansFrom(on, cutTree(tree, count), count);
    const afresh = yield* kmeans(on, count, random, 2);
    return (afresh.inertia < fromTree.inertia ? afresh : fromTree).labels;
  }
  const compact = yield* divide(points, trees.variance);
  return {
    kmeans: compact,
    mixture: yield* softMixture(points, compact, count),
    gaps: cutTree(trees.gaps, count),
    distances: yield* divide(spectralPoints(distances.embedding, count), trees.variance),
    codes: yield* divide(spectralPoints(codes.embedding, count), trees.links),
    mergedCodes: cutTree(trees.links, count),
  };
}
