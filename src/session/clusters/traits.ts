import { grouped } from "../../data/wording.ts";
import { BINS, type Measure, type Statistics } from "./statistics.ts";

/** One way in which a cluster differs from the other samples. */
export interface Trait {
  /** Its place in `fieldsOf`. */
  field: number;
  name: string;
  /** For text, the value whose share `value` and `overall` are. */
  level?: string;
  /** The mean in the cluster and in all samples, in the file's units. */
  value: number;
  overall: number;
  /** The difference between the cluster's mean and that of the other samples, in standard deviations. */
  effect: number;
  /** Shares of the cluster and of all samples in equal steps from `low` to `high`. */
  histogram?: { low: number; high: number; own: number[]; all: number[] };
  /** For counts, the share of samples in which it occurs at all. */
  present?: { own: number; others: number };
}

/** Smaller differences are not worth a line, however certain they are. */
const LEAST_EFFECT = 0.3;

function total(values: Float64Array, clusters: readonly number[]): number {
  let all = 0;
  for (const k of clusters) all += values[k];
  return all;
}

/** The count, mean and variance of a measure over some clusters. */
export function moments({ known, sums, squares, origin }: Measure, clusters: readonly number[]) {
  const count = total(known, clusters);
  const mean = total(sums, clusters) / count;
  return { count, mean: origin + mean, variance: Math.max(0, total(squares, clusters) / count - mean ** 2) };
}

/** The mean in the file's units. */
export function meanOf(measure: Measure, clusters: readonly number[]): number {
  const { raw, known } = measure;
  return raw ? total(raw.sums, clusters) / total(known, clusters) : moments(measure, clusters).mean;
}

/** The measures that set the clusters `parts` apart, most distinctive first, and at most one for a field. */
export function distinctiveMeasures(
  { measures, drawn }: Statistics,
  parts: readonly number[],
  most: number,
): { measure: Measure; effect: number }[] {
  const rest = [...drawn.keys()].filter((k) => !parts.includes(k));
  const [ownDrawn, restDrawn] = [parts, rest].map((some) => some.reduce((all, k) => all + drawn[k], 0));
  // The largest of many chance differences is about this many standard errors.
  const chance = 1 + Math.sqrt(2 * Math.log(measures.length + 1));
  const found = [];
  for (const measure of measures) {
    const [own, others] = [moments(measure, parts), moments(measure, rest)];
    const difference = own.mean - others.mean;
    // What a cluster lacks says less than what it has.
    if (difference < 0 && (measure.raw || measure.level !== undefined)) continue;
    const spread = Math.sqrt((own.variance + others.variance) / 2);
    // Two constants that differ would give an infinite effect, and two equal ones a ratio of rounding errors.
    const effect = difference / Math.max(spread, Math.abs(difference) / 20, 1e-12 * Math.abs(own.mean));
    const variance = Math.max(own.variance, others.variance);
    const error = Math.sqrt(variance / ownDrawn + others.variance / restDrawn);
    if (Math.abs(effect) >= LEAST_EFFECT && Math.abs(difference) >= chance * error)
      found.push({ measure, effect });
  }
  found.sort((a, b) => Math.abs(b.effect) - Math.abs(a.effect));
  const seen = new Set<number>();
  return found.filter(({ measure: { field } }) => !seen.has(field) && seen.add(field)).slice(0, most);
}

export function traitOf(
  { fields, drawn }: Statistics,
  parts: readonly number[],
  measure: Measure,
  effect: number,
): Trait {
  const { field, level, known, histogram, raw } = measure;
  const all = [...drawn.keys()];
  const rest = all.filter((k) => !parts.includes(k));
  const shares = (counts: Float64Array, clusters: readonly number[]) =>
    Array.from(
      { length: BINS },
      (_, bin) =>
        total(
          counts,
          clusters.map((k) => k * BINS + bin),
        ) / total(known, clusters),
    );
  return {
    field,
    name: fields[field].name,
    level,
    value: meanOf(measure, parts),
    overall: meanOf(measure, all),
    effect,
    histogram: histogram && {
      low: histogram.low,
      high: histogram.high,
      own: shares(histogram.counts, parts),
      all: shares(histogram.counts, all),
    },
    present: raw && {
      own: total(raw.present, parts) / total(known, parts),
      others: total(raw.present, rest) / total(known, rest),
    },
  };
}

/** "82 %". Only none and all are written as 0 and 100. */
export function percent(share: number): string {
  if (share > 0 && share < 0.005) return "< 1 %";
  return share >= 0.995 && share < 1 - 1e-9 ? "> 99 %" : `${Math.round(100 * share)} %`;
}

/** A mean with three digits, or with as many more as it takes to show a difference of `gap`. */
export function rounded(value: number, gap = Infinity): string {
  if (!Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  const digits = Math.min(12, Math.max(3, Math.ceil(Math.log10(size / Math.abs(gap)) || 0) + 1));
  const text =
    size >= 1000 && size < 1e15 && size >= 10 ** digits
      ? String(Math.round(size))
      : String(Number(size.toPrecision(digits)));
  return (value < 0 ? "−" : "") + text.replace(/^\d{5,}/, (whole) => grouped(Number(whole)));
}

/** A trait's two numbers, for the cluster and for all samples. */
export function traitValues({ level, value, overall }: Trait): [string, string] {
  if (level !== undefined) return [percent(value), percent(overall)];
  return [rounded(value, value - overall), rounded(overall, value - overall)];
}

/** "spend 410 against 160 overall", or "region 82 % north against 33 % overall". */
export function traitText(trait: Trait): string {
  const [own, all] = traitValues(trait);
  return `${trait.name} ${own}${trait.level === undefined ? "" : ` ${trait.level}`} against ${all} overall`;
}
