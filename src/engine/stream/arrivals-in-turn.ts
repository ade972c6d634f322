import { pickRows, range, type Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import type { Work } from "../../linalg/work.ts";
import type { Codebook } from "../dictionary/codebook.ts";
import { classifyAll, type Classifier } from "../labels/classifier.ts";
import { followClusters } from "../labels/find-clusters.ts";
import { bestAssignment } from "../labels/hungarian.ts";
import { comeInTurn, joinPieces, timelineOf, type Timeline } from "../labels/timeline.ts";
import type { EngineOptions } from "../options.ts";
import { featuresOf, fitRecent, fitSamples, type LabelFit } from "./label-fits.ts";
import { randomFor, type StreamState } from "./state.ts";

// The labels on arrival where clusters may come one after another. The recent samples then hold too few of them, so
// older samples join the fit, and the pieces that it cuts a cluster into go by one number.

const TIMELINE_SAMPLES = 1500;
/** A cluster is as good as absent with this share of the average size. */
const FEW = 0.15;

/** As `fitRecent`, and the same wherever the recent samples hold every cluster. The `last` fit was made under `before`. */
export function* fitInTurn(
  state: StreamState,
  last?: LabelFit,
  steady = false,
  before: Codebook = state.codebook,
): Work<LabelFit> {
  const { options, stores } = state;
  const known = last?.classifier.numbers.length ?? 0;
  if (steady && last && !last.inTurn && countPresent(stores.recent.labels, known) === known)
    return yield* fitRecent(state, last, steady);
  const random = randomFor("history", state);
  const { rows, recentSlots } = stores.history(stores.recent.rows.rows / 2, random);
  const samples = yield* featuresOf(state, rows);
  const drawn = random.choose(samples.rows, TIMELINE_SAMPLES).sort();
  const timeline = yield* timelineOf(pickRows(samples, drawn), metricOf(options));
  if (!timeline || !(last?.inTurn || comeInTurn(timeline))) {
    release(rows);
    return yield* fitRecent(state, last, steady);
  }

  const same = before.features === state.codebook.features;
  const previous =
    last && (yield* piecesOf(same ? samples : yield* featuresOf({ ...state, codebook: before }, rows), last));
  const earlier = previous?.map((piece) => last!.classifier.numbers[piece]);
  const amongRecent = (labelOf: (i: number) => number, count: number) =>
    clustersAmong(
      timeline,
      drawn.map((i) => (recentSlots[i] < 0 ? -1 : labelOf(i))),
      count,
    );
  // Once older samples take part, they stay until every cluster has come again.
  const lacking = previous && last?.inTurn && amongRecent((i) => previous[i], known) < known;
  const recentOnly = lacking ? undefined : yield* fitRecent(state, last, steady);
  const count = recentOnly?.classifier.numbers.length ?? 0;
  const present = count && amongRecent((i) => stores.recent.labels[recentSlots[i]], count);
  if (recentOnly && present === options.clusters) return recentOnly;

  const followed = previous && steady ? yield* followClusters(samples, options, previous) : undefined;
  const fit =
    last && followed
      ? { ...followed, spectrum: last.spectrum, vote: last.vote }
      : yield* fitSamples(state, samples, { previous });
  const pieces = drawn.map((i) => fit.labels[i]);
  // Older samples blur a drifting cluster, so they are worth it only if they add clusters.
  if (
    recentOnly &&
    options.clusters === "auto" &&
    present === count &&
    clustersAmong(timeline, pieces, fit.clusters) <= count
  )
    return recentOnly;
  const clusterOf = joinPieces(timeline, pieces, fit.clusters);
  const labels = fit.labels.map((piece) => clusterOf[piece]);
  const numbers = earlier ? inheritNumbers(labels, earlier, fit.clusters) : range(0, fit.clusters);
  recentSlots.forEach((slot, i) => slot >= 0 && (stores.recent.labels[slot] = numbers[labels[i]]));
  const classifier = { rule: fit.rule, numbers: clusterOf.map((cluster) => numbers[cluster]) };
  return { classifier, spectrum: fit.spectrum, vote: fit.vote, inTurn: true };
}

/** Whether these samples, in the order they came, hold most of the given count of clusters all along. */
export function* comeTogether(
  features: Matrix,
  classifier: Classifier,
  options: EngineOptions,
): Work<boolean> {
  const timeline = yield* timelineOf(features, metricOf(options));
  if (!timeline || comeInTurn(timeline)) return false;
  const clusters = Number(options.clusters);
  return 2 * clustersAmong(timeline, yield* classifyAll(features, classifier), clusters) > clusters;
}

const metricOf = ({ positive }: EngineOptions) => (positive ? "cosine" : "line");

/**
 * Numbers below `count` for the clusters of samples that are in the order they came. A new cluster has gone by an old
 * one's number for a while, so the older samples have the greater say in who keeps it.
 */
export function inheritNumbers(labels: Int32Array, earlier: Int32Array, count: number): Int32Array {
  const overlap = new Float64Array(count * count);
  labels.forEach((label, i) => {
    if (earlier[i] < count) overlap[label * count + earlier[i]] += (1 - i / labels.length) ** 2 + 0.01;
  });
  return bestAssignment(overlap, count, count);
}

function piecesOf(samples: Matrix, { classifier: { rule, numbers } }: LabelFit): Work<Int32Array> {
  return classifyAll(samples, { rule, numbers: range(0, numbers.length) });
}

/** How many clusters these pieces make, not counting those that have next to no samples. */
function clustersAmong(timeline: Timeline, pieces: Int32Array, count: number): number {
  const clusterOf = joinPieces(timeline, pieces, count);
  return countPresent(
    pieces.filter((piece) => piece >= 0).map((piece) => clusterOf[piece]),
    count,
  );
}

function countPresent(labels: Int32Array, count: number): number {
  const sizes = new Int32Array(count);
  for (const label of labels) sizes[label]++;
  return sizes.filter((size) => size > (FEW * labels.length) / count).length;
}
