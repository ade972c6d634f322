import { columnMeans } from "../../linalg/elementwise.ts";
import { range, type Matrix } from "../../linalg/matrix.ts";
import { immutable } from "../../linalg/operands.ts";
import { release } from "../../linalg/pool.ts";
import { dots } from "../../linalg/product.ts";
import type { Random } from "../../linalg/random.ts";
import { rowDots } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { fastCcp } from "../dictionary/fast-ccp.ts";

// How far a point lies from the bulk. Support points follow the data's density, so the distance to the nearest few of
// them does the work of a search among all samples. The single nearest would not: it is often an outlier itself.

const SUPPORT_POINTS = 64;
/** The share of them that count as near. */
const NEAR = 1 / 8;

export function fitSupport(points: Matrix, random: Random): Work<Matrix> {
  return fastCcp(points, Math.min(SUPPORT_POINTS, Math.ceil(points.rows / 3)), random);
}

/** Each point's mean distance to the nearest support points. */
export function supportDistances(support: Matrix, points: Matrix): Float32Array {
  const products = dots(points, immutable(support));
  const [lengths, own] = [rowDots(support), rowDots(points)];
  const least = new Float64Array(Math.ceil(NEAR * support.rows));
  const last = least.length - 1;
  const { data } = products;
  const out = new Float32Array(points.rows);
  for (let i = 0, at = 0; i < points.rows; i++) {
    least.fill(Infinity);
    for (let k = 0; k < support.rows; k++) {
      const square = lengths[k] - 2 * data[at++];
      if (square >= least[last]) continue;
      let slot = last;
      for (; slot > 0 && least[slot - 1] > square; slot--) least[slot] = least[slot - 1];
      least[slot] = square;
    }
    let total = 0;
    for (let k = 0; k <= last; k++) total += Math.sqrt(Math.max(0, own[i] + least[k]));
    out[i] = total / least.length;
  }
  release(products);
  return out;
}

/** The mean of those nearest support points: what an ordinary sample near this one looks like. */
export function nearbySupport(support: Matrix, point: Matrix): Float32Array {
  const products = dots(point, immutable(support)).data;
  const squares = rowDots(support).map((length, k) => length - 2 * products[k]);
  const nearest = range(0, support.rows).sort((a, b) => squares[a] - squares[b]);
  return columnMeans(support, nearest.subarray(0, Math.ceil(NEAR * support.rows)));
}
