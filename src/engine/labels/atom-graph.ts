import { crossing, dotting, mapRows } from "../../linalg/blocks.ts";
import { decomposing } from "../../linalg/eigen.ts";
import { columnSums, scaleColumns, scaleRows } from "../../linalg/elementwise.ts";
import { row, rowRange, type Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import { linkWeights, normalizeRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { codingCost, type Coder } from "../coding/coder.ts";
import { codeFor } from "../coding/fast-admm.ts";
import type { EngineOptions } from "../options.ts";

// Codes are read as a graph between samples and atoms, and clustered through its m × m side.

export type LinkRule = Pick<EngineOptions, "positive" | "power">;

/** Gives each empty row a 1 at its sample's nearest atom, in place. */
export function orNearestAtom(weights: Matrix, products: Matrix): Matrix {
  const { rows, cols, data } = weights;
  for (let i = 0; i < rows; i++) {
    let j = 0;
    while (j < cols && data[i * cols + j] === 0) j++;
    if (j < cols) continue;
    const similarities = row(products, i);
    data[i * cols + similarities.indexOf(Math.max(...similarities))] = 1;
  }
  return weights;
}

/** Each sample's weights on the atoms, summing to 1. A sample whose code gives none links to its nearest atom. */
export function links(codes: Matrix, products: Matrix, { positive, power }: LinkRule): Matrix {
  return orNearestAtom(linkWeights(codes, positive, power), products);
}

export interface Graph {
  /** The eigenvalues of the normalised Laplacian, smallest first. There are about c near zero. */
  spectrum: Float64Array;
  /** Each row takes a sample's links to one coordinate of its spectral embedding. */
  embedding: Matrix;
}

export function* analyseGraph(weights: Matrix, coordinates: number): Work<Graph> {
  const scale = columnSums(weights).map((degree) => (degree > 1e-9 ? degree ** -0.5 : 0));
  const gram = scaleColumns(scaleRows(yield* crossing(weights), scale), scale);
  const { values, vectors } = yield* decomposing(gram, coordinates);
  yield;
  return {
    spectrum: values.map((value) => Math.min(1, Math.max(0, 1 - value))),
    embedding: scaleRows(
      scaleColumns(vectors, scale),
      values.map((value) => (value > 1e-6 ? value ** -0.5 : 0)),
    ),
  };
}

/** The samples' first `clusters` spectral coordinates, scaled to unit length, and the map that gave them. */
export function* embed(
  weights: Matrix,
  graph: Graph,
  clusters: number,
): Work<{ embedding: Matrix; points: Matrix }> {
  const embedding = rowRange(graph.embedding, 0, clusters);
  return { embedding, points: normalizeRows(yield* dotting(weights, embedding)) };
}

/** The graph weights of prepared samples. */
export function linksOf(features: Matrix, coder: Coder, rule: LinkRule): Matrix {
  const { codes, products } = codeFor(coder, features);
  const weights = links(codes, products, rule);
  release(codes, products);
  return weights;
}

/** As `linksOf`, in pieces. */
export function link(features: Matrix, coder: Coder, rule: LinkRule): Work<Matrix> {
  return mapRows(features, codingCost(coder), (piece) => linksOf(piece, coder, rule));
}
