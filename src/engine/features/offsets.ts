import type { Matrix } from "../../linalg/matrix.ts";

// Samples are held to seven digits. A large offset, such as that of a timestamp, uses those up and leaves every
// sample pointing the same way, so it is taken out while the values still have all their digits.

/** An offset is large when it is this many times the range of the values around it. */
const LARGE = 1000;
/** The range leaves out this share at each end, so that a few placeholders, such as 0, do not hide an offset. */
const TAIL = 0.02;
const MOST_ROWS = 400;

/** The number with the fewest digits from `low` to `high`. Where a round offset was added, this restores the origin. */
function roundest(low: number, high: number): number {
  const middle = low / 2 + high / 2;
  for (let digits = 1; digits < 17; digits++) {
    const round = Number(middle.toPrecision(digits));
    if (round >= low && round <= high) return round;
  }
  return middle;
}

/** Whether values between these two are large beside their differences. */
export function hasLargeOffset(low: number, high: number): boolean {
  return Math.min(Math.abs(low), Math.abs(high)) > LARGE * (high - low);
}

/** A quick test on rounded samples, which spares most data a second reading. */
export function mayHaveOffsets({ rows, cols, data }: Matrix): boolean {
  for (let j = 0; j < cols; j++) {
    let close = 0;
    for (let i = 1; i < rows; i++) {
      const [a, b] = [data[i * cols + j], data[(i - 1) * cols + j]];
      close += Number(hasLargeOffset(Math.min(a, b), Math.max(a, b)));
    }
    if (2 * close >= rows - 1) return true;
  }
  return false;
}

/**
 * What to subtract from each feature: 0 unless its offset is large, so data around the origin keeps its origin.
 * Undefined if that is so for all. The pixels of pictures share one offset.
 */
export function fitOffsets(values: Float64Array, cols: number, shared: boolean): Float64Array | undefined {
  const rows = values.length / cols;
  const taken = Math.min(rows, MOST_ROWS);
  const [lows, highs, column] = [new Float64Array(cols), new Float64Array(cols), new Float64Array(taken)];
  const tail = Math.floor(TAIL * taken);
  for (let j = 0; j < cols; j++) {
    for (let i = 0; i < taken; i++) column[i] = values[Math.floor((i * rows) / taken) * cols + j];
    column.sort();
    [lows[j], highs[j]] = [column[tail], column[taken - 1 - tail]];
  }
  if (shared) {
    lows.fill(lows.reduce((a, b) => Math.min(a, b)));
    highs.fill(highs.reduce((a, b) => Math.max(a, b)));
  }
  // A feature that does not vary has no range to go by, and is held against the widest of the others.
  const widest = highs.reduce((most, high, j) => Math.max(most, high - lows[j]), 0);
  const offsets = lows.map((low, j) => {
    const span = highs[j] - low;
    if (span === 0) return widest > 0 && hasLargeOffset(low, low + widest) ? low : 0;
    return hasLargeOffset(low, highs[j]) ? roundest(low - span, highs[j] + span) : 0;
  });
  return offsets.some((offset) => offset !== 0) ? offsets : undefined;
}
