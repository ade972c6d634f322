import { pickRows, range, type Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import type { Work } from "../../linalg/work.ts";
import { classifyAll, type Classifier } from "../labels/classifier.ts";
import {
  findClusters,
  followClusters,
  type FoundClusters,
  type SearchContext,
} from "../labels/find-clusters.ts";
import { matchNumbers } from "../labels/hungarian.ts";
import { followVote, isLikeVoted } from "../labels/voted-clusters.ts";
import { projectShared } from "../parallel/jobs.ts";
import { randomFor, type StreamState } from "./state.ts";

// The two label fits of a stream. Each numbers its clusters so that the recent samples keep the labels they had.

export interface LabelFit {
  classifier: Classifier;
  spectrum: Float64Array;
  /** Where there is a vote: the codes agreed with it, or it overruled them, or the stream has moved on from it. */
  vote?: "agreed" | "overruled" | "outdated";
  /** It took in older samples too, as the recent ones lacked some clusters. */
  inTurn?: boolean;
}

export const VOTE_NOTES = {
  overruled:
    "The clusters come from a vote of many methods, not from the codes, which part the samples differently.",
  outdated:
    "Many samples are unlike the warm-up that was voted on, so the codes have decided the clusters. If the rows are sorted, shuffle them.",
};

/** The labels on arrival, fitted to the recent samples. On a `steady` stream, refined ones only follow the `last`. */
export function* fitRecent(state: StreamState, last?: LabelFit, steady = false): Work<LabelFit> {
  const {
    stores: { recent },
    options,
  } = state;
  const samples = yield* featuresOf(state, recent.rows);
  const previous = last && recent.labels;
  const followed = last && steady ? yield* followClusters(samples, options, recent.labels) : undefined;
  const fit =
    last && followed
      ? { ...followed, spectrum: last.spectrum, vote: last.vote }
      : yield* fitSamples(state, samples, { previous });
  const numbers = matchNumbers(fit.labels, recent.labels, fit.clusters);
  recent.labels.set(fit.labels.map((cluster) => numbers[cluster]));
  return { classifier: { rule: fit.rule, numbers }, spectrum: fit.spectrum, vote: fit.vote };
}

/** The final labels, fitted to the reservoir. */
export function* fitReservoir(state: StreamState): Work<LabelFit> {
  const { reservoir, recent } = state.stores;
  const samples = yield* featuresOf(state, reservoir.rows);
  const current = new Set(recent.labels).size;
  const { rule, clusters, spectrum, vote } = yield* fitSamples(state, samples, { current });
  const labels = yield* classifyAll(yield* featuresOf(state, recent.rows), {
    rule,
    numbers: range(0, clusters),
  });
  return { classifier: { rule, numbers: matchNumbers(labels, recent.labels, clusters) }, spectrum, vote };
}

/** Gives the recent samples the labels that were skipped on arrival, as the next fit reads those. */
export function* labelSkipped(state: StreamState, { classifier }: LabelFit): Work<void> {
  const { rows, labels } = state.stores.recent;
  if (!labels.includes(-1)) return;
  const slots = range(0, labels.length).filter((slot) => labels[slot] < 0);
  const skipped = pickRows(rows, slots);
  const found = yield* classifyAll(yield* featuresOf(state, skipped), classifier);
  slots.forEach((slot, i) => (labels[slot] = found[i]));
  release(skipped);
}

/** By the vote for as long as it describes the samples, and otherwise by the codes. */
export function* fitSamples(
  state: StreamState,
  samples: Matrix,
  context: SearchContext,
): Work<FoundClusters & Pick<LabelFit, "vote">> {
  const {
    codebook: { coder },
    options,
    helper,
  } = state;
  const random = randomFor("labels", state);
  const voted = state.voted && { ...state.voted, samples: yield* featuresOf(state, state.voted.samples) };
  if (voted && (yield* isLikeVoted(samples, voted, random))) {
    const { overruled, ...found } = yield* followVote(samples, voted, coder, options, random, {
      ...context,
      helper,
    });
    return { ...found, vote: overruled ? "overruled" : "agreed" };
  }
  const found = yield* findClusters(samples, coder, options, random, { ...context, helper });
  return { ...found, vote: voted && "outdated" };
}

export function featuresOf({ codebook, helper }: StreamState, preprocessed: Matrix): Work<Matrix> {
  return projectShared(helper, codebook.features.projection, preprocessed);
}
