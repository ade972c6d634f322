import { principalDirections } from "../../linalg/eigen.ts";
import { mean } from "../../linalg/elementwise.ts";
import { rowRange, row, zeros, type Matrix } from "../../linalg/matrix.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import { complete } from "../../linalg/work.ts";
import { categoryCodes, codeCounts, columnValues, type TableColumn } from "./columns.ts";

// Clusters make the columns that carry them depend on each other. A column that is independent of all the others
// carries none, unless its own values fall into groups.

const MOST_ROWS = 2000;
const FEWEST_ROWS = 50;
/** In a wide table each column is held against only some of the others, so that there are about this many pairs. */
const MOST_PAIRS = 5000;
/** A column whose closest tie explains this share of it counts in full. */
const FULL_TIE = 0.2;
/** Below this share of a full tie, a column counts for nothing. */
const NO_TIE = 0.1;
const FEWEST_IN_BIN = 5;
const CLEAR_EVIDENCE = 6.5;
const FEWEST_DISTANT = 8;
/** Shares of the samples: too few to be a group, and a rare group. */
const STRAYS = 0.0025;
const RARE = 0.03;
/** In standard deviations. Chance gives a valley this deep to about one column in 200. */
const VALLEY = 3.5;
/** By this factor a correlation matrix's largest eigenvalue must exceed what chance gives. */
const ABOVE_CHANCE = 1.1;
const RANK_BINS = 8;

interface Binned {
  codes: Int32Array;
  counts: Float64Array;
}

/** Bins of about equal size; equal values share one. */
function binNumbers(values: Float32Array, bins: number): Int32Array {
  const sorted = values.slice().sort();
  const edges = Array.from(
    { length: bins - 1 },
    (_, i) => sorted[Math.floor(((i + 1) * sorted.length) / bins)],
  );
  return Int32Array.from(values, (value) =>
    edges.reduce((bin, edge) => bin + Number(value > edge || (value === edge && edge > sorted[0])), 0),
  );
}

/** Numbers the codes from 0 again, with all those that occur fewer than `fewest` times as one. */
function poolRare(given: Int32Array, fewest: number): Binned {
  const seen = codeCounts(given);
  const numbers = new Map<number, number>();
  const codes = given.map((code) => {
    const key = seen[code] < fewest ? -1 : code;
    return numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  });
  return { codes, counts: codeCounts(codes) };
}

/** Pearson's χ² of two columns' table of counts, and its degrees of freedom. */
function chiSquare(a: Binned, b: Binned): { value: number; freedom: number } {
  const [rows, width] = [a.codes.length, b.counts.length];
  const table = new Int32Array(a.counts.length * width);
  for (let i = 0; i < rows; i++) table[a.codes[i] * width + b.codes[i]]++;
  let total = 0;
  for (let at = 0; at < table.length; at++)
    total += table[at] ** 2 / (a.counts[Math.floor(at / width)] * b.counts[at % width]);
  return { value: rows * (total - 1), freedom: (a.counts.length - 1) * (width - 1) };
}

/** How many standard deviations a χ² is above chance (Wilson and Hilferty's approximation). */
function surprise(value: number, freedom: number): number {
  const variance = 2 / (9 * freedom);
  return (Math.cbrt(value / freedom) - 1 + variance) / Math.sqrt(variance);
}

/** How a column depends on the others. */
interface Tie {
  /** About a squared correlation; 0 where chance explains it. */
  strength: number;
  /** In standard deviations above chance. */
  evidence: number;
}

const stronger = (a: Tie, b: Tie): Tie => ({
  strength: Math.max(a.strength, b.strength),
  evidence: Math.max(a.evidence, b.evidence),
});

function tieOf(value: number, freedom: number, rows: number, needed: number): Tie {
  const evidence = freedom ? surprise(value, freedom) : 0;
  return evidence > needed ? { strength: (value - freedom) / rows, evidence } : { strength: 0, evidence: 0 };
}

function ties(binned: Binned[]): Tie[] {
  const count = binned.length;
  const reach = Math.min(count >> 1, Math.max(10, Math.floor(MOST_PAIRS / count)));
  const closest = binned.map((): Tie => ({ strength: 0, evidence: 0 }));
  const [values, freedoms] = [new Float64Array(count), new Float64Array(count)];
  // The largest of many chance results is itself large.
  const needed = 1.5 + Math.sqrt(2 * Math.log(2 * reach));
  const rows = binned[0].codes.length;
  for (let a = 0; a < count; a++) {
    for (let step = 1; step <= reach && !(2 * step === count && a >= step); step++) {
      const b = (a + step) % count;
      const { value, freedom } = chiSquare(binned[a], binned[b]);
      for (const one of [a, b]) {
        closest[one] = stronger(closest[one], tieOf(value, freedom, rows, needed));
        values[one] += value;
        freedoms[one] += freedom;
      }
    }
  }
  // Many weak ties count as well as one strong one.
  return closest.map((tie, i) => stronger(tie, tieOf(values[i], freedoms[i], rows, 3)));
}

/** Whether a few values lie together, far from the rest. A long tail does not: it is wider than any gap in it. */
function hasDistantGroup(values: Float32Array): boolean {
  const sorted = values.slice().sort();
  for (let at = FEWEST_DISTANT; at <= sorted.length - FEWEST_DISTANT; at++) {
    const gap = sorted[at] - sorted[at - 1];
    const spans = [sorted[at - 1] - sorted[0], sorted[sorted.length - 1] - sorted[at]];
    // Between equal values, a gap is only the step of a rating.
    const step = sorted[at + 1] === sorted[at] && sorted[at - 2] === sorted[at - 1];
    if (!step && gap > Math.min(...spans) && 4 * gap > Math.max(...spans)) return true;
  }
  return false;
}

