import { rowRange, type Matrix } from "../linalg/matrix.ts";
import { release } from "../linalg/pool.ts";
import type { Work } from "../linalg/work.ts";
import type { Coder } from "./coding/coder.ts";
import { codeProducts } from "./coding/fast-admm.ts";
import { measurePiece, measuringCost } from "./dictionary/measure.ts";
import type { FeatureMap } from "./features/feature-map.ts";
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
export function assign(samples: Matrix, { features, coder, classifier }: Model): Work<Assigned> {
  return byPieces(
    samples.rows,
    measuringCost(features, coder.atoms) + classifyingCost(classifier),
    (from, to) => {
      const { preprocessed, projected, products, distances } = measurePiece(
        rowRange(samples, from, to),
        features,
        coder.atoms,
      );
      const { rule, numbers } = classifier;
      let found: Classified;
      if (readsCodesOf(rule, coder)) {
        const { codes } = codeProducts(coder, products);
        const { labels, confidence, weights } = classifyCoded(rule, numbers, { codes, products });
        found = { labels, confidence };
        release(codes, weights);
      } else found = classify(classifier, projected ?? preprocessed);
      release(preprocessed, projected, products);
      return { ...found, distances };
    },
  );
}
