import { mean } from "../../linalg/elementwise.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import { gapAfter } from "../cluster-count.ts";
import { score } from "../metrics.ts";
import type { EngineOptions } from "../options.ts";
import { heldOutFit } from "./judge.ts";
import type { Trial, Trials } from "./trials.ts";

/** Multiplications, by the estimates of `Trials`: about two seconds. Counting them, not time, keeps runs repeatable. */
export const BUDGET = 26e9;
const FINALISTS = 4;
/** What full agreement between a finalist's two rounds is worth, in standard deviations of the trials' fits. */
const STEADINESS = 3;
/** The same for a gap of 1 in the spectrum, when the count is estimated from it. */
const CLARITY = 0.5;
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
  /** The NMI between the winner's two rounds, where the budget allowed a second. */
  agreement?: number;
}

/** The mean held-out fit of a partition over the judging spaces. */
export function* judge(spaces: Matrix[], labels: Int32Array, clusters: number): Work<number> {
  const fits: number[] = [];
  for (const space of spaces) fits.push(yield* heldOutFit(space, labels, clusters));
  // Rounded, so that equal partitions tie however their clusters are numbered.
  return Math.round(1e4 * mean(fits)) / 1e4;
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
  const merit = ({ fit, options, spectrum, clusters }: Entry) =>
    fit / spread + (options.clusters === "auto" ? CLARITY * Math.min(2, gapAfter(spectrum, clusters)) : 0);
  const ranked = entries.toSorted((a, b) => merit(b) - merit(a));

  // One lucky round says little about the run to come, so the leaders are tried again.
  const finalists: (Outcome & { merit: number })[] = [];
  for (const entry of ranked.slice(0, FINALISTS)) {
    if (trials.spent + trials.cost(entry.options) > BUDGET) break;
    const again = yield* enter(entry.options, 1);
    const agreement = score(entry.labels, again.labels).nmi;
    finalists.push({
      winner: entry,
      tried: entries.length,
      spread,
      agreement,
      merit: (merit(entry) + merit(again)) / 2 + STEADINESS * agreement,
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
