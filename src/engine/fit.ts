import { largestInRows } from "../linalg/elementwise.ts";
import { rowRange, stack, type Matrix } from "../linalg/matrix.ts";
import type { Random } from "../linalg/random.ts";
import type { Work } from "../linalg/work.ts";
import { estimateClusters, mostClusters } from "./cluster-count.ts";
import type { Coder } from "./coder.ts";
import { halves, share, type Helper } from "./jobs.ts";
import { kmeans } from "./kmeans.ts";
import type { Rule } from "./labeller.ts";
import type { EngineOptions } from "./options.ts";
import { analyseGraph, partition } from "./spectral.ts";
import { allEnergies, kSubspaces } from "./subspaces.ts";

export interface Fit {
  rule: Rule;
  clusters: number;
  /** The cluster of each fitted sample. */
  labels: Int32Array;
  spectrum: Float64Array;
}

/** The refinement's starts compete on at most this many samples; the winner then meets the rest. */
const TRIAL_SAMPLES = 10000;

/** Finds clusters among prepared samples, which must be in no telling order if there are very many. */
export function* fitClusters(
  features: Matrix,
  coder: Coder,
  options: EngineOptions,
  random: Random,
  helper?: Helper,
): Work<Fit> {
  const dimension = Math.min(options.dimension, features.cols - 1);
  const trial = dimension ? rowRange(features, 0, TRIAL_SAMPLES) : features;
  const link = { positive: options.positive, power: options.power };
  const linked = yield* share(
    helper,
    "link",
    halves(helper, trial).map((half) => [half, coder, link]),
  );
  const weights = linked.length > 1 ? stack(linked) : linked[0];
  const factors = dimension && options.merge ? [3, 2, 1] : [1];
  const most = options.clusters === "auto" ? mostClusters(weights.cols) : options.clusters;
  const graph = yield* analyseGraph(weights, most * factors[0]);
  const { spectrum } = graph;
  const clusters = Math.min(options.clusters === "auto" ? estimateClusters(spectrum) : most, trial.rows);

  function* cut(count: number, starts?: number): Work<Fit> {
    if (options.start === "kmeans") {
      const { centres, labels } = yield* kmeans(trial, count, random, starts);
      return { rule: { kind: "centres", centres }, clusters: count, labels, spectrum };
    }
    const { embedding, centres, labels } = yield* partition(weights, graph, count, random, starts);
    return { rule: { kind: "graph", coder, link, embedding, centres }, clusters: count, labels, spectrum };
  }
  if (!dimension) return yield* cut(clusters);

  const starts: Fit[] = [];
  for (const factor of factors) {
    if (factor === 1) starts.push(yield* cut(clusters));
    else if (factor * clusters <= Math.min(trial.rows / 3, weights.cols))
      starts.push(yield* cut(factor * clusters, 2));
  }
  const refined = yield* share(
    helper,
    "refine",
    starts.map((start) => [trial, start.labels, start.clusters, clusters, dimension]),
  );
  let best = refined.reduce((a, b) => (b.kept > a.kept ? b : a));
  if (features.rows > trial.rows) {
    best = yield* kSubspaces(
      features,
      largestInRows(yield* allEnergies(best, features)),
      clusters,
      dimension,
      15,
    );
  }
  return {
    rule: { kind: "subspaces", subspaces: { bases: best.bases, dimension } },
    clusters,
    labels: best.labels,
    spectrum,
  };
}
