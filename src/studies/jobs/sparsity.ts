import { makeCoder } from "../../engine/coding/coder.ts";
import { effort } from "../../engine/coding/fast-admm.ts";
import { factor } from "../../engine/dictionary/dictionary.ts";
import { prepareAll } from "../../engine/features/feature-map.ts";
import type { Model } from "../../engine/model.ts";
import { dotting } from "../../linalg/blocks.ts";
import { mean } from "../../linalg/elementwise.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";

/** Enough samples to tell how full their codes are. */
export const PROBED_SAMPLES = 200;

/** Round values from 1e-7 to 0.7. */
const LADDER = [7, 6, 5, 4, 3, 2, 1].flatMap((power) =>
  [1, 1.5, 2, 3, 5, 7].map((times) => Number(`${times}e-${power}`)),
);
/** Each λ1 kept leaves at most this share of the non-zeros of the one before. */
const STEP = 0.6;
const FEWEST = 2;

/**
 * Values of λ1 that take these samples' codes from full ones, at 0, down to a handful of non-zeros. They depend on the
 * data, m and λ2 by orders of magnitude, so no fixed list would do.
 */
export function* thinningPenalties(samples: Matrix, { features, coder }: Model): Work<number[]> {
  const dictionary = yield* factor(coder.atoms);
  const products = yield* dotting(yield* prepareAll(features, samples), coder.atoms);
  const penalties = [0];
  let last = coder.atoms.rows;
  for (const lambda1 of LADDER) {
    const nonZeros = mean((yield* effort(products, makeCoder(dictionary, { ...coder, lambda1 }))).nonZeros);
    if (nonZeros < FEWEST) break;
    if (nonZeros > STEP * last) continue;
    penalties.push(lambda1);
    last = nonZeros;
  }
  return penalties;
}

/** The share of these prepared samples whose code is all zero. */
export function* emptyShare(prepared: Matrix, { coder }: Model): Work<number> {
  const { nonZeros } = yield* effort(yield* dotting(prepared, coder.atoms), coder);
  return nonZeros.filter((count) => count === 0).length / nonZeros.length;
}
