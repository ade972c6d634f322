import { largestDots } from "../../linalg/largest-dots.ts";
import { rowRange, type Matrix } from "../../linalg/matrix.ts";
import { rowDots } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { byPieces } from "../parallel/pieces.ts";

/**
 * `cosine` and `line` are for rows of unit length; `line` ignores the sign, as x and −x lie in the same subspace.
 * `euclidean` rows should be centred, or their distances lose digits.
 */
export type Metric = "cosine" | "line" | "euclidean";

/** For each row in turn its neighbours, nearest first. Between unit rows a squared distance is 2 − 2 cos. */
export type Neighbours = { index: Int32Array; squaredDistances: Float32Array };

/** Rows this long are compared in 16 bits. Shorter ones lie so close together that the last digits decide. */
const QUANTIZE_FROM = 32;

/** The `count` nearest rows of B, for each row of A. B must have that many, and must never change. */
export function neighboursAmong(a: Matrix, b: Matrix, count: number, metric: Metric): Neighbours {
  const euclidean = metric === "euclidean";
  const { index, scores } = largestDots(a, b, count, {
    offsets: euclidean ? rowDots(b).map((square) => square / 2) : undefined,
    absolute: metric === "line",
    quantized: !euclidean && a.cols >= QUANTIZE_FROM,
  });
  const own = euclidean ? rowDots(a) : undefined;
  for (let i = 0, at = 0; i < a.rows; i++)
    for (let j = 0; j < count; j++, at++) scores[at] = Math.max(0, (own ? own[i] : 2) - 2 * scores[at]);
  return { index, squaredDistances: scores };
}

/** As `neighboursAmong`, in pieces. */
export function findNeighbours(a: Matrix, b: Matrix, count: number, metric: Metric): Work<Neighbours> {
  return byPieces(a.rows, b.data.length, (from, to) =>
    neighboursAmong(rowRange(a, from, to), b, count, metric),
  );
}

/** Each row's `count` nearest other rows, exactly. There must be more rows than that. */
export function* nearestNeighbours(rows: Matrix, count: number, metric: Metric): Work<Neighbours> {
  // A view of its own, so that the caller may change the rows afterwards.
  const found = yield* findNeighbours(rows, rowRange(rows, 0), count + 1, metric);
  const index = new Int32Array(rows.rows * count);
  const squaredDistances = new Float32Array(index.length);
  for (let i = 0, to = 0; i < rows.rows; i++) {
    for (let from = i * (count + 1); to < (i + 1) * count; from++) {
      if (found.index[from] === i) continue;
      index[to] = found.index[from];
      squaredDistances[to++] = found.squaredDistances[from];
    }
  }
  return { index, squaredDistances };
}
