import { blank, rowRange, type Matrix } from "../../linalg/matrix.ts";
import { immutable } from "../../linalg/operands.ts";
import { dots } from "../../linalg/product.ts";
import { nearestRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import type { FeatureMap } from "../features/feature-map.ts";
import { preprocess, preprocessingCost } from "../features/preprocessing.ts";
import { project } from "../features/projection.ts";
import { byPieces } from "../parallel/pieces.ts";

export function measuringCost({ preprocessor, projection }: FeatureMap, atoms: Matrix): number {
  return preprocessingCost(preprocessor) + (projection?.basis.data.length ?? 0) + atoms.data.length;
}

/** Samples held against the dictionary. */
export type Measured = {
  preprocessed: Matrix;
  /** Absent where there is no projection, as the preprocessed samples are then the features. */
  projected?: Matrix;
  /** Dᵀz for each sample. */
  products: Matrix;
  /** To the nearest atom. */
  distances: Float32Array;
};

function measurePiece(samples: Matrix, map: FeatureMap, atoms: Matrix): Measured {
  const preprocessed = preprocess(map.preprocessor, samples);
  const projected = map.projection && project(map.projection, preprocessed);
  const products = blank(samples.rows, atoms.rows);
  return {
    preprocessed,
    projected,
    products,
    distances: nearestRows(projected ?? preprocessed, immutable(atoms), { products }).distance,
  };
}

/** Prepares samples and holds them against the dictionary. */
export function measure(samples: Matrix, map: FeatureMap, atoms: Matrix): Work<Measured> {
  return byPieces(samples.rows, measuringCost(map, atoms), (from, to) =>
    measurePiece(rowRange(samples, from, to), map, atoms),
  );
}

/** Some of the measured samples, sharing their memory. */
export function measuredRange(all: Measured, from: number, to: number): Measured {
  return {
    preprocessed: rowRange(all.preprocessed, from, to),
    projected: all.projected && rowRange(all.projected, from, to),
    products: rowRange(all.products, from, to),
    distances: all.distances.subarray(from, to),
  };
}

/** The same samples against a new dictionary. Their distances stay those that they arrived with. */
export function remeasure({ preprocessed, distances }: Measured, map: FeatureMap, atoms: Matrix): Measured {
  const projected = map.projection && project(map.projection, preprocessed);
  return { preprocessed, projected, products: dots(projected ?? preprocessed, immutable(atoms)), distances };
}
