import type { AdmmResult } from "../linalg/admm.ts";
import { mapRows, pieceRows } from "../linalg/blocks.ts";
import { blank, rowRange, type Matrix } from "../linalg/matrix.ts";
import { lasting } from "../linalg/operands.ts";
import { release } from "../linalg/pool.ts";
import { nearestRows } from "../linalg/rows.ts";
import type { Work } from "../linalg/work.ts";
import { codeProducts, codingCost, type Coder } from "./coder.ts";
import { describe, describingCost } from "./describer.ts";
import { project, type FeatureMap } from "./features.ts";
import { codeFor, label, labelLinked, labellingCost, linksBy, linksOf, type Labeller } from "./labeller.ts";
import { links, type LinkRule } from "./spectral.ts";
import { joinRows, type Rows } from "./rows.ts";

// Passes over a block of samples that change nothing and treat each sample by itself, so that any split of the
// block, between pieces or between threads, gives the same result.

function* byPieces<T extends Rows>(
  count: number,
  cost: number,
  apply: (from: number, to: number) => T,
): Work<T> {
  const size = pieceRows(cost);
  const parts: T[] = [];
  for (let from = 0; from === 0 || from < count; from += size) {
    parts.push(apply(from, Math.min(from + size, count)));
    yield;
  }
  return joinRows(parts);
}

function measuringCost({ describer, projection }: FeatureMap, atoms: Matrix): number {
  return describingCost(describer) + (projection?.basis.data.length ?? 0) + atoms.data.length;
}

export type Measured = {
  described: Matrix;
  /** Absent where there is no projection, as the described samples are then the features. */
  projected?: Matrix;
  /** Dᵀz for each sample. */
  products: Matrix;
  /** To the nearest atom. */
  distances: Float32Array;
};

function measurePiece(samples: Matrix, map: FeatureMap, atoms: Matrix): Measured {
  const described = describe(map.describer, samples);
  const projected = map.projection && project(map.projection, described);
  const products = blank(samples.rows, atoms.rows);
  return {
    described,
    projected,
    products,
    distances: nearestRows(projected ?? described, lasting(atoms), { products }).distance,
  };
}

/** Prepares samples and holds them against the dictionary. */
export function measure(samples: Matrix, map: FeatureMap, atoms: Matrix): Work<Measured> {
  return byPieces(samples.rows, measuringCost(map, atoms), (from, to) =>
    measurePiece(rowRange(samples, from, to), map, atoms),
  );
}

/** What coding each sample took and gave. */
export type Effort = { nonZeros: Int32Array; iterations: Int32Array; errors: Float32Array };
export type Arrived = Effort & {
  labels: Int32Array;
  /** The codes' links, where the labels were read from those. */
  weights?: Matrix;
};

/** Codes measured samples. */
export function effort(products: Matrix, coder: Coder): Work<Effort> {
  return byPieces(products.rows, codingCost(coder), (from, to) =>
    effortOf(codeProducts(coder, rowRange(products, from, to))),
  );
}

/** Uses the codes up. */
function effortOf({ codes, nonZeros, iterations, errors }: AdmmResult): Effort {
  release(codes);
  return { nonZeros, iterations, errors };
}

/** Codes measured samples with the current coder, and labels them with the last fit. */
export function arrive(features: Matrix, products: Matrix, coder: Coder, labeller: Labeller): Work<Arrived> {
  return byPieces(features.rows, codingCost(coder) + labellingCost(labeller), (from, to): Arrived => {
    const piece = rowRange(products, from, to);
    const coded = codeProducts(coder, piece);
    const { rule, numbers } = labeller;
    if (!linksBy(rule, coder))
      return { labels: label(labeller, rowRange(features, from, to)), ...effortOf(coded) };
    const weights = links(coded.codes, piece, rule.link);
    return { labels: labelLinked(rule, numbers, weights), weights, ...effortOf(coded) };
  });
}

/** A fitted model: all that is needed to label and code new samples. Plain data. */
export interface Model {
  features: FeatureMap;
  coder: Coder;
  labeller: Labeller;
}

export type Assigned = { labels: Int32Array; distances: Float32Array };

/** Labels samples as read, and gives each one's distance to the nearest atom. */
export function assign(samples: Matrix, { features, coder, labeller }: Model): Work<Assigned> {
  return byPieces(
    samples.rows,
    measuringCost(features, coder.atoms) + labellingCost(labeller),
    (from, to) => {
      const { described, projected, products, distances } = measurePiece(
        rowRange(samples, from, to),
        features,
        coder.atoms,
      );
      const { rule, numbers } = labeller;
      let labels: Int32Array;
      if (linksBy(rule, coder)) {
        const { codes } = codeProducts(coder, products);
        const weights = links(codes, products, rule.link);
        labels = labelLinked(rule, numbers, weights);
        release(codes, weights);
      } else labels = label(labeller, projected ?? described);
      release(described, projected, products);
      return { labels, distances };
    },
  );
}

/** The codes of prepared samples. */
export function encode(features: Matrix, coder: Coder): Work<Matrix> {
  return mapRows(features, codingCost(coder), (piece) => codeFor(coder, piece).codes);
}

/** The graph weights of prepared samples. */
export function link(features: Matrix, coder: Coder, rule: LinkRule): Work<Matrix> {
  return mapRows(features, codingCost(coder), (piece) => linksOf(piece, coder, rule));
}

/** The labels of prepared samples. */
export function* labelAll(features: Matrix, labeller: Labeller): Work<Int32Array> {
  const piece = (from: number, to: number) => ({ labels: label(labeller, rowRange(features, from, to)) });
  return (yield* byPieces(features.rows, labellingCost(labeller), piece)).labels;
}
