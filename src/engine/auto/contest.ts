import { mean, sum } from "../../linalg/elementwise.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import { gapAfter } from "../labels/cluster-count.ts";
import { score } from "../metrics.ts";
import type { EngineOptions } from "../options.ts";
import { heldOutFit } from "./judge.ts";
import type { Trial, Trials } from "./trials.ts";

/** Multiplications, by the estimates of `Trials`: about two seconds. Counting them, not time, keeps runs repeatable. */
export const BUDGET = 26e9;
const LEADERS = 4;
/** What full agreement between a finalist's rounds is worth, in standard deviations of the trials' fits. */
const STEADINESS = 4.5;
/** The same for a gap of 1 in the spectrum, when the count is estimated from it. */
const CLARITY = 0.5;
/** What a count with no gap loses for each factor of e by which it exceeds a few. */
const DOUBT = 1.5;
const FEW_CLUSTERS = 12;
/** Two partitions whose adjusted Rand index is this high count as the same. */
const SAME = 0.995;

export interface Entry extends Trial {
  fit: number;
}

export interface Outcome {
  winner: Entry;
  tried: number;
  /** The standard deviation of the trials' fits, which is the yardstick for any gain. */
  spread: number;
  /** The mean NMI between the winner's first round and its later ones, where the budget allowed any. */
  agreement?: number;
}

/** The mean held-out fit of a partition over the judging spaces. */
export function* judge(spaces: Matrix[], labels: Int32Array, clusters: number): Work<number> {
  const fits: number[] = [];
  for (const space of spaces) fits.push(yield* heldOutFit(space, labels, clusters));
  // Rounded, so that equal partitions tie however their clusters are numbered.
  return Math.round(1e4 * mean(fits)) / 1e4;
}

/** More clusters nearly always fit real data better, so a large estimate must rest on a clear gap. */
function countMerit({ options, spectrum, clusters }: Trial): number {
  if (options.clusters !== "auto") return 0;
  const gap = gapAfter(spectrum, clusters);
  return (
    CLARITY * Math.min(2, gap) - DOUBT * Math.max(0, 1 - gap) * Math.max(0, Math.log(clusters / FEW_CLUSTERS))
  );
}

/** Tries the settings that the budget allows, the first two in any case, and finds the best fitting and steadiest. */
export function* contest(trials: Trials, spaces: Matrix[], field: EngineOptions[]): Work<Outcome> {
  function* enter(options: EngineOptions, round: number): Work<Entry> {
    const trial = yield* trials.run(options, round);
    return { ...trial, fit: yield* judge(spaces, trial.labels, trial.clusters) };
  }
  const entries: Entry[] = [];
  for (const options of field) {
    if (entries.length < 2 || trials.spent + trials.cost(options) <= BUDGET)
      entries.push(yield* enter(options, 0));
  }
  const middle = mean(entries.map(({ fit }) => fit));
  const spread = Math.sqrt(mean(entries.map(({ fit }) => (fit - middle) ** 2))) + 1e-6;
  const merit = (entry: Entry) => entry.fit / spread + countMerit(entry);
  const ranked = entries.toSorted((a, b) => merit(b) - merit(a));

  // One lucky round says little about the run to come, so the leaders are tried again. So is the best k-means, whose
  // strength is steadiness.
  const leaders = ranked.slice(0, LEADERS);
  const baseline = ranked.find(({ options }) => options.start === "kmeans");
  if (baseline && !leaders.includes(baseline)) leaders.push(baseline);
  const roundCost = sum(leaders.map(({ options }) => trials.cost(options)));
  const rounds = trials.spent + 2 * roundCost <= BUDGET ? [1, 2] : [1];
  const finalists: (Outcome & { merit: number })[] = [];
  for (const entry of leaders) {
    if (rounds.length === 1 && trials.spent + trials.cost(entry.options) > BUDGET) break;
    const repeats: Entry[] = [];
    for (const round of rounds) repeats.push(yield* enter(entry.options, round));
    const agreement = mean(repeats.map(({ labels }) => score(entry.labels, labels).nmi));
    finalists.push({
      winner: entry,
      tried: entries.length,
      spread,
      agreement,
      merit: mean([entry, ...repeats].map(merit)) + STEADINESS * agreement,
    });
  }
  if (finalists.length === 0) return { winner: ranked[0], tried: entries.length, spread };
  const best = finalists.reduce((a, b) => (b.merit > a.merit ? b : a));
  if (best.winner.options.clusters === "auto") return best;
  // Among settings that give the same clusters, the plainer ones come first in the field.
  return finalists
    .filter(
      ({ winner, agreement }) =>
        agreement! >= best.agreement! && score(winner.labels, best.winner.labels).ari >= SAME,
    )
    .reduce((a, b) => (entries.indexOf(b.winner) < entries.indexOf(a.winner) ? b : a), best);
}
