import { columnMeans } from "../../linalg/elementwise.ts";
import { zeros, type Matrix } from "../../linalg/matrix.ts";
import type { EngineOptions } from "../options.ts";
import { categoryCodes, codeCounts, type TableColumn } from "./columns.ts";

/** Each feature becomes (value − offset) · factor. */
export interface Scaling {
  offsets: Float64Array;
  factors: Float64Array;
}

export function fitScaling(samples: Matrix, kind: EngineOptions["scaling"]): Scaling | undefined {
  if (kind === "none") return undefined;
  const { rows, cols, data } = samples;
  let offsets = new Float64Array(cols).fill(Infinity);
  const spans = new Float64Array(cols);
  if (kind === "standard") {
    offsets = Float64Array.from(columnMeans(samples));
    for (let i = 0, at = 0; i < rows; i++)
      for (let j = 0; j < cols; j++) spans[j] += (data[at++] - offsets[j]) ** 2 / rows;
    spans.set(spans.map(Math.sqrt));
  } else {
    const highs = new Float64Array(cols).fill(-Infinity);
    for (let i = 0, at = 0; i < rows; i++) {
      for (let j = 0; j < cols; j++, at++) {
        offsets[j] = Math.min(offsets[j], data[at]);
        highs[j] = Math.max(highs[j], data[at]);
      }
    }
    if (kind === "range") {
      offsets.fill(offsets.reduce((a, b) => Math.min(a, b)));
      highs.fill(highs.reduce((a, b) => Math.max(a, b)));
    }
    spans.set(highs.map((high, j) => high - offsets[j]));
  }
  // A feature that was constant has no scale to go by, so it keeps its own.
  return { offsets, factors: spans.map((span) => (span > 0 ? 1 / span : 1)) };
}

/**
 * Numbers get spread 1, and so does a whole column of categories. Any two of its values are equally far apart, and
 * no farther than an even yes and no, so that a rare value does not become a cluster by its rarity.
 */
export function fitMixedScaling(samples: Matrix, columns: readonly TableColumn[]): Scaling {
  const scaling = fitScaling(samples, "standard")!;
  const spans = fitScaling(samples, "minmax")!;
  for (const column of columns.filter(({ kind }) => kind === "category")) {
    const { start, count } = column;
    const alike = codeCounts(categoryCodes(samples, column)).reduce(
      (total, size) => total + (size / samples.rows) ** 2,
      0,
    );
    const distance = Math.sqrt(2 / Math.max(1 - alike, 0.5));
    scaling.factors.fill(
      distance * (count === 1 ? spans.factors[start] : Math.SQRT1_2),
      start,
      start + count,
    );
  }
  return scaling;
}

/** How many spans or spreads a later value may lie from the offset, so that one wild value stays finite. */
const REACH = 1e6;

export function applyScaling({ rows, cols, data }: Matrix, { offsets, factors }: Scaling): Matrix {
  const out = zeros(rows, cols);
  const target = out.data;
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++, at++) {
      const value = (data[at] - offsets[j]) * factors[j];
      target[at] = value > REACH ? REACH : value < -REACH ? -REACH : value;
    }
  }
  return out;
}
