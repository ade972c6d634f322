import { scaleColumns } from "../../linalg/elementwise.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import type { Size } from "../declaration.ts";
import type { EngineOptions } from "../options.ts";
import { findColumns } from "./columns.ts";
import { fitImpulses, repairImpulses, type Impulses } from "./impulses.ts";
import { columnWeights } from "./relevance.ts";
import { applyScaling, fitMixedScaling, type Scaling } from "./scaling.ts";
import { fitLogUnits, takeLogs } from "./skew.ts";
import { applySteps } from "./steps.ts";

/** The first steps of the preprocessing, in order. Each feature keeps its place. */
export interface Cleaning {
  impulses?: Impulses;
  logUnits?: Float32Array;
  mixed?: Scaling;
  weights?: Float32Array;
}

export function fitCleaning(warmup: Matrix, options: EngineOptions, image?: Size): Cleaning {
  const impulses = image && options.repairImpulses ? fitImpulses(warmup, image) : undefined;
  const logUnits = options.unskew ? fitLogUnits(warmup) : undefined;
  if (!options.mixed && !options.discount) return { impulses, logUnits };
  const samples = clean({ impulses, logUnits }, warmup);
  const columns = findColumns(samples);
  const mixed = options.mixed ? fitMixedScaling(samples, columns) : undefined;
  if (!options.discount) return { impulses, logUnits, mixed };
  const weights = new Float32Array(samples.cols);
  columnWeights(samples, columns).forEach((weight, i) => {
    const { start, count } = columns[i];
    // A later scaling would undo any weight but 0.
    weights.fill(mixed ? weight : Math.ceil(weight), start, start + count);
  });
  return { impulses, logUnits, mixed, weights };
}

/** The samples themselves where there is nothing to do, and otherwise a new matrix. */
export function clean({ impulses, logUnits, mixed, weights }: Cleaning, samples: Matrix): Matrix {
  return applySteps(
    samples,
    impulses && ((pictures) => repairImpulses(pictures, impulses)),
    logUnits && ((rows) => takeLogs(rows, logUnits)),
    mixed && ((rows) => applyScaling(rows, mixed)),
    weights && ((rows) => scaleColumns(rows, weights)),
  );
}
