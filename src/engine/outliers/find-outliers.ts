import type { Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import type { InputMap } from "../features/input.ts";
import { unusualColumns, type UnusualColumn } from "./explain.ts";
import { outlierScores, type Scorer } from "./scorer.ts";
import { outlierThreshold } from "./threshold.ts";

export interface Outliers {
  /** One for each sample. An ordinary sample scores about 0. */
  scores: Float32Array;
  threshold: number;
  /** The samples that score above the threshold, by their index, with the columns that make them so. */
  flagged: Map<number, UnusualColumn[]>;
}

/** Scores samples that were read through `input`. Of ordinary ones, a share `falseAlarms` is flagged. */
export function* findOutliers(
  scorer: Scorer,
  samples: Matrix,
  falseAlarms: number,
  input: InputMap,
): Work<Outliers> {
  const scores = yield* outlierScores(scorer, samples);
  const threshold = outlierThreshold(scorer.calibration, falseAlarms);
  const flagged: Outliers["flagged"] = new Map();
  for (let i = 0; i < scores.length; i++) {
    if (scores[i] <= threshold) continue;
    if (flagged.set(i, unusualColumns(scorer, samples, i, input)).size % 32 === 0) yield;
  }
  return { scores, threshold, flagged };
}
