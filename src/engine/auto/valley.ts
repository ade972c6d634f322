import { mean } from "../../linalg/elementwise.ts";
import { firstColumns, type Matrix } from "../../linalg/matrix.ts";

/** In standard errors. */
const SIGNIFICANT = 3;
/** Each window's half-width, as a share of the distance between the two centres. */
const WINDOW = 0.2;
const ROUNDS = 5;

/**
 * Whether the samples thin out midway between their two halves along the first principal axis. One Gaussian and
 * uniform noise are log-concave along any axis: there the middle holds at least the geometric mean of the two sides.
 * This shows two groups that overlap too much to improve the held-out fit.
 */
export function hasValley(coordinates: Matrix): boolean {
  const values = firstColumns(coordinates, 1).data;
  let [low, middle, high] = [0, mean(values), 0];
  for (let round = 0; round < ROUNDS; round++) {
    const split = middle;
    low = mean(values.filter((value) => value < split));
    high = mean(values.filter((value) => value >= split));
    middle = (low + high) / 2;
  }
  const [left, between, right] = [low, middle, high].map(
    (centre) => values.filter((value) => Math.abs(value - centre) < WINDOW * (high - low)).length,
  );
  const error = Math.sqrt(between + (left + right) / 4);
  return between < Math.min(left, right) && Math.sqrt(left * right) - between > SIGNIFICANT * error;
}
