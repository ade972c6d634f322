import { copy, type Matrix } from "../../linalg/matrix.ts";
import { columnValues } from "./columns.ts";

// Amounts, such as prices and sizes, differ by factors. Left as they are, their few largest values decide everything.

/** Fewer values than this say too little of a tail. */
const FEWEST_VALUES = 20;
/** An amount's high values are this many times its low ones, and this much farther from the median. */
const SKEWED = { ratio: 5, tails: 2 };

/** A column that is a skewed amount. */
export interface Amount {
  col: number;
  /** A value x becomes log(1 + x / unit), which keeps 0 at 0. */
  unit: number;
  /** How many times the median its high values are. */
  reach: number;
}

export function findAmounts(samples: Matrix): Amount[] {
  const amounts: Amount[] = [];
  for (let col = 0; col < samples.cols; col++) {
    const all = columnValues(samples, col).sort();
    // Refunds and placeholders such as −1 do not make an amount something else.
    if (all[Math.floor(0.02 * all.length)] < 0) continue;
    const positive = all.filter((value) => value > 0);
    if (positive.length < FEWEST_VALUES) continue;
    const [low, median, high] = [0.05, 0.5, 0.95].map((q) => positive[Math.floor(q * positive.length)]);
    if (high >= SKEWED.ratio * low && high - median >= SKEWED.tails * (median - low))
      amounts.push({ col, unit: low, reach: high / median });
  }
  return amounts;
}

/** Each feature's unit, or 0 for one that stays as it is. */
export function fitLogUnits(samples: Matrix): Float32Array | undefined {
  const units = new Float32Array(samples.cols);
  const amounts = findAmounts(samples);
  for (const { col, unit } of amounts) units[col] = unit;
  return amounts.length ? units : undefined;
}

export function takeLogs(samples: Matrix, units: Float32Array): Matrix {
  const out = copy(samples);
  const { cols, data } = out;
  units.forEach((unit, col) => {
    for (let at = col; unit > 0 && at < data.length; at += cols)
      data[at] = Math.sign(data[at]) * Math.log1p(Math.abs(data[at]) / unit);
  });
  return out;
}
