import { prepareAll } from "../../engine/features/feature-map.ts";
import { Reservoir } from "../../engine/stream/reservoir.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import type { BaselineOptions } from "../options.ts";
import { BaselineMethod } from "./baseline-method.ts";
import { Solution, type Context, type Representation } from "./solution.ts";
import { subsampleNotes, subsampleOf } from "./subsample.ts";

/** Writes prepared samples with each other. */
export type BatchSolver = (features: Matrix, options: BaselineOptions) => Work<Representation>;

/** A method that needs its samples all at once. It gathers up to `limit` of them, and solves when told to finish. */
export class BatchMethod extends BaselineMethod {
  private readonly subsample: Reservoir;
  private readonly solve: BatchSolver;

  constructor(context: Context, solve: BatchSolver, limit: number) {
    super(context);
    this.solve = solve;
    this.subsample = subsampleOf(limit, context.options.seed);
  }

  *partialFit(samples: Matrix): Work<Int32Array> {
    this.subsample.add(samples);
    yield;
    return new Int32Array(samples.rows).fill(-1);
  }

  *finish(): Work<void> {
    const { rows, positions } = this.subsample.inOrder();
    if (positions.length === 0) return;
    const features = yield* prepareAll(this.context.map, rows);
    const representation = yield* this.solve(features, this.context.options);
    this.solution = yield* Solution.of({ features, positions }, representation, this.context);
  }

  override notes(): string[] {
    return [...subsampleNotes(this.subsample), ...super.notes()];
  }
}
