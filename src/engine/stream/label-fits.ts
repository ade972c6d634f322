import { range, type Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import { classifyAll, type Classifier } from "../labels/classifier.ts";
import { findClusters, followClusters } from "../labels/find-clusters.ts";
import { matchNumbers } from "../labels/hungarian.ts";
import { projectShared } from "../parallel/jobs.ts";
import { randomFor, type StreamState } from "./state.ts";

// The two label fits of a stream. Each numbers its clusters so that the recent samples keep the labels they had.

export interface LabelFit {
  classifier: Classifier;
  spectrum: Float64Array;
}

/** The labels on arrival, fitted to the recent samples. On a `steady` stream, refined ones only follow the `last`. */
export function* fitRecent(state: StreamState, last?: LabelFit, steady = false): Work<LabelFit> {
  const {
    stores: { recent },
    codebook,
    options,
    helper,
  } = state;
  const random = randomFor("labels", state);
  const samples = yield* featuresOf(state, recent.rows);
  const previous = last && recent.labels;
  const followed = last && steady ? yield* followClusters(samples, options, recent.labels) : undefined;
  const fit =
    last && followed
      ? { ...followed, spectrum: last.spectrum }
      : yield* findClusters(samples, codebook.coder, options, random, { helper, previous });
  const numbers = matchNumbers(fit.labels, recent.labels, fit.clusters);
  recent.labels.set(fit.labels.map((cluster) => numbers[cluster]));
  return { classifier: { rule: fit.rule, numbers }, spectrum: fit.spectrum };
}

/** The final labels, fitted to the reservoir. */
export function* fitReservoir(state: StreamState): Work<LabelFit> {
  const {
    stores: { reservoir, recent },
    codebook,
    options,
    helper,
  } = state;
  const random = randomFor("labels", state);
  const samples = yield* featuresOf(state, reservoir.rows);
  const current = new Set(recent.labels).size;
  const { rule, clusters, spectrum } = yield* findClusters(samples, codebook.coder, options, random, {
    helper,
    current,
  });
  const labels = yield* classifyAll(yield* featuresOf(state, recent.rows), {
    rule,
    numbers: range(0, clusters),
  });
  return { classifier: { rule, numbers: matchNumbers(labels, recent.labels, clusters) }, spectrum };
}

function featuresOf({ codebook, helper }: StreamState, preprocessed: Matrix): Work<Matrix> {
  return projectShared(helper, codebook.features.projection, preprocessed);
}
