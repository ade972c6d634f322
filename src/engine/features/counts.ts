import { quantile } from "../../linalg/elementwise.ts";
import { columnFrequencies, type SparseMatrix } from "../../linalg/sparse.ts";
import { InputError } from "../errors.ts";
import type { EngineOptions } from "../options.ts";

// Counts of words or genes. A long document or a deeply read cell has more of everything, and a few common features
// have most of the counts; neither tells clusters apart.

export type CountKind = Exclude<EngineOptions["counts"], "none">;

/** A count x becomes log(1 + x · total / its sample's total), times its feature's weight. */
export interface CountWeights {
  total: number;
  /** Inverse document frequencies, under tf-idf. */
  weights?: Float32Array;
}

const FEWEST_FEATURES = 50;
/** Whole numbers that only reach 1 or 2 are more often answers or genotypes, unless they are this wide and rare. */
const PRESENCE = { features: 300, density: 0.1 };
/** With more non-zeros than this, how many samples have a feature says little of how telling it is. */
const DENSE = 0.4;

/** The weighting that suits these samples, if they are counts: whole numbers from 0, mostly small, a few large. */
export function recogniseCounts({ rows, cols, values }: SparseMatrix): CountKind | undefined {
  if (cols < FEWEST_FEATURES || values.length === 0) return undefined;
  const small = [0, 0, 0, 0];
  let [largest, atLargest] = [0, 0];
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    if (value < 0 || !Number.isInteger(value)) return undefined;
    if (value < small.length) small[value]++;
    if (value > largest) [largest, atLargest] = [value, 0];
    if (value === largest) atLargest++;
  }
  const density = values.length / (rows * cols);
  const presence = cols >= PRESENCE.features && density <= PRESENCE.density;
  // Pixels and ratings pile up at the end of their scale; counts thin out.
  const thinsOut = largest > 4 && atLargest < 0.002 * values.length + 2;
  const onesLead = small[1] >= small[2] && small[2] >= small[3] && small[1] > 0.1 * values.length;
  const longTail = cols >= PRESENCE.features && largest > 50 * quantile(values.subarray(0, 100_000), 0.5);
  if (!((onesLead && (presence || (thinsOut && density < 0.8))) || (thinsOut && longTail))) return undefined;
  return density > DENSE ? "log" : "tfidf";
}

function rowTotals({ rows, starts, values }: SparseMatrix): Float64Array {
  const totals = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      if (values[k] < 0)
        throw new InputError(`Counts cannot be negative, but one is ${values[k]}. Set counts to none.`);
      totals[i] += values[k];
    }
  }
  return totals;
}

export function fitCountWeights(warmup: SparseMatrix, kind: CountKind): CountWeights {
  const totals = rowTotals(warmup).filter((total) => total > 0);
  const total = totals.length ? quantile(totals, 0.5) : 1;
  if (kind === "log") return { total };
  // The half keeps a feature that every sample has from vanishing.
  const weigh = (frequency: number) => 0.5 + Math.log((warmup.rows + 1) / Math.max(frequency, 1));
  return { total, weights: Float32Array.from(columnFrequencies(warmup), weigh) };
}

export function weighCounts(counts: SparseMatrix, { total, weights }: CountWeights): SparseMatrix {
  const { rows, starts, indices } = counts;
  const totals = rowTotals(counts);
  const values = new Float32Array(counts.values.length);
  for (let i = 0; i < rows; i++) {
    const depth = total / (totals[i] || 1);
    for (let k = starts[i]; k < starts[i + 1]; k++)
      values[k] = Math.log1p(counts.values[k] * depth) * (weights ? weights[indices[k]] : 1);
  }
  return { ...counts, values };
}
