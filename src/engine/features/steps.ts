import type { Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";

export type Step = (samples: Matrix) => Matrix;

/** Applies the steps that are given, and hands back the memory between them. The samples stay as they are. */
export function applySteps(samples: Matrix, ...steps: (Step | undefined)[]): Matrix {
  let out = samples;
  for (const step of steps) {
    const before = out;
    out = step?.(before) ?? before;
    if (before !== out && before !== samples) release(before);
  }
  return out;
}
