import { bisectRight, interpolateRgb, rgb, ticks } from "d3";
import type { Description } from "../../session/clusters/describe.ts";
import { usualRange, type Categories } from "../../session/clusters/fields.ts";
import { rounded } from "../../session/clusters/traits.ts";
import { clusterColor, ramp, RAMP_STEPS, type Theme } from "../theme.ts";

/** A legend's entry. `color` is a place in the palette, grey if negative, or for ordered entries a share of the scale. */
export interface Level {
  name: string;
  count: number;
  color: number;
  /** Where the entry is a cluster. */
  cluster?: number;
}

/** The samples sorted into the entries of a legend. Numbers go in steps, so that their legend can filter too. */
export interface Coloring {
  label: string;
  ordered: boolean;
  levels: Level[];
  levelOf: Uint16Array;
}

const GREY = -1;
const MOST_CATEGORIES = 40;
const STEPS = 6;

/** The grey that lies this far from the background toward muted text. */
export function greyOf({ background, muted }: Theme, strength: number): string {
  return rgb(interpolateRgb(background, muted)(strength)).formatHex();
}

export function levelColors({ ordered, levels }: Coloring, theme: Theme): string[] {
  // The scale's first third is too near the background for a dot.
  const shade = (share: number) => ramp(theme.ordered)[Math.round((0.32 + 0.68 * share) * (RAMP_STEPS - 1))];
  return levels.map(({ color }) =>
    !ordered ? clusterColor(color) : color < 0 ? greyOf(theme, 0.3) : shade(color),
  );
}

/** `labels` are as the run gave them; the description says which are merged. */
export function byCluster({ clusters }: Description, labels: Int32Array): Coloring {
  const places: number[] = [];
  clusters.forEach(({ parts }, place) => parts.forEach((part) => (places[part] = place)));
  const levels = clusters.map(({ name, cluster }) => ({ name, color: cluster, cluster }));
  return counted("Cluster", false, levels, labels.length, (row) => places[labels[row]]);
}

/** A true class takes the colour of the cluster that it is matched with, so that only the errors change colour. */
export function byClass(classes: Categories, { confusion }: Description): Coloring {
  if (!confusion) return byCategory("True class", classes);
  let spare = Math.max(...confusion.clusters) + 1;
  const colors = new Map(
    confusion.classes.map(({ index }, i) => [index, confusion.clusters[confusion.matched[i]] ?? spare++]),
  );
  const levels = [...classes.names, "no class"].map((name, i) => ({ name, color: colors.get(i) ?? GREY }));
  const { codes } = classes;
  return counted("True class", false, levels, codes.length, (row) =>
    codes[row] < 0 ? levels.length - 1 : codes[row],
  );
}

export function byCategory(label: string, { names, codes }: Categories): Coloring {
  const totals = new Int32Array(names.length);
  for (const code of codes) if (code >= 0) totals[code]++;
  const commonest = [...names.keys()].sort((a, b) => totals[b] - totals[a]).slice(0, MOST_CATEGORIES);
  const places = new Map(commonest.map((code, place) => [code, place]));
  const levels = [
    ...commonest.map((code, color) => ({ name: names[code], color })),
    { name: "others", color: GREY },
    { name: "missing", color: GREY },
  ];
  const levelOf = (row: number) =>
    codes[row] < 0 ? levels.length - 1 : (places.get(codes[row]) ?? commonest.length);
  return counted(label, false, levels, codes.length, levelOf);
}

/** Few distinct values are a step each. Where many are zero, as in counts, zero is grey. */
export function byNumber(label: string, values: Float32Array | Float64Array): Coloring {
  const distinct = new Set<number>();
  let [zeros, negatives] = [0, 0];
  for (const value of values) {
    if (distinct.size <= STEPS + 1 && !Number.isNaN(value)) distinct.add(value);
    if (value === 0) zeros++;
    if (value < 0) negatives++;
  }
  const few = distinct.size <= STEPS + 1;
  const greyZero = !few && negatives === 0 && zeros > values.length / 5;
  const [low, high] = usualRange(greyZero ? values.filter((value) => value > 0) : values);
  const sorted = [...distinct].sort((a, b) => a - b);
  const edges = few ? sorted.slice(1) : ticks(low, high, STEPS).filter((edge) => edge > low && edge < high);
  const text = (i: number) => rounded(edges[i], edges[1] - edges[0] || Infinity);
  const between = (i: number) =>
    i === 0
      ? `below ${text(0)}`
      : i === edges.length
        ? `${text(i - 1)} and up`
        : `${text(i - 1)} to ${text(i)}`;
  const steps = Array.from({ length: edges.length + 1 }, (_, i) => ({
    name: few
      ? rounded(sorted[i], sorted[1] - sorted[0] || Infinity)
      : edges.length
        ? between(i)
        : rounded(low),
    color: edges.length ? i / edges.length : 0.5,
  }));
  const levels = [{ name: "0", color: GREY }, ...steps, { name: "missing", color: GREY }];
  return counted(label, true, levels, values.length, (row) => {
    if (Number.isNaN(values[row])) return levels.length - 1;
    return greyZero && values[row] === 0 ? 0 : 1 + bisectRight(edges, values[row]);
  });
}

/** Counts each level's samples, and drops those that have none. */
function counted(
  label: string,
  ordered: boolean,
  offered: Omit<Level, "count">[],
  samples: number,
  levelAt: (row: number) => number,
): Coloring {
  const levelOf = new Uint16Array(samples);
  const counts = new Int32Array(offered.length);
  for (let row = 0; row < samples; row++) counts[(levelOf[row] = levelAt(row))]++;
  const levels: Level[] = [];
  const places = offered.map((level, i) => (counts[i] ? levels.push({ ...level, count: counts[i] }) - 1 : 0));
  return { label, ordered, levels, levelOf: levelOf.map((level) => places[level]) };
}
