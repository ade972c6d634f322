import type { Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import type { Random } from "../../linalg/random.ts";
import type { Work } from "../../linalg/work.ts";
import type { Coder } from "../coding/coder.ts";
import type { EngineOptions } from "../options.ts";
import { directionsShared, linkShared, type Helper } from "../parallel/jobs.ts";
import { analyseGraph, embed } from "./atom-graph.ts";
import type { Rule } from "./classifier.ts";
import { estimateClusters, estimateFromNeighbours, mostClusters } from "./cluster-count.ts";
import { codeGraph, codeMetric } from "./code-graph.ts";
import { kmeans } from "./kmeans.ts";
import { fitPrototypes } from "./prototypes.ts";
import { spectralEmbedding, spectralPoints } from "./spectral-embedding.ts";

/** Some samples' graph of either kind, with its leading eigenvectors. */
export interface GraphAnalysis {
  /** The smallest eigenvalues of the normalised Laplacian, smallest first. */
  spectrum: Float64Array;
  /** The number of clusters that the spectrum shows. It favours the `current` one. */
  estimate(current?: number): number;
  /** The samples' first spectral coordinates, scaled to unit length. */
  points(count: number): Work<Matrix>;
  /** Spectral clustering, with the rule that extends it to other samples. It uses the analysis up. */
  divide(clusters: number): Work<{ rule: Rule; labels: Int32Array }>;
}

/** Codes prepared samples and finds `coordinates` eigenvectors of the graph that the options ask for. */
export function* analyseSamples(
  features: Matrix,
  coder: Coder,
  options: EngineOptions,
  coordinates: number,
  random: Random,
  helper?: Helper,
): Work<GraphAnalysis> {
  const extra = options.extraEigenvectors;
  if (options.graph === "codes") {
    const codes = yield* directionsShared(helper, features, coder);
    // A few more, to show the gap that follows the last.
    const embedding = yield* spectralEmbedding(
      yield* codeGraph(codes, options),
      coordinates + Math.max(extra, 4),
      random,
    );
    return {
      spectrum: embedding.spectrum,
      estimate: (current) => estimateFromNeighbours(embedding.spectrum, mostClusters(codes.cols), current),
      *points(count) {
        yield;
        return spectralPoints(embedding, count + extra);
      },
      *divide(clusters) {
        const { labels } = yield* kmeans(spectralPoints(embedding, clusters + extra), clusters, random);
        const prototypes = yield* fitPrototypes(codes, labels, clusters, codeMetric(options));
        release(codes);
        return { rule: { kind: "prototypes", coder, prototypes }, labels };
      },
    };
  }

  const link = { positive: options.positive, power: options.power };
  const weights = yield* linkShared(helper, features, coder, link);
  const graph = yield* analyseGraph(weights, coordinates + extra);
  return {
    spectrum: graph.spectrum,
    estimate: (current) => estimateClusters(graph.spectrum, current),
    *points(count) {
      return (yield* embed(weights, graph, count + extra)).points;
    },
    *divide(clusters) {
      const { embedding, points } = yield* embed(weights, graph, clusters + extra);
      release(weights);
      const { centres, labels } = yield* kmeans(points, clusters, random);
      return { rule: { kind: "graph", coder, link, embedding, centres }, labels };
    },
  };
}
