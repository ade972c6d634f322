import { mean, sum } from "../../linalg/elementwise.ts";
import { firstColumns, range, type Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import { membersOf } from "../labels/kmeans.ts";
import { adjustedRand } from "../metrics.ts";
import { quickBallots, type Survey } from "./ballots.ts";
import type { CountEvidence } from "./count-evidence.ts";
import { heldOutFit, LEAST_GAIN } from "./held-out-fit.ts";
import { cutTree } from "./merge-tree.ts";
import { hasValleys } from "./valley.ts";

export interface Examined {
  clusters: number;
  agreement: number;
  /** Of the held-out fit, over that of a single cluster. */
  gain: number;
  /** Whether samples with no clusters would fall short of this. */
  real: boolean;
  /** The partition that agrees best with the others. */
  typical: Int32Array;
}

export const MOST_COUNTED = 60;
const FIRST_COUNTS = [...range(2, 13), 14, 16, 18, 20, 25, 30, 40, 50, MOST_COUNTED];
/** Counts whose merits differ by this share are still rivals. */
const DOUBT = 0.05;
/** More clusters nearly always explain more, so a merit is divided by this power of the count. */
const PRICE = 0.35;
/** In a mixed table every further category makes an ellipsoid thinner, so counts are compared by rounded ones. */
const MIXED_BLUR = 1;
/** Another count is offered if it has this share of the best merit, is so many times larger or smaller, and gives other clusters. */
const WORTH_OFFERING = 0.5;
const OTHER_COUNT = 1.25;
const SAME_CLUSTERS = 0.9;
/** The most groups that gaps alone may set apart, and the gain that each must bring. */
const GAPS = { most: 8, gain: 0.02 };

export function firstCounts(most: number): number[] {
  return FIRST_COUNTS.filter((count) => count <= most);
}

export function* examineCounts(
  counts: number[],
  surveys: Survey[],
  space: Matrix,
  mixed = false,
): Work<Examined[]> {
  const examined: Examined[] = [];
  for (const clusters of counts) {
    const ballots: Int32Array[] = [];
    for (const survey of surveys) ballots.push(...(yield* quickBallots(survey, clusters)));
    const agreements = ballots.map(() => 0);
    for (let a = 0; a < ballots.length; a++) {
      for (let b = 0; b < a; b++) {
        const share = adjustedRand(ballots[a], ballots[b]) / (ballots.length - 1);
        agreements[a] += share;
        agreements[b] += share;
      }
    }
    const typical = ballots[agreements.indexOf(Math.max(...agreements))];
    const one = yield* examinePartition(typical, { clusters, agreement: mean(agreements) }, space);
    one.real ||= surveys.some(({ coordinates }) => hasValleys(coordinates, clusters));
    if (mixed) one.gain = yield* gainOf(typical, clusters, space, MIXED_BLUR);
    examined.push(one);
  }
  return examined;
}

/** About what partitions gain by being chosen on the very samples that score them. */
function chanceGain(clusters: number, { rows, cols }: Matrix): number {
  return (clusters * cols) / rows;
}

/** A gain that they seldom exceed by chance. */
export function mostChanceGain(clusters: number, space: Matrix): number {
  return 1.5 * chanceGain(clusters, space);
}

/** Few samples give a rough gain. */
function margin({ rows }: Matrix): number {
  return 8 / rows;
}

function* gainOf(labels: Int32Array, clusters: number, space: Matrix, blur = 0): Work<number> {
  return (
    (yield* heldOutFit(space, labels, clusters, blur)) -
    (yield* heldOutFit(space, new Int32Array(space.rows), 1, blur))
  );
}

/**
 * Parting one Gaussian makes the fit worse, and parting uniform noise improves it only slowly. In many dimensions
 * chance can improve it, but only so far, and then the partitions disagree. There even uniform noise is Gaussian
 * along its leading axes, so on those it is enough to lose less than a Gaussian would.
 */
export function* examinePartition(
  typical: Int32Array,
  { clusters, agreement }: Pick<Examined, "clusters" | "agreement">,
  space: Matrix,
): Work<Examined> {
  const { rows, cols } = space;
  const gain = yield* gainOf(typical, clusters, space);
  const agreed = agreement > 0.15 + (1.5 * clusters) / rows;
  // A partition that leaves nearly all samples together loses nothing either.
  const evenEnough = membersOf(typical, clusters).every(({ length }) => length < 0.8 * rows);
  const real =
    gain >
      LEAST_GAIN * Math.max(1, Math.log(clusters)) +
        margin(space) +
        (agreed ? 0 : mostChanceGain(clusters, space)) ||
    (cols >= 2 * clusters + 4 &&
      evenEnough &&
      (yield* gainOf(typical, clusters, firstColumns(space, clusters))) > margin(space) - LEAST_GAIN);
  return { clusters, agreement, gain, real, typical };
}

/**
 * A few small, distant groups beside one large one: most methods split the large one, and so disagree. The widest
 * gaps find them, and count where nothing else fits the samples better.
 */
export function* examineGaps(examined: Examined[], surveys: Survey[], space: Matrix): Work<Examined[]> {
  const toBeat = Math.max(...examined.map(({ gain }) => gain)) - GAPS.gain;
  const found: Examined[] = [];
  for (const { trees } of surveys) {
    for (let clusters = 2, last = 0; clusters <= Math.min(GAPS.most, trees.gaps.pieces); clusters++) {
      const one = yield* examinePartition(cutTree(trees.gaps, clusters), { clusters, agreement: 1 }, space);
      if (one.gain < last + GAPS.gain) break;
      last = one.gain;
      found.push(one);
    }
  }
  return found.filter(({ gain }) => gain > Math.max(toBeat, LEAST_GAIN + margin(space)));
}

/** Up to three counts, the best first. */
export function rankCounts(examined: Examined[], space: Matrix): CountEvidence[] {
  const beyondChance = ({ gain, clusters }: Examined) => gain - chanceGain(clusters, space);
  const most = Math.max(...examined.map(beyondChance));
  const explained = (one: Examined) => (most > 0 ? Math.max(0, beyondChance(one) / most) : 0);
  const merit = (one: Examined) =>
    (Math.max(1e-3, one.agreement) * Math.max(1e-2, explained(one))) / one.clusters ** PRICE;
  const best = Math.max(...examined.map(merit));
  // In a close call, the safest count is the one whose clusters are most like those of its rivals.
  const safety = (one: Examined) =>
    sum(
      examined.map(
        (rival) => (merit(rival) / best) ** (1 / DOUBT) * adjustedRand(one.typical, rival.typical),
      ),
    );
  const safeties = examined.map(safety);
  const offered = [examined[safeties.indexOf(Math.max(...safeties))]];
  for (const one of examined.toSorted((a, b) => merit(b) - merit(a))) {
    const isNew = offered.every(
      ({ clusters, typical }) =>
        Math.max(clusters / one.clusters, one.clusters / clusters) >= OTHER_COUNT &&
        adjustedRand(one.typical, typical) < SAME_CLUSTERS,
    );
    if (offered.length < 3 && merit(one) >= WORTH_OFFERING * best && isNew) offered.push(one);
  }
  return offered.map((one) => ({
    clusters: one.clusters,
    agreement: one.agreement,
    explained: explained(one),
  }));
}
