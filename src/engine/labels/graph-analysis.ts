import type { Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import type { Random } from "../../linalg/random.ts";
import type { Work } from "../../linalg/work.ts";
import type { Coder } from "../coding/coder.ts";
import type { EngineOptions } from "../options.ts";
import { directionsShared, linkShared, type Helper } from "../parallel/jobs.ts";
import { analyseGraph, embed } from "./atom-graph.ts";
import type { Rule } from "./classifier.ts";
import { codeGraph } from "./code-graph.ts";
import { kmeans } from "./kmeans.ts";
import { fitPrototypes } from "./prototypes.ts";
import { spectralEmbedding, spectralPoints } from "./spectral-embedding.ts";

/** Some samples' graph of either kind, with its leading eigenvectors. */
export interface GraphAnalysis {
  /** The smallest eigenvalues of the normalised Laplacian, smallest first. */
  spectrum: Float64Array;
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
  if (options.graph === "codes") {
    const codes = yield* directionsShared(helper, features, coder);
    // A few more, to show the gap that follows the last.
    const embedding = yield* spectralEmbedding(yield* codeGraph(codes, options), coordinates + 4, random);
    return {
      spectrum: embedding.spectrum,
      *points(count) {
        yield;
        return spectralPoints(embedding, count);
      },
      *divide(clusters) {
        const { labels } = yield* kmeans(spectralPoints(embedding, clusters), clusters, random);
        const prototypes = yield* fitPrototypes(codes, labels, clusters, "cosine", random);
        release(codes);
        return { rule: { kind: "prototypes", coder, prototypes }, labels };
      },
    };
  }

  const link = { positive: options.positive, power: options.power };
  const weights = yield* linkShared(helper, features, coder, link);
  const graph = yield* analyseGraph(weights, coordinates);
  return {
    spectrum: graph.spectrum,
    *points(count) {
      return (yield* embed(weights, graph, count)).points;
    },
    *divide(clusters) {
      const { embedding, points } = yield* embed(weights, graph, clusters);
      release(weights);
      const { centres, labels } = yield* kmeans(points, clusters, random);
      return { rule: { kind: "graph", coder, link, embedding, centres }, labels };
    },
  };
}
