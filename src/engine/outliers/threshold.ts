import { mean } from "../../linalg/elementwise.ts";

/** A quantile is read off where at least so many scores lie above it. Rarer ones follow from an exponential tail. */
const FEWEST_ABOVE = 5;
/** How many times longer than the bulk of the scores suggests their tail may be, and still count as ordinary. */
const LONGEST_TAIL = 3;

/**
 * The score that a share `falseAlarms` of ordinary samples exceed, from sorted scores. Those may include true
 * outliers, which would lift a plain quantile above most of their own kind. So the bulk of the scores sets a ceiling.
 * Where they are the `own` scores of the samples to be flagged, the quantile is exact however few they are.
 */
export function outlierThreshold(sorted: Float32Array, falseAlarms: number, own = false): number {
  const n = sorted.length;
  // So few samples do not show what is ordinary.
  if (n < FEWEST_ABOVE) return Infinity;
  const exceededBy = (share: number) => sorted[Math.max(0, n - 1 - Math.floor(share * n))];
  const known = Math.max(falseAlarms, own ? 0 : Math.min(0.25, FEWEST_ABOVE / n));
  const start = exceededBy(Math.min(0.5, 3 * known));
  const excess = mean(sorted.filter((score) => score > start).map((score) => score - start));
  const measured = exceededBy(known) + excess * Math.log(known / falseAlarms);

  const [median, upper] = [exceededBy(0.5), exceededBy(0.15)];
  const decay = Math.max(0.5, (upper - median) / Math.log(0.5 / 0.15));
  return Math.fround(Math.min(measured, median + LONGEST_TAIL * decay * Math.log(0.5 / falseAlarms)));
}
