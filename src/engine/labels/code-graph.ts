import { mapRows } from "../../linalg/blocks.ts";
import { blank, type Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { codingCost, type Coder } from "../coding/coder.ts";
import { codeFor } from "../coding/fast-admm.ts";
import type { EngineOptions } from "../options.ts";
import { orNearestAtom } from "./atom-graph.ts";
import type { Metric } from "./nearest-neighbours.ts";
import { neighbourGraph, type NeighbourGraph } from "./neighbour-graph.ts";

// Samples are linked to the samples with the most similar codes, which keeps the signs and sizes of the coefficients.

export type CodeGraphRule = Pick<EngineOptions, "neighbours" | "power" | "clusters"> & { positive?: boolean };

/** Codes scaled to unit length. A sample whose code is empty gets its nearest atom. */
export function codeDirections(codes: Matrix, products: Matrix): Matrix {
  return orNearestAtom(normalizeRows(codes, blank(codes.rows, codes.cols)), products);
}

/** The unit-length codes of prepared samples. */
export function directionsOf(features: Matrix, coder: Coder): Matrix {
  const { codes, products } = codeFor(coder, features);
  const unit = codeDirections(codes, products);
  release(codes, products);
  return unit;
}

/** As `directionsOf`, in pieces. */
export function directions(features: Matrix, coder: Coder): Work<Matrix> {
  return mapRows(features, codingCost(coder), (piece) => directionsOf(piece, coder));
}

/** Without `positive`, opposite codes count as alike, as their samples lie in the same subspace. */
export function codeMetric({ positive = true }: CodeGraphRule): Metric {
  return positive ? "cosine" : "line";
}

/** The graph of unit-length codes. */
export function codeGraph(codes: Matrix, rule: CodeGraphRule): Work<NeighbourGraph> {
  const { neighbours, power, clusters } = rule;
  const known = clusters === "auto" ? undefined : clusters;
  return neighbourGraph(codes, { neighbours, power, metric: codeMetric(rule), clusters: known });
}
