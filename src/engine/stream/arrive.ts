import { rowRange, type Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import { codingCost, type Coder } from "../coding/coder.ts";
import { codeProducts, effortOf, type Effort } from "../coding/fast-admm.ts";
import {
  classify,
  classifyCoded,
  classifyingCost,
  readsCodesOf,
  type Classifier,
} from "../labels/classifier.ts";
import type { Classified } from "../labels/confidence.ts";
import { byPieces } from "../parallel/pieces.ts";

export type Arrived = Effort &
  Classified & {
    /** The codes' links, where the labels were read from those. */
    weights?: Matrix;
  };

/** Codes measured samples with the current coder, and labels them with the last fit. */
export function arrive(
  features: Matrix,
  products: Matrix,
  coder: Coder,
  classifier: Classifier,
): Work<Arrived> {
  return byPieces(features.rows, codingCost(coder) + classifyingCost(classifier), (from, to): Arrived => {
    const piece = rowRange(products, from, to);
    const coded = codeProducts(coder, piece);
    const { rule, numbers } = classifier;
    const found = readsCodesOf(rule, coder)
      ? classifyCoded(rule, numbers, { codes: coded.codes, products: piece })
      : classify(classifier, rowRange(features, from, to));
    return { ...found, ...effortOf(coded) };
  });
}
