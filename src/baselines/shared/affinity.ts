import { dotting, mapRows, pieceRows } from "../../linalg/blocks.ts";
import { principalDirections } from "../../linalg/eigen.ts";
import { largestInRows, scaleColumns } from "../../linalg/elementwise.ts";
import { copy, pickRows, range, row, type Matrix } from "../../linalg/matrix.ts";
import { dots } from "../../linalg/product.ts";
import { linkWeights, normalizeRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { LRR_RANK } from "../cost.ts";
import type { BaselineOptions } from "../options.ts";

// From a method's codes to the n × n weights W of the graph W + Wᵀ. The code graph is the engine's, and is sparse.

export type AffinityRule = Pick<BaselineOptions, "affinity" | "affinityPower" | "positive">;

export interface Coded {
  /** One row a sample. Unless `graph` is given, one column a sample too. */
  codes: Matrix;
  /** The n × n matrix that stands for C, where the codes are not square. */
  graph?: Matrix;
}

/** Each sample's weights on the others. */
export function* affinityOf(
  { codes, graph = codes }: Coded,
  features: Matrix,
  rule: AffinityRule,
): Work<Matrix> {
  const { affinity, positive, affinityPower: power } = rule;
  const similarities =
    affinity === "svd" ? yield* svdCosines(codes, Math.min(LRR_RANK, features.cols)) : graph;
  const weights = yield* mapRows(similarities, 400 * similarities.cols, (piece, first) => {
    const others = withoutDiagonal(copy(piece), first);
    const scaled = linkWeights(others, positive, power);
    if (affinity !== "scaled") restoreSizes(scaled, others, power);
    return scaled;
  });
  yield* linkEmptyRows(weights, features);
  return weights;
}

/** As in our method, an empty code links to the nearest sample. A zero sample has none, and stays out of the graph. */
export function* linkEmptyRows(weights: Matrix, features: Matrix): Work<void> {
  const empty = range(0, weights.rows).filter((i) => row(weights, i).every((weight) => weight === 0));
  const size = pieceRows(features.data.length);
  for (let first = 0; first < empty.length; first += size) {
    const rows = empty.subarray(first, first + size);
    const products = dots(pickRows(features, rows), features);
    rows.forEach((sample, i) => (row(products, i)[sample] = 0));
    largestInRows(products).forEach((nearest, i) => {
      if (row(products, i)[nearest] > 0) row(weights, rows[i])[nearest] = 1;
    });
    yield;
  }
}

/** With the thin SVD C = UΣVᵀ of the codes, the cosines between the rows of U√Σ. LRR's authors link samples so. */
export function* svdCosines(codes: Matrix, rank: number): Work<Matrix> {
  const { values, vectors } = yield* principalDirections(codes, Math.min(rank, codes.rows, codes.cols));
  const weights = values.map((value) => value ** -0.25);
  const points = values.length ? normalizeRows(scaleColumns(yield* dotting(codes, vectors), weights)) : codes;
  return yield* dotting(points, points);
}

function withoutDiagonal(rows: Matrix, first: number): Matrix {
  for (let i = 0; i < rows.rows; i++) rows.data[i * rows.cols + first + i] = 0;
  return rows;
}

/** Undoes the scaling of each row of weights to sum 1, which its largest weight gives away. */
function restoreSizes(weights: Matrix, values: Matrix, power: number): void {
  largestInRows(weights).forEach((j, i) => {
    const own = row(weights, i);
    const factor = own[j] > 0 ? Math.abs(row(values, i)[j]) ** power / own[j] : 0;
    for (let k = 0; k < own.length; k++) own[k] *= factor;
  });
}
