import { mapRows } from "../../linalg/blocks.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import type { Work } from "../../linalg/work.ts";
import type { Size } from "../declaration.ts";
import type { EngineOptions } from "../options.ts";
import {
  fitPreprocessor,
  preprocess,
  preprocessAll,
  preprocessingCost,
  type Preprocessor,
} from "./preprocessing.ts";
import { fitProjection, project, type Projection } from "./projection.ts";

// A sample as read is first *preprocessed* (scaled, resized, turned into gradients, unit length), which is fixed for
// the whole stream, and then *projected* on principal components, which OENSC-B renews as the stream changes.

export interface FeatureMap {
  preprocessor: Preprocessor;
  projection?: Projection;
}

export function* fitFeatures(warmup: Matrix, options: EngineOptions, image?: Size): Work<FeatureMap> {
  const preprocessor = fitPreprocessor(warmup, options, image);
  return {
    preprocessor,
    projection: yield* fitProjection(yield* preprocessAll(preprocessor, warmup), options),
  };
}

/** Samples as read to the unit-length features that are clustered. */
export function prepare({ preprocessor, projection }: FeatureMap, samples: Matrix): Matrix {
  const preprocessed = preprocess(preprocessor, samples);
  const features = project(projection, preprocessed);
  if (projection) release(preprocessed);
  return features;
}

export function prepareAll(map: FeatureMap, samples: Matrix): Work<Matrix> {
  const cost = preprocessingCost(map.preprocessor) + (map.projection?.basis.data.length ?? 0);
  return mapRows(samples, cost, (piece) => prepare(map, piece));
}
