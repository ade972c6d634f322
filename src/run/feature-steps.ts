import { sampleKind, type Dataset } from "../data/dataset.ts";
import { count, grouped, list, quote } from "../data/wording.ts";
import type { Choice } from "../engine/auto/choose-settings.ts";
import { findColumns, type TableColumn } from "../engine/features/columns.ts";
import { recogniseCounts } from "../engine/features/counts.ts";
import { fitImpulses, isHarmful } from "../engine/features/impulses.ts";
import { findOffsets, someRows, sparseRows, type RowSource } from "../engine/features/input.ts";
import { columnWeights } from "../engine/features/relevance.ts";
import { findAmounts, fitLogUnits, takeLogs } from "../engine/features/skew.ts";
import type { EngineOptions } from "../engine/options.ts";
import { clamp } from "../linalg/elementwise.ts";
import type { Matrix } from "../linalg/matrix.ts";

// The feature steps that the kind of data calls for. They are told from the warm-up without trials, and before the
// other settings are chosen. Whatever is in `fixed` is left as it is.

type Fixed = Partial<EngineOptions>;
type Source = RowSource & Pick<Dataset, "image" | "tracks" | "scene" | "featureNames">;

const PROBE_VALUES = 2 ** 20;
/** Samples this wide, with no more than this share of non-zeros, are better reduced than made dense. */
const SPARSE = { features: 1000, density: 0.1 };
/** Beyond this, dense samples take gigabytes, so every recipe reduces them. */
const TOO_WIDE = 20_000;
const DIRECTIONS = 100;
/** Wider data is not a table of separately meant columns. */
const MOST_COLUMNS = 300;
/** Without text, a table is mixed once this share of the columns that count are yes/no. */
const FLAG_SHARE = 0.2;
/** In a table of numbers alone, logarithms are taken once an amount's high values are this many times its median. */
const LONG_TAIL = 4;

const notFixed = (choices: Choice[], fixed: Fixed) =>
  choices.filter(({ option }) => fixed[option] === undefined);

function featureTitles({ featureNames }: Source, cols: number[]): string {
  return list(cols.map((col) => (featureNames ? quote(featureNames[col]) : `feature ${col + 1}`)));
}

function columnTitles(source: Source, columns: TableColumn[]): string {
  const title = ({ start, count: length }: TableColumn) => {
    if (length === 1) return featureTitles(source, [start]);
    const name = source.featureNames?.[start];
    return name ? quote(name.split(" = ")[0]) : `features ${start + 1}–${start + length}`;
  };
  return list(columns.map(title));
}

/** The steps of `fitInput`. Those without which the result would be wrong, or out of reach, hold under every recipe. */
export function chooseInputSteps(
  source: Source,
  warmup: Int32Array,
  fixed: Fixed,
  auto: boolean,
): { choices: Choice[]; notes: string[] } {
  const sparse = notFixed(chooseSparseSteps(source, warmup, fixed, auto), fixed);
  if (sparse.length || fixed.reduce || (fixed.counts ?? "none") !== "none")
    return { choices: sparse, notes: auto ? [] : sparse.map(({ reason }) => reason) };
  const offsets = findOffsets(source, warmup, Boolean(source.image));
  if (!offsets) return { choices: [], notes: [] };
  const cols = [...offsets.keys()].filter((col) => offsets[col] !== 0);
  const where = cols.length === source.features ? "every feature" : featureTitles(source, cols);
  const found = `large offset${cols.every((col) => offsets[col] === offsets[cols[0]]) ? " of" : ", such as"} ${offsets[cols[0]]}`;
  if (fixed.removeOffset === false) {
    const warning = `Warning: there is a ${found} in ${where}, beside which the differences between samples are lost. Switch on the removal of offsets.`;
    return { choices: [], notes: [warning] };
  }
  const reason = "Beside an offset this large, the differences between samples would be lost.";
  return {
    choices: notFixed([{ option: "removeOffset", value: true, reason }], fixed),
    notes: [`A ${found} is taken out of ${where}.`],
  };
}

/** About how many features the method will see, for estimates that are made before the warm-up is read. */
export function likelyWidth({ features, readSparse }: RowSource, { reduce }: Fixed): number {
  return (reduce ?? (readSparse && features >= TOO_WIDE ? DIRECTIONS : 0)) || features;
}

