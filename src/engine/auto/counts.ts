import { mean, sum } from "../../linalg/elementwise.ts";
import { range, type Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import { adjustedRand } from "../metrics.ts";
import { quickBallots, type Survey } from "./ballots.ts";
import type { CountEvidence } from "./count-evidence.ts";
export type { CountEvidence };
import { heldOutFit } from "./held-out-fit.ts";
import { cutTree } from "./merge-tree.ts";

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
/** More clusters nearly always fit better, so a count's merit is divided by this power of it. */
const THRIFT = 0.4;
/** Counts whose merits differ by this share are still rivals. */
const DOUBT = 0.12;
/** Another count is offered if it has this share of the best merit, and its clusters are not the same. */
const WORTH_OFFERING = 0.6;
const SAME_CLUSTERS = 0.9;

export function firstCounts(most: number): number[] {
  return FIRST_COUNTS.filter((count) => count <= most);
}

export function* examineCounts(counts: number[], surveys: Survey[], space: Matrix): Work<Examined[]> {
  const single = yield* heldOutFit(space, new Int32Array(space.rows), 1);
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
    const gain = (yield* heldOutFit(space, typical, clusters)) - single;
    const found = { clusters, agreement: mean(agreements), gain, typical };
    examined.push({ ...found, real: beatsChance(found, space) });
  }
  return examined;
}

/**
 * Parting one Gaussian makes the fit worse, and parting uniform noise leaves it about as it is. In many dimensions
 * chance can improve it, but only so far, and then the partitions disagree.
 */
export function beatsChance(
  { clusters, agreement, gain }: Pick<Examined, "clusters" | "agreement" | "gain">,
  { rows, cols }: Matrix,
): boolean {
  const agreed = agreement > 0.15 + (1.5 * clusters) / rows;
  return gain > 0.1 + 8 / rows + (agreed ? 0 : (1.5 * clusters * cols) / rows);
}

/**
 * A few small, distant groups beside one large one: most methods split the large one, and so disagree. The widest
 * gaps find them, and count where nothing else fits the samples as well.
 */
export function* examineGaps(examined: Examined[], surveys: Survey[], space: Matrix): Work<Examined[]> {
  const single = yield* heldOutFit(space, new Int32Array(space.rows), 1);
  const toBeat = Math.max(...examined.map(({ gain }) => gain));
  const found: Examined[] = [];
  for (const { trees } of surveys) {
    for (let clusters = 2, last = 0; clusters <= trees.gaps.pieces; clusters++) {
      const typical = cutTree(trees.gaps, clusters);
      const gain = (yield* heldOutFit(space, typical, clusters)) - single;
      if (gain < last + 0.02) break;
      last = gain;
      found.push({
        clusters,
        agreement: 1,
        gain,
        typical,
        real: beatsChance({ clusters, agreement: 1, gain }, space),
      });
    }
  }
  return found.filter(({ gain }) => gain > toBeat);
}

/** Up to three counts, the best first. */
export function rankCounts(examined: Examined[]): CountEvidence[] {
  const most = Math.max(...examined.map(({ gain }) => gain));
  const explained = ({ gain }: Examined) => (most > 0 ? Math.max(0, gain / most) : 0);
  const merit = (one: Examined) =>
    (Math.max(1e-3, one.agreement) * Math.max(1e-2, explained(one))) / one.clusters ** THRIFT;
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
    const isNew = offered.every(({ typical }) => adjustedRand(one.typical, typical) < SAME_CLUSTERS);
    if (offered.length < 3 && merit(one) >= WORTH_OFFERING * best && isNew) offered.push(one);
  }
  return offered.map((one) => ({
    clusters: one.clusters,
    agreement: one.agreement,
    explained: explained(one),
  }));
}
