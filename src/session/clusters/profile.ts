import { sampleKind, type Dataset } from "../../data/dataset.ts";
import { fromRows } from "../../linalg/matrix.ts";
import type { Pictures } from "../snapshot.ts";
import { shrunk, toPictures } from "../views/atom-pictures.ts";
import { curvePlaces, type Measure, type Statistics } from "./statistics.ts";
import { meanOf, moments } from "./traits.ts";

export interface ProfileRow {
  field: number;
  name: string;
  /** For text, the value whose shares the means are. */
  level?: string;
  overall: number;
  /** For each cluster its mean, and that mean's distance from the overall one in standard deviations. */
  means: number[];
  scores: number[];
}

/** All clusters side by side, in the order of the description's. */
export type Profile =
  | { kind: "columns"; rows: ProfileRow[] }
  | { kind: "curves"; label: string; places: number[]; means: number[][]; overall: number[] }
  /** Each cluster's mean x and y in every frame. */
  | { kind: "tracks"; means: number[][] }
  | { kind: "pictures"; means: Pictures };

const MOST_ROWS = 24;
/** A table with no more columns of numbers than this shows them all, as one that tells nothing is worth seeing too. */
const FEW_COLUMNS = 12;
/** Keeps the exported SVG small. */
const PICTURE_PIXELS = 150_000;

/** `groups` are the parts of each cluster, and `distinctive` its measures, the most distinctive first. */
export function profileOf(
  dataset: Dataset,
  statistics: Statistics,
  groups: readonly (readonly number[])[],
  distinctive: readonly Measure[][],
): Profile {
  const { kind, measures, fields } = statistics;
  const all = groups.flat();
  const meansOf = (parts: readonly number[]) => measures.map((measure) => meanOf(measure, parts));
  if (dataset.image) {
    const size = shrunk(dataset.image, PICTURE_PIXELS / groups.length);
    return { kind: "pictures", means: toPictures(fromRows(groups.map(meansOf)), dataset.image, size) };
  }
  if (kind === "tracks") return { kind, means: groups.map(meansOf) };
  if (kind === "curves") {
    const unit = dataset.scene?.wavelengths?.unit;
    const label = unit ? `Wavelength (${unit})` : sampleKind(dataset) === "pixels" ? "Band" : "Column";
    const places = [...(curvePlaces(dataset) ?? measures.map((_, j) => j + 1))];
    return { kind, label, places, means: groups.map(meansOf), overall: meansOf(all) };
  }
  const rows = chooseRows(measures, distinctive).map((measure): ProfileRow => {
    const { mean, variance } = moments(measure, all);
    return {
      field: measure.field,
      name: fields[measure.field].name,
      level: measure.level,
      overall: meanOf(measure, all),
      means: groups.map((parts) => meanOf(measure, parts)),
      scores: groups.map((parts) =>
        variance ? (moments(measure, parts).mean - mean) / Math.sqrt(variance) : 0,
      ),
    };
  });
  return { kind: "columns", rows };
}

/** Every cluster's most distinctive measure, then every cluster's second, and so on, sorted by the cluster that chose them. */
function chooseRows(measures: Measure[], distinctive: readonly Measure[][]): Measure[] {
  const chosenBy = new Map<Measure, number>();
  for (let rank = 0; rank < MOST_ROWS; rank++) {
    distinctive.forEach(({ [rank]: measure }, cluster) => {
      if (measure && chosenBy.size < MOST_ROWS && !chosenBy.has(measure)) chosenBy.set(measure, cluster);
    });
  }
  const chosen = [...chosenBy].sort((a, b) => a[1] - b[1]).map(([measure]) => measure);
  const numbers = measures.filter(({ level }) => level === undefined);
  return numbers.length > FEW_COLUMNS ? chosen : [...new Set([...chosen, ...numbers])].slice(0, MOST_ROWS);
}
