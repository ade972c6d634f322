import { mean, quantile, sum } from "../../linalg/elementwise.ts";
import { firstColumns, type Matrix } from "../../linalg/matrix.ts";

/** In standard errors. More centres find more chance clumps, and must show more. */
const SIGNIFICANT = { two: 3, eachMore: 0.4 };
/** Each window's half-width, as a share of the distance between two centres. */
const WINDOW = 0.2;
const ROUNDS = 5;
const MOST_HILLS = 8;

/**
 * Whether the samples thin out between every two of so many centres along the first principal axis. One Gaussian and
 * uniform noise are log-concave along any axis: there the middle holds at least the geometric mean of the two sides.
 * This shows groups in a row, which can overlap too much to improve the held-out fit.
 */
export function hasValleys(coordinates: Matrix, hills: number): boolean {
  if (hills > MOST_HILLS) return false;
  const values = firstColumns(coordinates, 1).data;
  const centres = centresOf(values, hills);
  const valleys = centres.slice(1).map((high, k) => {
    const low = centres[k];
    const [left, between, right] = [low, (low + high) / 2, high].map(
      (centre) => values.filter((value) => Math.abs(value - centre) < WINDOW * (high - low)).length,
    );
    const depth = between < Math.min(left, right) ? Math.sqrt(left * right) - between : -Infinity;
    return { depth, variance: between + (left + right) / 4 };
  });
  const error = Math.sqrt(sum(valleys.map(({ variance }) => variance)));
  return (
    sum(valleys.map(({ depth }) => depth)) > (SIGNIFICANT.two + SIGNIFICANT.eachMore * (hills - 2)) * error
  );
}

/** k-means on a line, from even quantiles. */
function centresOf(values: Float32Array, count: number): number[] {
  let centres = Array.from({ length: count }, (_, k) => quantile(values, (k + 0.5) / count));
  for (let round = 0; round < ROUNDS; round++) {
    const edges = [-Infinity, ...centres.slice(1).map((high, k) => (centres[k] + high) / 2), Infinity];
    centres = centres.map((_, k) =>
      mean(values.filter((value) => value >= edges[k] && value < edges[k + 1])),
    );
  }
  return centres;
}
