import type { Matrix } from "../linalg/matrix.ts";
import type { Overrides } from "../run/settings.ts";

/** One run of a study. It is plain data, so any thread can perform it. */
export interface Job {
  /**
   * run: a whole run, timed. cell: the same result from a stream shared with the jobs that differ only in λ1 and λ2.
   * follow: a run with its live curve and coefficients. excerpt: a run on 300 samples, with its coefficients.
   * convergence: the solvers' iterations on the warm-up.
   */
  kind: "run" | "cell" | "follow" | "excerpt" | "convergence";
  /** Given to `oensc cluster` or to Explore, they repeat the run. */
  overrides: Overrides;
}

/** Scores are fractions. */
export interface Measures {
  acc?: number;
  nmi?: number;
  purity?: number;
  /** In place of the three above where there are no true labels. */
  agreement?: number;
  /** For OSRC and TSSRC, means over their windows. The purity is what their authors call ACC. */
  windowAcc?: number;
  windowPurity?: number;
  seconds?: number;
  updates?: number;
  /** The mean for a code. */
  nonZeros?: number;
  /** What a code would take to store, dense or sparse, whichever is less. */
  codeBytes?: number;
  /** For a cell of the grid, the share of the codes that are all zero. */
  emptyCodes?: number;
}

/** The quality of the latest labels on arrival: ACC, or agreement where there are no true labels. */
export interface CurvePoint {
  position: number;
  seconds: number;
  value: number;
}

/** Columns are samples and rows are what codes them, both sorted by group. */
export interface Coefficients {
  matrix: Matrix;
  sampleGroups: Int32Array;
  atomGroups: Int32Array;
  /** The rows are the columns' own samples. */
  square: boolean;
  /** The share of the weight that lies inside the diagonal blocks. */
  share: number;
}

export interface AdmmHistory {
  name: string;
  /** By iteration: the median over the samples. */
  errors: number[];
  /** By iteration: the mean over the samples. */
  lagrangians: number[];
  iterations: number;
  nonZeros: number;
  /** The shares of the samples that reached the cap, and whose Lagrangian rose after the first step. */
  capped: number;
  rose: number;
}

export interface Convergence {
  samples: number;
  tolerance: number;
  admm: AdmmHistory[];
  /** The energy distance before CCP's first step and after each. */
  energies: number[];
  /** Where the engine's own CCP, which has momentum, ends from the same start. */
  reached: number;
}

/** What a job found, or has found so far. */
export interface Outcome {
  measures: Measures;
  notes: string[];
  curve?: CurvePoint[];
  coefficients?: Coefficients;
  convergence?: Convergence;
  /** Why there is no result. */
  failure?: string;
}

/** The same for jobs that are alike, in whatever order their settings were given. */
export function keyOf({ kind, overrides }: Job): string {
  return JSON.stringify([
    kind,
    Object.entries(overrides)
      .filter(([, value]) => value !== undefined)
      .sort(),
  ]);
}
