import { mapRows } from "../linalg/blocks.ts";
import { directionsOfRows, type Eigen } from "../linalg/eigen.ts";
import { columnMeans, scaleRows, subtractFromRows, sum } from "../linalg/elementwise.ts";
import { range, rowRange, type Matrix } from "../linalg/matrix.ts";
import { lasting } from "../linalg/operands.ts";
import { dots, ROUGH_FROM, roughDots } from "../linalg/product.ts";
import { normalizeRows } from "../linalg/rows.ts";
import type { Work } from "../linalg/work.ts";
import type { Size } from "./declaration.ts";
import { describe, describeAll, describingCost, fitDescriber, type Describer } from "./describer.ts";
import type { EngineOptions } from "./options.ts";

// A sample as read is first *described* (scaled, resized, turned into gradients, unit length), which is fixed for
// the whole stream, and then *projected* on principal components, which OENSC-B renews as the stream changes.

export interface Projection {
  basis: Matrix;
  /** The mean, projected. */
  origin: Float32Array;
}

export interface FeatureMap {
  describer: Describer;
  projection?: Projection;
}

/** The principal components of described samples, before any is dropped or whitened. */
export interface Components extends Eigen {
  mean: Float32Array;
}

/** Of the `chosen` rows, which are all by default. */
export function* principalComponents(
  described: Matrix,
  count: number,
  center: boolean,
  chosen = range(0, described.rows),
): Work<Components> {
  const mean = center ? columnMeans(described, chosen) : new Float32Array(described.cols);
  const found = yield* directionsOfRows(described, chosen, count, center ? mean : undefined);
  // Samples that are all alike leave only rounding once centred.
  if (center && sum(found.values) < 1e-10 * chosen.length)
    return yield* principalComponents(described, count, false, chosen);
  return { ...found, mean };
}

export function projectionOf(found: Components, count: number, whiten: number): Projection | undefined {
  const values = found.values.subarray(0, count);
  if (values.length === 0) return undefined;
  const floor = (1e-4 * sum(values)) / values.length;
  const basis = scaleRows(
    rowRange(found.vectors, 0, count),
    values.map((value) => (value + floor) ** (-whiten / 2)),
  );
  return { basis, origin: dots({ rows: 1, cols: basis.cols, data: found.mean }, basis).data };
}

export function* fitProjection(
  described: Matrix,
  { components, center, whiten }: EngineOptions,
  chosen?: Int32Array,
): Work<Projection | undefined> {
  return components
    ? projectionOf(yield* principalComponents(described, components, center, chosen), components, whiten)
    : undefined;
}

export function project(projection: Projection | undefined, described: Matrix): Matrix {
  if (!projection) return described;
  const coordinates = (described.cols < ROUGH_FROM ? dots : roughDots)(described, lasting(projection.basis));
  return normalizeRows(subtractFromRows(coordinates, projection.origin));
}

export function* projectAll(projection: Projection | undefined, described: Matrix): Work<Matrix> {
  if (!projection) return described;
  return yield* mapRows(described, 4 * projection.basis.data.length, (piece) => project(projection, piece));
}

export function* fitFeatures(warmup: Matrix, options: EngineOptions, image?: Size): Work<FeatureMap> {
  const describer = fitDescriber(warmup, options, image);
  return { describer, projection: yield* fitProjection(yield* describeAll(describer, warmup), options) };
}

/** Samples as read to the unit-length features that are clustered. */
export function prepare({ describer, projection }: FeatureMap, samples: Matrix): Matrix {
  return project(projection, describe(describer, samples));
}

export function prepareAll(map: FeatureMap, samples: Matrix): Work<Matrix> {
  const cost = describingCost(map.describer) + (map.projection?.basis.data.length ?? 0);
  return mapRows(samples, cost, (piece) => prepare(map, piece));
}
