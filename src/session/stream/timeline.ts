import type { Times } from "../../data/dataset.ts";
import type { ArrivalScores } from "./arrival-scores.ts";

const BINS = 300;

export type TimeColumn = Omit<Times, "of">;

/** The stream in a few hundred bins of samples. Scores are NaN in bins that have none yet. */
export interface Timeline {
  /** Stream positions; one more than there are bins. */
  edges: Float64Array;
  /** The time at each edge, where the samples come in the order of a time column. */
  times?: TimeColumn & { edges: Float64Array };
  /** A live source's rows that came before position 0. */
  skipped: number;
  mean: Float32Array;
  peak: Float32Array;
  peakAt: Float64Array;
  threshold: Float32Array;
  outliers: Int32Array;
  /** The positions of dictionary updates, one a bin at most. */
  updates: number[];
  /** By cluster number: its samples in each bin. */
  counts: (Int32Array | undefined)[];
}

/** A `moving` span has bins that stay where they are as it moves. */
export function binEdges(from: number, to: number, moving: boolean): Float64Array {
  const least = Math.ceil((to - from) / BINS);
  const width = moving ? 2 ** Math.ceil(Math.log2(Math.max(1, least))) : least;
  const edges = [from];
  for (let at = (Math.floor(from / width) + 1) * width; at < to; at += width) edges.push(at);
  return Float64Array.from([...edges, to]);
}

/** Times as an axis, unless they run backwards or stand still. A missing time takes the one before it. */
export function risingTimes(times: Float64Array): Float64Array | undefined {
  let latest = times.find(Number.isFinite) ?? NaN;
  const filled = times.map((time) => (latest = Number.isFinite(time) ? time : latest));
  return latest > filled[0] && filled.every((time, i) => i === 0 || time >= filled[i - 1])
    ? filled
    : undefined;
}

/** The first of the rising positions in each bin. */
export function oneToABin(positions: readonly number[], edges: Float64Array): number[] {
  let bin = 0;
  return positions.filter((at) => {
    const before = bin;
    while (edges[bin] < at) bin++;
    return bin > before;
  });
}

/** The `labels` begin at the first edge. */
export function countClusters(labels: Int16Array, edges: Float64Array): Timeline["counts"] {
  const counts: Timeline["counts"] = [];
  for (let bin = 0; bin < edges.length - 1; bin++) {
    const end = Math.min(edges[bin + 1] - edges[0], labels.length);
    for (let i = edges[bin] - edges[0]; i < end; i++)
      (counts[labels[i]] ??= new Int32Array(edges.length - 1))[bin]++;
  }
  return Array.from(counts);
}

/** Sums up the scores before position `end` by bins, and lists the positions of those above their threshold. */
export function binScores(scores: ArrivalScores, edges: Float64Array, end: number, falseAlarms: number) {
  const bins = edges.length - 1;
  const [mean, peak, threshold] = [0, 1, 2].map(() => new Float32Array(bins).fill(NaN));
  const [peakAt, outliers] = [new Float64Array(bins), new Int32Array(bins)];
  const flagged: number[] = [];
  let limit = { value: NaN, until: -1 };
  for (let bin = 0; bin < bins && edges[bin] < end; bin++) {
    const to = Math.min(edges[bin + 1], end);
    let [total, highest] = [0, -Infinity];
    for (let at = edges[bin]; at < to; at++) {
      if (at >= limit.until) limit = scores.thresholdAt(at, falseAlarms);
      const score = scores.scoreAt(at);
      total += score;
      if (score > highest) [highest, peakAt[bin], threshold[bin]] = [score, at, limit.value];
      if (score <= limit.value) continue;
      outliers[bin]++;
      flagged.push(at);
    }
    [mean[bin], peak[bin]] = [total / (to - edges[bin]), highest];
  }
  return { binned: { mean, peak, peakAt, threshold, outliers }, flagged };
}