/** The deepest valley between two hills of the values' histogram, in standard deviations, without so large a share at either end. */
function valleyDepth(values: Float32Array, trimmed: number): number {
  const tail = Math.floor(trimmed * values.length);
  const sorted = values
    .slice()
    .sort()
    .subarray(tail, values.length - tail);
  const distinct = [...new Set(sorted)];
  const [low, span] = [sorted[0], sorted[sorted.length - 1] - sorted[0]];
  // Even bins would find valleys between the steps of a rating. No bin is narrower than the usual step.
  const steps = Float64Array.from(distinct.slice(1), (value, i) => value - distinct[i]).sort();
  const step = steps[steps.length >> 1];
  if (distinct.length < 3) return 0;
  const depths = [12, 30].flatMap((bins) => {
    const width = step * Math.ceil(span / bins / step);
    const counts = codeCounts(Int32Array.from(sorted, (value) => (value - low + step / 2) / width));
    return Array.from(counts, (valley, at) => {
      const hill = Math.min(Math.max(...counts.subarray(0, at)), Math.max(...counts.subarray(at + 1)));
      return valley < 0.5 * hill ? (hill - valley) / Math.sqrt(hill + valley) : 0;
    });
  });
  return Math.max(...depths);
}

/** Ties too weak to show in any pair add up in the largest eigenvalue, past the edge of the Marchenko–Pastur law. */
function varyTogether(columns: Float32Array[]): boolean {
  if (columns.length < 2) return false;
  const ranks = zeros(columns.length, columns[0].length);
  columns.forEach((values, i) => {
    const codes = binNumbers(values, RANK_BINS);
    const middle = mean(codes);
    row(ranks, i).set(Float32Array.from(codes, (code) => code - middle));
  });
  const [largest = 0] = complete(principalDirections(normalizeRows(ranks), 1)).values;
  return largest > ABOVE_CHANCE * (1 + Math.sqrt(ranks.rows / ranks.cols)) ** 2;
}

/** Each column's weight, from 0 for one that shares no structure with the others to 1. All 1 where nothing stands out. */
export function columnWeights(warmup: Matrix, columns: readonly TableColumn[]): Float64Array {
  const weights = new Float64Array(columns.length).fill(1);
  if (warmup.rows < FEWEST_ROWS || columns.length < 2) return weights;
  const samples = rowRange(warmup, 0, MOST_ROWS);
  const bin = (column: TableColumn, bins: number) =>
    poolRare(
      column.kind === "number"
        ? binNumbers(columnValues(samples, column.start), bins)
        : categoryCodes(samples, column),
      FEWEST_IN_BIN,
    );
  const fine = columns.map((column) => bin(column, Math.min(6, Math.floor(Math.sqrt(samples.rows / 8)))));
  // Numbers that hardly vary in the warm-up cannot be judged, and may matter later.
  const fewest = { number: Math.max(10, 0.02 * samples.rows), category: FEWEST_IN_BIN };
  const judged = [...columns.keys()].filter(
    (i) => samples.rows - Math.max(...fine[i].counts) >= fewest[columns[i].kind],
  );
  if (judged.length < 2) return weights;
  // Few bins show a weak trend best, and more bins a tie of another shape.
  const coarse = ties(judged.map((i) => bin(columns[i], 3)));
  const deepValley = Math.sqrt(VALLEY ** 2 + 2 * Math.log(judged.length));
  const found = ties(judged.map((i) => fine[i])).map((tie, at) => {
    const { kind, start } = columns[judged[at]];
    const shared = stronger(tie, coarse[at]);
    if (kind !== "number") return shared;
    const values = columnValues(samples, start);
    const depth = valleyDepth(values, RARE);
    if (depth > deepValley) return stronger(shared, { strength: FULL_TIE, evidence: Infinity });
    // A rare group or a shallow valley keeps its column, but proves nothing against the others.
    const kept = depth > VALLEY || valleyDepth(values, STRAYS) > VALLEY || hasDistantGroup(values);
    return kept ? { strength: Math.max(FULL_TIE, shared.strength), evidence: shared.evidence } : shared;
  });
  const tied = found.filter(({ strength }) => strength > 0);
  const clear =
    2 * tied.filter(({ evidence }) => evidence >= CLEAR_EVIDENCE).length >= Math.max(1, tied.length);
  const full = Math.min(FULL_TIE, Math.max(...found.map(({ strength }) => strength)));
  // A category too rare to be judged would only split off its few samples.
  if (clear) columns.forEach(({ kind }, i) => (weights[i] = kind === "category" ? 0 : 1));
  found.forEach(({ strength }, at) => {
    // Where the ties are barely above chance, finding none proves little. A category, though, would take over.
    const faint = columns[judged[at]].kind === "category" && tied.length > Math.max(2, found.length / 2);
    if (clear || faint)
      weights[judged[at]] = strength < NO_TIE * full ? 0 : Math.sqrt(Math.min(1, strength / full));
  });
  const idle = judged.filter((i) => weights[i] === 0 && columns[i].kind === "number");
  if (varyTogether(idle.map((i) => columnValues(samples, columns[i].start))))
    for (const i of idle) weights[i] = 1;
  return weights;
}
