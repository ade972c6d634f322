import { sampleKind, type Dataset } from "../../data/dataset.ts";
import { spreadRows } from "../../data/subsample.ts";
import { recogniseCounts } from "../../engine/features/counts.ts";
import { sparseRows } from "../../engine/features/input.ts";
import { clamp, sum } from "../../linalg/elementwise.ts";
import { row, type Matrix } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import type { SparseMatrix } from "../../linalg/sparse.ts";
import type { Work } from "../../linalg/work.ts";
import { blocksOf, type Clustering } from "./clustering.ts";
import {
  categoriesOf,
  fieldsOf,
  numbersOf,
  readFields,
  usualRange,
  WIDE,
  type Cell,
  type Field,
} from "./fields.ts";

// Sums for each cluster, gathered once. A merged cluster's are those of its parts, so a merge reads nothing again.

/** What a cluster is best shown as. */
export type DataKind = "table" | "counts" | "curves" | "pictures" | "tracks";

/** One quantity's sums in each cluster. With a draw, they are scaled up to the clusters' sizes. */
export interface Measure {
  /** Its place in `fieldsOf`; −1 for a picture's pixel. */
  field: number;
  /** For text, the value whose share this measures. */
  level?: string;
  /** How many samples have a value. */
  known: Float64Array;
  /** Of the values less `origin`, which keeps the digits of a column with a large offset. */
  sums: Float64Array;
  squares: Float64Array;
  origin: number;
  /** `BINS` counts for each cluster in turn. */
  histogram?: { low: number; high: number; counts: Float64Array };
  /** For counts, where `sums` are of logarithms of shares: the counts themselves, and the samples that have any. */
  raw?: { sums: Float64Array; present: Float64Array };
}

export interface Statistics {
  kind: DataKind;
  fields: Field[];
  measures: Measure[];
  /** How many of each cluster's samples were read. */
  drawn: number[];
}

export const BINS = 24;
/** How many values are read at most, cell by cell and as blocks of numbers. */
const MOST_VALUES = { cells: 1e7, blocks: 6e7 };
const FEWEST_DRAWN = 200;
const MOST_LEVELS = 100;
const DRAW = 61;

export function* gatherStatistics(clustering: Clustering): Work<Statistics> {
  const { dataset, members, seed } = clustering;
  const fields = fieldsOf(dataset);
  const kind = kindOf(dataset, fields);
  const used = fields.filter(({ role }) => role === "feature");
  const byCells = kind === "table" && used.length <= WIDE;
  const stored = dataset.readSparse ? valuesInRow(probeOf(dataset)) : dataset.features;
  const most = byCells ? MOST_VALUES.cells / used.length : MOST_VALUES.blocks / stored;
  const each = dataset.samples <= most ? Infinity : Math.max(FEWEST_DRAWN, Math.floor(most / members.length));
  const random = new Random(seed, DRAW);
  const draws = members.map((rows) =>
    rows.length <= each
      ? rows
      : random
          .choose(rows.length, each)
          .map((i) => rows[i])
          .sort(),
  );
  const weights = members.map((rows, k) => rows.length / (draws[k].length || 1));
  const draw = { dataset, fields, draws, weights };
  const measures = yield* byCells ? measureCells(draw, used) : measureFeatures(draw, kind === "counts");
  return { kind, fields, measures, drawn: draws.map((rows) => rows.length) };
}

function kindOf(dataset: Dataset, fields: Field[]): DataKind {
  const kind = sampleKind(dataset);
  if (kind !== "rows") return kind === "pixels" ? "curves" : kind;
  if (dataset.features < 8 || fields.some(({ role, numeric }) => role === "feature" && !numeric))
    return "table";
  const probe = probeOf(dataset);
  const sparse = dataset.features >= 100 && valuesInRow(probe) < dataset.features / 2;
  // Counts that have been normalised already are best described as counts too.
  if (recogniseCounts(probe) || (sparse && probe.values.every((value) => value >= 0))) return "counts";
  if (sparse) return "table";
  const smooth =
    dataset.features >= 16 &&
    !dataset.featureNames &&
    isSmooth(dataset.read(spreadRows(dataset.samples, 30)));
  return smooth || curvePlaces(dataset) ? "curves" : "table";
}

function probeOf(dataset: Dataset): SparseMatrix {
  return sparseRows(dataset, spreadRows(dataset.samples, 100));
}

/** The mean number of non-zeros. */
function valuesInRow({ rows, values }: SparseMatrix): number {
  return Math.max(1, values.length / rows);
}

/** Wavelengths, years and the like, where those head the columns in their order. Mere numbering is no such thing. */
export function curvePlaces({ scene, featureNames }: Dataset): readonly number[] | undefined {
  if (scene) return scene.wavelengths?.values;
  const places = featureNames?.map(Number);
  if (!places || places.every((place, i) => place === i + places[0] && places[0] <= 1)) return undefined;
  const direction = Math.sign(places[1] - places[0]);
  return places.every((place, i) => !i || direction * (place - places[i - 1]) > 0) ? places : undefined;
}

