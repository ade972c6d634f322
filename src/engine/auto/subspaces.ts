import { principalDirections } from "../../linalg/eigen.ts";
import { clamp, columnMeans, mean, scaleRows, sum } from "../../linalg/elementwise.ts";
import { blank, pickRows, type Matrix } from "../../linalg/matrix.ts";
import { normalizeRows, rowDots } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { membersOf } from "../labels/kmeans.ts";
import { nearestNeighbours } from "../labels/nearest-neighbours.ts";
import { gapAfter } from "../labels/cluster-count.ts";
import { fitFeatures, prepareAll } from "../features/feature-map.ts";
import type { FoundClusters } from "../labels/find-clusters.ts";
import { MOST_THIN_DIMENSIONS, thinDimensions } from "./thin-subspaces.ts";
import { FEW_ATOMS, runTrial } from "./trials.ts";
import { PLAIN, type Chosen, type Outline, type Settle } from "./views.ts";

// The method's own case: subspaces through the origin. x and −x belong together there, which no distance shows.

const MOST_DIMENSIONS = 20;
/** A cluster is flat where one direction has this many times the variance of the next... */
const CLIFF = 4;
/** ...and the directions before that hold this share of it. */
const HELD = 0.6;
/** Unit-length samples whose mean has a larger squared length lie to one side of the origin. */
const OFF_CENTRE = 0.2;
/** The gap in the spectrum past which subspaces count as found. */
const CLEAR_GAP = 0.3;
/** In this few dimensions subspaces cross everywhere, and only the refinement can follow them. */
const CROWDED = 6;
/** Data is its own mirror image if this share of the samples is nearer to another's opposite than to any other sample. */
const MIRRORED = 0.4;

export interface SubspaceTrials {
  /** Settings under which the samples plainly fall into so many separate subspaces. */
  clear?: { chosen: Chosen; count: number };
  /** Failing those, settings that may still describe the samples better than the vote does. */
  rivals: { chosen: Chosen; labels: Int32Array }[];
  /** For data that is its own mirror image, half as many lines: all that blobs in opposite pairs would need. */
  pairs?: Int32Array;
}

export function* trySubspaces(samples: Matrix, outline: Outline, settle: Settle): Work<SubspaceTrials> {
  const around = surroundsOrigin(normalizeRows(samples, blank(samples.rows, samples.cols)));
  const crowded = samples.cols <= CROWDED;
  if (!around && !crowded) return { rivals: [] };
  const leading = clamp(4 * outline.clusters, 80, 200);
  const components = outline.features > 2 * leading ? leading : 0;
  const chosen: Chosen = {
    ...PLAIN,
    ...FEW_ATOMS,
    components,
    positive: false,
    power: 2,
    dimension: 0,
    start: "codes",
  };
  const options = settle(chosen);
  const { clusters } = options;
  const features = yield* prepareAll(yield* fitFeatures(samples, options), samples);
  const unscaled = scaleRows(features, rowDots(samples).map(Math.sqrt));

  if (around || clusters === "auto") {
    // It counts for itself, as a stream's warm-up may hold only some of its subspaces.
    const trial = yield* runTrial(features, { ...options, clusters: "auto" });
    const count = trial.clusters;
    const isClear = count === 1 ? clusters === "auto" : gapAfter(trial.spectrum, count) > CLEAR_GAP;
    const dimension = around && isClear && (yield* flatDimension(features, trial));
    if (dimension && 2 * dimension <= features.cols) {
      const fitted = clusters === "auto" || clusters === count;
      return { clear: { chosen: { ...chosen, ...(fitted && { dimension }) }, count }, rivals: [] };
    }
    if (clusters === "auto") return { clear: yield* ifThin(unscaled, trial, chosen), rivals: [] };
  }

  const mirrored = around && (yield* isMirrored(features));
  const rivals: SubspaceTrials["rivals"] = [];
  const mostRefined = crowded ? Math.min(MOST_THIN_DIMENSIONS, samples.cols - 1) : 0;
  for (let refined = 0; refined <= mostRefined; refined++) {
    const tried = { ...chosen, ...(refined > 0 && { dimension: refined, merge: true, power: 4 }) };
    const trial = yield* runTrial(features, settle(tried));
    const clear = yield* ifThin(unscaled, trial, tried);
    if (clear) return { clear, rivals: [] };
    const dimension = refined || ((yield* flatDimension(features, trial)) ?? 0);
    if (dimension || mirrored) rivals.push({ chosen: { ...tried, dimension }, labels: trial.labels });
  }
  if (!mirrored) return { rivals };
  const lines = { ...options, clusters: outline.clusters >> 1, dimension: 1, merge: true };
  return { rivals, pairs: (yield* runTrial(features, lines)).labels };
}

/** The settings of a trial whose clusters are thin subspaces, of the dimension that it was refined to, if any. */
function* ifThin(samples: Matrix, trial: FoundClusters, tried: Chosen): Work<SubspaceTrials["clear"]> {
  const thin = yield* thinDimensions(samples, trial.labels, trial.clusters);
  if (!thin) return undefined;
  // With mixed dimensions, a line's subspace would have room for samples of a plane.
  const dimension = new Set(thin).size === 1 ? thin[0] : 0;
  if (tried.dimension && tried.dimension !== dimension) return undefined;
  return { chosen: { ...tried, dimension }, count: trial.clusters };
}

function* isMirrored(unitRows: Matrix): Work<boolean> {
  const { index } = yield* nearestNeighbours(unitRows, 1, "line");
  return mean(rowDots(unitRows, pickRows(unitRows, index)).map((cosine) => Number(cosine < 0))) >= MIRRORED;
}

function surroundsOrigin(unitRows: Matrix): boolean {
  return sum(columnMeans(unitRows).map((value) => value * value)) < OFF_CENTRE;
}

/** The largest dimension among the clusters, if each plainly is a subspace that spreads all around the origin. */
function* flatDimension(features: Matrix, { labels, clusters }: FoundClusters): Work<number | undefined> {
  const whole = (yield* principalDirections(features, MOST_DIMENSIONS + 1)).values;
  let largest = 0;
  for (const members of membersOf(labels, clusters)) {
    if (members.length < 6) return undefined;
    const group = pickRows(features, members);
    const most = Math.min(MOST_DIMENSIONS, members.length >> 1, features.cols - 1);
    const { values } = yield* principalDirections(group, most + 1);
    // Past the rank there are no values; the floor also keeps rounding from making cliffs.
    const floor = 1e-3 * values[0];
    const drops = values.subarray(0, most).map((value, j) => value / ((values[j + 1] ?? 0) + floor));
    // Where the data as a whole is as flat, all its clusters would share one subspace.
    const isOwn = (j: number) =>
      clusters === 1 ||
      (whole[j + 1] ?? 0) / features.rows > (2 * ((values[j + 1] ?? 0) + floor)) / members.length;
    const dimension = drops.findLastIndex((drop, j) => drop >= CLIFF && isOwn(j)) + 1;
    // Two blobs on opposite sides of the origin also have no centre, but one direction holds most of them.
    const round = dimension > 1 && CLIFF * values[1] > values[0] && surroundsOrigin(group);
    if (!round || sum(values.subarray(0, dimension)) < HELD * members.length) return undefined;
    largest = Math.max(largest, dimension);
  }
  return largest;
}
