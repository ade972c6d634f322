import { mapRows } from "../../linalg/blocks.ts";
import { directionsOfRows, type Eigen } from "../../linalg/eigen.ts";
import { columnMeans, scaleRows, subtractFromRows, sum } from "../../linalg/elementwise.ts";
import { range, rowRange, type Matrix } from "../../linalg/matrix.ts";
import { immutable } from "../../linalg/operands.ts";
import { dots, QUANTIZE_FROM, quantizedDots } from "../../linalg/product.ts";
import { dotsOfQuantized } from "../../linalg/quantized-rows.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import type { EngineOptions } from "../options.ts";

export interface Projection {
  basis: Matrix;
  /** The mean, projected. */
  origin: Float32Array;
}

/** The principal components of preprocessed samples, before any is dropped or whitened. */
export interface Components extends Eigen {
  mean: Float32Array;
}

/** Of the `chosen` rows, which are all by default. */
export function* principalComponents(
  preprocessed: Matrix,
  count: number,
  center: boolean,
  chosen = range(0, preprocessed.rows),
): Work<Components> {
  const mean = center ? columnMeans(preprocessed, chosen) : new Float32Array(preprocessed.cols);
  const found = yield* directionsOfRows(preprocessed, chosen, count, center ? mean : undefined);
  // Samples that are all alike leave only rounding once centred.
  if (center && sum(found.values) < 1e-10 * chosen.length)
    return yield* principalComponents(preprocessed, count, false, chosen);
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
  preprocessed: Matrix,
  { components, center, whiten }: EngineOptions,
  chosen?: Int32Array,
): Work<Projection | undefined> {
  return components
    ? projectionOf(yield* principalComponents(preprocessed, components, center, chosen), components, whiten)
    : undefined;
}

/** Whether the projection reads its samples in 16 bits. */
export function quantizes(projection?: Projection): boolean {
  return projection !== undefined && projection.basis.cols >= QUANTIZE_FROM;
}

export function project(projection: Projection | undefined, preprocessed: Matrix): Matrix {
  return projection
    ? projectBy(quantizes(projection) ? quantizedDots : dots, projection, preprocessed)
    : preprocessed;
}

/** As `project`, for samples that are quantized already. */
export function projectQuantized(projection: Projection, quantized: Matrix): Matrix {
  return projectBy(dotsOfQuantized, projection, quantized);
}

function projectBy(multiply: typeof dots, { basis, origin }: Projection, samples: Matrix): Matrix {
  return normalizeRows(subtractFromRows(multiply(samples, immutable(basis)), origin));
}

export function* projectAll(projection: Projection | undefined, preprocessed: Matrix): Work<Matrix> {
  if (!projection) return preprocessed;
  return yield* mapRows(preprocessed, 4 * projection.basis.data.length, (piece) =>
    project(projection, piece),
  );
}
