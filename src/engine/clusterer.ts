import type { Matrix } from "../linalg/matrix.ts";
import type { Work } from "../linalg/work.ts";

/** What every method offers, ours and the compared ones. It sees samples as rows, and never a true label. */
export interface Clusterer {
  /** For a method that clusters the stream window by window, the samples in one. */
  readonly windowSize?: number;
  /**
   * Takes the stream's next samples and returns the label each got on arrival, or −1 where the method has no
   * model yet. The result does not depend on how the stream is cut into blocks.
   */
  partialFit(samples: Matrix): Work<Int32Array>;
  /** Fits the final model on what has been seen. */
  finish(): Work<void>;
  /**
   * Labels samples with the last model. `position` is where the first of them stood in the stream, when they are
   * a stretch of it: a method that solved for those very samples answers with their own labels.
   */
  predict(samples: Matrix, position?: number): Work<Int32Array>;
  /** The coefficients the method gives these samples: one row a sample, one column an atom or fitted sample. */
  encode?(samples: Matrix, position?: number): Work<Matrix>;
  /** Plain sentences on whatever the user should know of this result, such as a subsample or empty codes. */
  notes(): string[];
}