function chooseSparseSteps(source: Source, warmup: Int32Array, fixed: Fixed, auto: boolean): Choice[] {
  const { features } = source;
  if (sampleKind(source) !== "rows" || (!auto && features < TOO_WIDE)) return [];
  const probe = sparseRows(
    source,
    someRows(warmup, source.readSparse ? 500 : Math.max(20, PROBE_VALUES / features)),
  );
  const density = probe.values.length / (probe.rows * features);
  const kind = fixed.counts ?? ((auto && recogniseCounts(probe)) || "none");
  const clusters = typeof fixed.clusters === "number" ? fixed.clusters : 0;
  if (kind === "none") {
    if (features < SPARSE.features || density > SPARSE.density) return [];
    const reason = `Only ${Number((100 * density).toPrecision(2))} % of the values are not zero, so the ${grouped(features)} features are reduced to their leading directions without being made dense.`;
    return [{ option: "reduce", value: clamp(5 * clusters, DIRECTIONS, 4 * DIRECTIONS), reason }];
  }
  const weighting = kind === "tfidf" ? ", and rare features weigh more" : "";
  return [
    {
      option: "counts",
      value: kind,
      reason: `The values look like counts: whole numbers, most of them small. Samples are brought to equal totals and logarithms are taken${weighting}.`,
    },
    {
      option: "reduce",
      value: Math.max(50, clusters + 20),
      reason: "A single count is mostly chance; the leading directions gather the features that go together.",
    },
  ];
}

/** The steps of `fitCleaning`, for samples that are neither counts nor reduced. */
export function chooseCleaningSteps(warmup: Matrix, source: Source, fixed: Fixed): Choice[] {
  if (sampleKind(source) === "rows") return notFixed(chooseTableSteps(warmup, source, fixed), fixed);
  if (!source.image) return [];
  const impulses = fitImpulses(warmup, source.image);
  const reason = `About ${Math.round(100 * impulses.share)} % of the pixels are impulse noise: black or white whatever lies around them. They get their neighbours' mean.`;
  return isHarmful(impulses) ? notFixed([{ option: "repairImpulses", value: true, reason }], fixed) : [];
}

function chooseTableSteps(warmup: Matrix, source: Source, fixed: Fixed): Choice[] {
  const columns = findColumns(warmup);
  if (columns.length > MOST_COLUMNS) return [];
  const choices: Choice[] = [];
  const isCategory = ({ kind }: TableColumn) => kind === "category";
  const amounts = findAmounts(warmup);
  const unskew = fixed.unskew ?? amounts.some(({ reach }) => reach >= LONG_TAIL || columns.some(isCategory));
  if (unskew) {
    const cols = amounts.map(({ col }) => col);
    const reason = `Skewed amounts are compared by their ratios, so that a few large values do not decide: ${featureTitles(source, cols)}.`;
    choices.push({ option: "unskew", value: true, reason });
  }
  const units = unskew ? fitLogUnits(warmup) : undefined;
  const weights = columnWeights(units ? takeLogs(warmup, units) : warmup, columns);

  // Without its idle columns a table may be all numbers, and a stray yes/no column among many changes little.
  const counted = columns.filter((_, i) => weights[i] > 0 || fixed.discount === false);
  const categories = counted.filter(isCategory);
  const suits =
    categories.some(({ count: length }) => length > 1) || categories.length >= FLAG_SHARE * counted.length;
  // A scaling that the user has set stands in its place.
  const mixed = fixed.mixed ?? (suits && fixed.scaling === undefined);
  if (mixed) {
    const reason = `The table has ${count(categories.length, "column")} of text or yes/no. Each weighs as much as one column of numbers, however many values it has.`;
    choices.push({ option: "mixed", value: true, reason });
  }
  const idle = columns.filter((_, i) => weights[i] === 0);
  const weak = mixed ? columns.filter((_, i) => weights[i] > 0 && weights[i] < 1) : [];
  const reasons = [
    idle.length &&
      `Left out, for sharing no structure with the other columns: ${columnTitles(source, idle)}.`,
    weak.length && `Counted for less, for sharing little structure: ${columnTitles(source, weak)}.`,
  ].filter(Boolean);
  if (reasons.length) choices.push({ option: "discount", value: true, reason: reasons.join(" ") });
  return choices;
}
