import { columnMeans } from "../../linalg/elementwise.ts";
import { zeros, type Matrix } from "../../linalg/matrix.ts";

// Unit length keeps only a sample's direction, so it cannot tell apart groups that lie along one ray from the origin.
// Centred samples with one constant coordinate added keep their positions, and flats become subspaces.

export interface Lift {
  mean: Float32Array;
  /** One over the samples' root mean square distance from their mean. */
  factor: number;
  /** The added coordinate. The higher it is, the better unit length keeps distances in proportion. */
  height: number;
}

export function fitLift(samples: Matrix, height: number): Lift {
  const { rows, cols, data } = samples;
  const mean = columnMeans(samples);
  let squares = 0;
  for (let i = 0, at = 0; i < rows; i++)
    for (let j = 0; j < cols; j++) squares += (data[at++] - mean[j]) ** 2;
  return { mean, factor: squares > 0 ? Math.sqrt(rows / squares) : 1, height };
}

export function applyLift({ rows, cols, data }: Matrix, { mean, factor, height }: Lift): Matrix {
  const out = zeros(rows, cols + 1);
  const target = out.data;
  for (let i = 0, from = 0, to = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) target[to++] = (data[from++] - mean[j]) * factor;
    target[to++] = height;
  }
  return out;
}
