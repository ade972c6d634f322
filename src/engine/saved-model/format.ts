// A saved model as it stands in users' files. These types import nothing, so no rename in the engine can change a file.
// Never rename or remove a field: add an optional one, or raise the version and migrate.

export const MODEL_VERSION = 2;

export interface StoredModel {
  version: number;
  /** Since version 2. */
  input?: StoredInput;
  features: StoredFeatures;
  coder: StoredCoder;
  rule: StoredRule;
  /** The number each of the rule's clusters goes by. */
  numbers: Int32Array;
  /** Since version 2. */
  outliers?: StoredScorer;
}

export interface StoredScorer {
  space: { offsets: Float32Array; factors: Float32Array; basis?: StoredMatrix };
  support: StoredMatrix;
  subspaces: { frame: StoredMatrix; variances: Float64Array; noise: number }[];
  scales: Record<"support" | "subspaces", { floor: number; median: number; spread: number }>;
  calibration: Float32Array;
}

/** Row after row. */
export interface StoredMatrix {
  rows: number;
  cols: number;
  data: Float32Array;
}

export interface StoredInput {
  features: number;
  offsets?: Float64Array;
  counts?: { total: number; weights?: Float32Array };
  reduction?: { places: Int32Array; basis: StoredMatrix; origin: Float32Array };
}

export interface StoredCleaning {
  impulses?: {
    size: { height: number; width: number };
    extremes: [number, number];
    distances: [number, number];
    share: number;
  };
  logUnits?: Float32Array;
  mixed?: { offsets: Float64Array; factors: Float64Array };
  weights?: Float32Array;
}

export interface StoredFeatures {
  describer: StoredPreprocessor;
  projection?: { basis: StoredMatrix; origin: Float32Array };
}

export interface StoredPreprocessor {
  inputs: number;
  /** Since version 2. */
  cleaning?: StoredCleaning;
  scaling?: { offsets: Float64Array; factors: Float64Array };
  image?: { height: number; width: number };
  resize?: { height: number; width: number };
  deskew: boolean;
  contrast: number;
  cells: number;
  bins: number;
  patches?: { filters: StoredMatrix; floor: number };
  lift?: { mean: Float32Array; factor: number; height: number };
}

/** Without the factors that follow from these. */
export interface StoredCoder {
  atoms: StoredMatrix;
  lambda1: number;
  lambda2: number;
  sigma: number;
}

export interface StoredPrototypes {
  rows: StoredMatrix;
  labels: Int32Array;
  confidence?: Float32Array;
  clusters: number;
  metric: "cosine" | "line" | "euclidean";
  voters: number;
}

export type StoredRule =
  | {
      kind: "graph";
      coder: StoredCoder;
      link: { positive: boolean; power: number };
      embedding: StoredMatrix;
      centres: StoredMatrix;
    }
  /** Since version 2. */
  | { kind: "prototypes"; coder?: StoredCoder; prototypes: StoredPrototypes }
  | { kind: "subspaces"; subspaces: { bases: StoredMatrix; dimension: number } }
  | { kind: "gaussians"; gaussians: { whiteners: StoredMatrix; peaks: Float32Array } }
  | { kind: "centres"; centres: StoredMatrix };
