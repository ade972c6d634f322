import { estimateClusters, estimateFromNeighbours, mostClusters } from "../../engine/labels/cluster-count.ts";
import { codeGraph } from "../../engine/labels/code-graph.ts";
import { kmeans } from "../../engine/labels/kmeans.ts";
import {
  spectralEmbedding,
  spectralPoints,
  type SpectralEmbedding,
} from "../../engine/labels/spectral-embedding.ts";
import { clamp, columnSums, sum } from "../../linalg/elementwise.ts";
import { copy, row, type Matrix } from "../../linalg/matrix.ts";
import type { Random } from "../../linalg/random.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import { transpose } from "../../linalg/transpose.ts";
import type { Work } from "../../linalg/work.ts";
import type { BaselineOptions } from "../options.ts";
import { affinityOf, linkEmptyRows, type Coded } from "./affinity.ts";
import { leadingEigen } from "./leading-eigen.ts";

export interface Cut {
  labels: Int32Array;
  clusters: number;
}

/** How much of the spectrum an estimate of the number of clusters sees. */
const SPECTRUM = 90;
const STARTS = 10;

/** Normalised spectral clustering of the affinity of these samples' codes. */
export function* cutGraph(
  coded: Coded,
  features: Matrix,
  options: BaselineOptions,
  random: Random,
): Work<Cut> {
  const wanted = options.clusters === "auto" ? SPECTRUM : options.clusters + options.extraEigenvectors;
  const embedding = yield* options.affinity === "codes"
    ? embedCodeGraph(coded.codes, features, options, wanted, random)
    : embedWeights(yield* affinityOf(coded, features, options), wanted, random);
  const { spectrum } = embedding;
  const estimate = () =>
    options.affinity === "codes"
      ? estimateFromNeighbours(spectrum, mostClusters(spectrum.length))
      : estimateClusters(spectrum);
  const clusters = Math.min(options.clusters === "auto" ? estimate() : options.clusters, features.rows);
  const points = spectralPoints(
    embedding,
    Math.min(clusters + options.extraEigenvectors, embedding.coordinates.cols),
  );
  return { labels: (yield* kmeans(points, clusters, random, STARTS)).labels, clusters };
}

/** The graph that `--graph codes` gives our method, on this method's codes. */
function* embedCodeGraph(
  codes: Matrix,
  features: Matrix,
  options: BaselineOptions,
  count: number,
  random: Random,
): Work<SpectralEmbedding> {
  const { affinityNeighbours: neighbours, affinityPower: power, clusters, positive } = options;
  const directions = normalizeRows(copy(codes));
  // Empty codes would all be one node. Each takes the nearest sample instead, where the columns are samples.
  if (codes.cols === features.rows) yield* linkEmptyRows(directions, features);
  return yield* spectralEmbedding(
    yield* codeGraph(directions, { neighbours, power, clusters, positive }),
    count,
    random,
  );
}

function* embedWeights(weights: Matrix, count: number, random: Random): Work<SpectralEmbedding> {
  const { values, vectors } = yield* leadingEigen(yield* normalisedGraph(weights), count, random);
  return { spectrum: values.map((value) => clamp(1 - value, 0, 1)), coordinates: transpose(vectors) };
}

/** S^(−1/2) (W + Wᵀ) S^(−1/2) for the degrees S, in place. */
function* normalisedGraph(weights: Matrix): Work<Matrix> {
  const { rows: n, data } = weights;
  const degrees = columnSums(weights).map((received, i) => received + sum(row(weights, i)));
  const scale = degrees.map((degree) => (degree > 0 ? degree ** -0.5 : 0));
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++)
      data[i * n + j] = data[j * n + i] = (data[i * n + j] + data[j * n + i]) * scale[i] * scale[j];
    if (i % 128 === 127) yield;
  }
  return weights;
}
