import type { LinkRule } from "../../engine/labels/atom-graph.ts";
import { estimateClusters } from "../../engine/labels/cluster-count.ts";
import { kmeans } from "../../engine/labels/kmeans.ts";
import { mapRows } from "../../linalg/blocks.ts";
import { columnSums, largestInRows } from "../../linalg/elementwise.ts";
import { copy, rowRange, type Matrix } from "../../linalg/matrix.ts";
import { dots } from "../../linalg/product.ts";
import type { Random } from "../../linalg/random.ts";
import { linkWeights, normalizeRows, rowDots } from "../../linalg/rows.ts";
import { transpose } from "../../linalg/transpose.ts";
import type { Work } from "../../linalg/work.ts";
import type { BaselineOptions } from "../options.ts";
import { leadingEigen } from "./leading-eigen.ts";

export interface Cut {
  labels: Int32Array;
  clusters: number;
}

/** How much of the spectrum an estimate of the number of clusters sees. */
const SPECTRUM = 90;
const STARTS = 10;

/** Normalised spectral clustering of |C| + |Cᵀ|, for the n × n coefficients C of these samples. */
export function* cutGraph(
  codes: Matrix,
  features: Matrix,
  options: BaselineOptions,
  random: Random,
): Work<Cut> {
  const rule = { positive: options.positive, power: options.affinityPower };
  const graph = yield* normalisedGraph(yield* linksOf(codes, features, rule));
  const wanted = options.clusters === "auto" ? SPECTRUM : options.clusters;
  const { values, vectors } = yield* leadingEigen(graph, wanted, random);
  const spectrum = values.map((value) => Math.min(1, Math.max(0, 1 - value)));
  const clusters = Math.min(options.clusters === "auto" ? estimateClusters(spectrum) : wanted, codes.rows);
  const embedded = normalizeRows(transpose(rowRange(vectors, 0, clusters)));
  return { labels: (yield* kmeans(embedded, clusters, random, STARTS)).labels, clusters };
}

/**
 * Each sample's weights on the others, summing to 1. As in our method, an empty code links to the nearest sample; a
 * zero sample has none, and stays out of the graph.
 */
function linksOf(codes: Matrix, features: Matrix, { positive, power }: LinkRule): Work<Matrix> {
  return mapRows(codes, codes.cols * (features.cols + 400), (piece, first) => {
    const weights = linkWeights(withoutDiagonal(copy(piece), first), positive, power);
    const sizes = rowDots(weights);
    if (!sizes.includes(0)) return weights;
    const products = withoutDiagonal(dots(rowRange(features, first, first + piece.rows), features), first);
    largestInRows(products).forEach((nearest, i) => {
      const at = i * weights.cols + nearest;
      if (sizes[i] === 0 && products.data[at] > 0) weights.data[at] = 1;
    });
    return weights;
  });
}

function withoutDiagonal(rows: Matrix, first: number): Matrix {
  for (let i = 0; i < rows.rows; i++) rows.data[i * rows.cols + first + i] = 0;
  return rows;
}

/** S^(−1/2) (W + Wᵀ) S^(−1/2) for the degrees S, in place. */
function* normalisedGraph(weights: Matrix): Work<Matrix> {
  const { rows: n, data } = weights;
  const scale = columnSums(weights).map((received) => (1 + received) ** -0.5);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++)
      data[i * n + j] = data[j * n + i] = (data[i * n + j] + data[j * n + i]) * scale[i] * scale[j];
    if (i % 128 === 127) yield;
  }
  return weights;
}