/** Whether the difference of two samples changes little from one feature to the next. */
function isSmooth(samples: Matrix): boolean {
  let [steps, sizes] = [0, 0];
  for (let i = 1; i < samples.rows; i++) {
    const difference = row(samples, i).map((value, j) => value - samples.data[j]);
    for (let j = 1; j < samples.cols; j++) {
      steps += (difference[j] - difference[j - 1]) ** 2;
      sizes += difference[j] ** 2;
    }
  }
  return steps < 0.3 * sizes;
}

interface Draw {
  dataset: Dataset;
  fields: Field[];
  draws: Int32Array[];
  weights: number[];
}

function* measureCells({ dataset, fields, draws, weights }: Draw, used: Field[]): Work<Measure[]> {
  const rows = new Int32Array(sum(draws.map(({ length }) => length)));
  const clusters = new Int32Array(rows.length);
  let at = 0;
  draws.forEach((own, k) => {
    rows.set(own, at);
    clusters.fill(k, at, (at += own.length));
  });
  const measures: Measure[] = [];
  for (const [j, cells] of (yield* readFields(dataset, used, rows)).entries()) {
    const measure = used[j].numeric ? measureNumbers : measureText;
    measures.push(...measure(cells, clusters, weights, fields.indexOf(used[j])));
    yield;
  }
  return measures;
}

function measureNumbers(cells: Cell[], clusters: Int32Array, weights: number[], field: number): Measure[] {
  const values = numbersOf(cells);
  const [low, high] = usualRange(values);
  const [known, sums, squares] = [0, 0, 0].map(() => new Float64Array(weights.length));
  const counts = new Float64Array(weights.length * BINS);
  values.forEach((value, i) => {
    if (!Number.isFinite(value)) return;
    const k = clusters[i];
    known[k] += weights[k];
    sums[k] += weights[k] * (value - low);
    squares[k] += weights[k] * (value - low) ** 2;
    counts[k * BINS + clamp(Math.floor((BINS * (value - low)) / (high - low || 1)), 0, BINS - 1)] +=
      weights[k];
  });
  return [{ field, known, sums, squares, origin: low, histogram: { low, high, counts } }];
}

function measureText(cells: Cell[], clusters: Int32Array, weights: number[], field: number): Measure[] {
  const { names, codes } = categoriesOf(cells);
  const totals = new Float64Array(names.length);
  for (const code of codes) if (code >= 0) totals[code]++;
  const commonest = [...names.keys()].sort((a, b) => totals[b] - totals[a]).slice(0, MOST_LEVELS);
  const levelSums = new Map(commonest.map((code) => [code, new Float64Array(weights.length)]));
  const known = new Float64Array(weights.length);
  codes.forEach((code, i) => {
    const k = clusters[i];
    // A missing cell counts, or "82 % north" would be a share of those who answered and read as one of all.
    known[k] += weights[k];
    const sums = levelSums.get(code);
    if (sums) sums[k] += weights[k];
  });
  return Array.from(levelSums, ([code, sums]) => ({
    field,
    level: names[code],
    known,
    sums,
    squares: sums,
    origin: 0,
  }));
}

/** Counts are compared as logarithms of a sample's shares, or a deeply sequenced cluster would lead on every gene. */
function* measureFeatures({ dataset, fields, draws, weights }: Draw, asCounts: boolean): Work<Measure[]> {
  const { features } = dataset;
  const count = draws.length;
  const [sums, squares] = [0, 0].map(() => new Float64Array(features * count));
  const [rawSums, present] = [0, 0].map(() => new Float64Array(asCounts ? features * count : 0));
  const probe = probeOf(dataset);
  const usualTotal = sum(probe.values) / probe.rows;
  for (const [k, rows] of draws.entries()) {
    const weight = weights[k];
    for (const block of blocksOf(rows, valuesInRow(probe))) {
      const { starts, indices, values } = sparseRows(dataset, block);
      for (let i = 0; i < block.length; i++) {
        const scale = asCounts ? usualTotal / sum(values.subarray(starts[i], starts[i + 1])) : 1;
        for (let entry = starts[i]; entry < starts[i + 1]; entry++) {
          const at = indices[entry] * count + k;
          let value = values[entry];
          if (value === 0) continue;
          if (asCounts) {
            rawSums[at] += weight * value;
            present[at] += weight;
            value = Math.log1p(scale * value);
          }
          sums[at] += weight * value;
          squares[at] += weight * value * value;
        }
      }
      yield;
    }
  }
  const known = Float64Array.from(draws, (rows, k) => rows.length * weights[k]);
  const fieldOf = new Int32Array(features).fill(-1);
  fields.forEach(({ source }, field) => {
    const feature = typeof source === "number" ? source : source.features?.start;
    if (feature !== undefined) fieldOf[feature] = field;
  });
  return Array.from(fieldOf, (field, j) => {
    const own = (all: Float64Array) => all.subarray(j * count, (j + 1) * count);
    const raw = asCounts ? { sums: own(rawSums), present: own(present) } : undefined;
    return { field, known, sums: own(sums), squares: own(squares), origin: 0, raw };
  });
}
