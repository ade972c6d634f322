import type { Clusterer } from "../../engine/clusterer.ts";
import { InputError } from "../../engine/errors.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import type { Context, Solution } from "./solution.ts";

/** A method whose model is its latest solution. */
export abstract class BaselineMethod implements Clusterer {
  solution?: Solution;
  protected readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  abstract partialFit(samples: Matrix): Work<Int32Array>;
  abstract finish(): Work<void>;

  predict(samples: Matrix, position?: number): Work<Int32Array> {
    return this.solved().predict(samples, position);
  }

  encode(samples: Matrix, position?: number): Work<Matrix> {
    return this.solved().encode(samples, position);
  }

  notes(): string[] {
    return this.solution?.notes() ?? [];
  }

  private solved(): Solution {
    if (this.solution) return this.solution;
    throw new InputError("This method has no model yet. Give it samples and let it finish first.");
  }
}
