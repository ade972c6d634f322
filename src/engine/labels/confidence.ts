import type { Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import { dots } from "../../linalg/product.ts";
import { rowDots } from "../../linalg/rows.ts";

/** A cluster for each sample, and a confidence that is 0 midway between two clusters and 1 with no rival in sight. */
export type Classified = { labels: Int32Array; confidence: Float32Array };

/** From each sample's squared distance to each cluster. The confidence is 1 − nearest / second nearest. */
export function byNearest(squares: Matrix): Classified {
  return pick(squares, -1, (nearest, next) => (next < 0 ? 1 - Math.min(nearest, 0) / next : 0));
}

/** From each sample's share of a vote for each cluster. The confidence is the winner's lead. */
export function byLargest(shares: Matrix): Classified {
  return pick(shares, 1, (largest, next) => Math.min(1, largest - Math.max(next, 0)));
}

export function byNearestCentre(points: Matrix, centres: Matrix): Classified {
  return byNearest(toSquares(dots(points, centres), rowDots(points), rowDots(centres)));
}

/** Turns dot products into squared distances, in place. */
function toSquares(products: Matrix, own: Float32Array, theirs: Float32Array): Matrix {
  const { rows, cols, data } = products;
  for (let i = 0, at = 0; i < rows; i++)
    for (let k = 0; k < cols; k++, at++) data[at] = own[i] + theirs[k] - 2 * data[at];
  return products;
}

/** Uses the matrix up. */
function pick(scores: Matrix, sign: number, margin: (best: number, next: number) => number): Classified {
  const { rows, cols, data } = scores;
  const labels = new Int32Array(rows);
  const confidence = new Float32Array(rows);
  for (let i = 0, at = 0; i < rows; i++) {
    let best = -Infinity;
    let next = -Infinity;
    for (let k = 0; k < cols; k++) {
      const score = sign * data[at++];
      if (score > best) {
        next = best;
        best = score;
        labels[i] = k;
      } else if (score > next) next = score;
    }
    confidence[i] = margin(best, next);
  }
  release(scores);
  return { labels, confidence };
}
