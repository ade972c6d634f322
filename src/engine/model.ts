import { blank, rowRange, type Matrix } from "../linalg/matrix.ts";
import { immutable } from "../linalg/operands.ts";
import { release } from "../linalg/pool.ts";
import { nearestRows } from "../linalg/rows.ts";
import type { Work } from "../linalg/work.ts";
import type { Coder } from "./coding/coder.ts";
import { codeProducts } from "./coding/fast-admm.ts";
import { measuringCost } from "./dictionary/measure.ts";
import { prepare, type FeatureMap } from "./features/feature-map.ts";
import { projectQuantized } from "./features/projection.ts";
import {
  classify,
  classifyCoded,
  classifyingCost,
  readsCodesOf,
  type Classifier,
} from "./labels/classifier.ts";
import type { Classified } from "./labels/confidence.ts";
import { byPieces } from "./parallel/pieces.ts";

/** A fitted model: all that is needed to label and code new samples. Plain data. */
export interface Model {
  features: FeatureMap;
  coder: Coder;
  classifier: Classifier;
}

export type Assigned = Classified & { distances: Float32Array };

/** Labels samples as read, and gives each one's distance to the nearest atom. */
export function assign(samples: Matrix, model: Model): Work<Assigned> {
  return assignBy(samples, model, (piece) => prepare(model.features, piece));
}

/** As `assign`, for the rows of a `FeatureCache`. */
export function assignCached(quantized: Matrix, model: Model): Work<Assigned> {
  return assignBy(quantized, model, (piece) => projectQuantized(model.features.projection!, piece));
}

function assignBy(rows: Matrix, model: Model, featuresOf: (piece: Matrix) => Matrix): Work<Assigned> {
  const cost = measuringCost(model.features, model.coder.atoms) + classifyingCost(model.classifier);
  return byPieces(rows.rows, cost, (from, to) => assignFeatures(featuresOf(rowRange(rows, from, to)), model));
}

/** Uses the features up. */
function assignFeatures(features: Matrix, { coder, classifier }: Model): Assigned {
  const { rule, numbers } = classifier;
  const atoms = immutable(coder.atoms);
  if (!readsCodesOf(rule, coder)) {
    const assigned = { ...classify(classifier, features), distances: nearestRows(features, atoms).distance };
    release(features);
    return assigned;
  }
  const products = blank(features.rows, atoms.rows);
  const distances = nearestRows(features, atoms, { products }).distance;
  const { codes } = codeProducts(coder, products);
  const { labels, confidence, weights } = classifyCoded(rule, numbers, { codes, products });
  release(features, products, codes, weights);
  return { labels, confidence, distances };
}
