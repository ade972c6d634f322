import { prepareAll } from "../../engine/features/feature-map.ts";
import { principalComponents } from "../../engine/features/projection.ts";
import { matchNumbers } from "../../engine/labels/hungarian.ts";
import { membersOf } from "../../engine/labels/kmeans.ts";
import { dotting } from "../../linalg/blocks.ts";
import { pickRows, stack, type Matrix } from "../../linalg/matrix.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { windowComponents, windowSize } from "../cost.ts";
import type { BaselineOptions } from "../options.ts";
import type { Cut } from "./cut.ts";
import { BaselineMethod } from "./baseline-method.ts";
import { MiniBatches } from "./mini-batches.ts";
import { Solution, type Context } from "./solution.ts";

interface SolvedWindow {
  codes: Matrix;
  /** How well each of the window's samples stands for its cluster. */
  worth: (cut: Cut) => Work<Float32Array>;
  /** Samples worth less are not carried. */
  leastWorth?: number;
}

/** Writes a window's reduced samples with each other. */
export type WindowSolver = (z: Matrix, options: BaselineOptions) => Work<SolvedWindow>;

interface Window extends SolvedWindow {
  solution: Solution;
}

/**
 * A method that solves a window at a time, together with representatives of the last one. Each window's clusters
 * are matched to the labels that the window before gives its samples, so a label means the same along the stream.
 */
export class WindowedMethod extends BaselineMethod {
  /** How many new samples each window holds, but for the last. */
  readonly windowSize: number;
  private readonly batches: MiniBatches;
  private readonly solve: WindowSolver;
  /** The last full window. */
  private latest?: Window;
  /** Each window's labels. The last entry may be that of an unfinished window, and is then replaced. */
  private readonly given: Int32Array[] = [];

  constructor(context: Context, solve: WindowSolver) {
    super(context);
    this.solve = solve;
    this.windowSize = windowSize(context.options);
    this.batches = new MiniBatches(this.windowSize);
  }

  *partialFit(samples: Matrix): Work<Int32Array> {
    const features = yield* prepareAll(this.context.map, samples);
    return yield* this.batches.feed(
      features,
      (stretch) => this.latest?.solution.label(stretch),
      (batch, first) => this.close(batch, first),
    );
  }

  *finish(): Work<void> {
    const { pending, taken } = this.batches;
    if (pending) yield* this.close(pending, taken);
  }

  /** Samples of the stream keep the labels that their own windows gave them. */
  override *predict(samples: Matrix, position = NaN): Work<Int32Array> {
    const own = Array.from({ length: samples.rows }, (_, i) =>
      this.given[Math.floor((position + i) / this.windowSize)]?.at((position + i) % this.windowSize),
    );
    if (own.every((label) => label !== undefined)) return Int32Array.from(own);
    return (yield* super.predict(samples)).map((extended, i) => own[i] ?? extended);
  }

  override notes(): string[] {
    const linked = `The stream was solved in ${this.given.length} windows, and the clusters of each were matched to those of the one before.`;
    return [...(this.given.length > 1 ? [linked] : []), ...super.notes()];
  }

  private *close(fresh: Matrix, first: number): Work<void> {
    const { options } = this.context;
    const carried = yield* this.representatives(options.representatives, this.windowSize - fresh.rows);
    const features = carried ? stack([carried.features, fresh]) : fresh;
    const positions = [
      ...(carried?.positions ?? []),
      ...Array.from({ length: fresh.rows }, (_, i) => first + i),
    ];
    const solved = yield* this.solve(yield* reduce(features, windowComponents(options)), options);
    // Few samples may be carried, or none, so the new ones have a say too.
    const before =
      this.latest && Int32Array.of(...(carried?.labels ?? []), ...(yield* this.latest.solution.label(fresh)));
    const solution = yield* Solution.of(
      { features, positions },
      { codes: solved.codes },
      this.context,
      before && (({ labels, clusters }) => matchNumbers(labels, before, clusters)),
    );
    const labels = solution.cut.labels.slice(features.rows - fresh.rows);
    this.given[first / this.windowSize] = labels;
    this.solution = solution;
    if (fresh.rows === this.windowSize) this.latest = { ...solved, solution };
  }

  /**
   * Up to `most` of the last window's worthiest samples, taken from its clusters in turn, in the stream's order. A short
   * last window is filled up with `missing` more, whatever their worth.
   */
  private *representatives(most: number, missing: number) {
    if (!this.latest) return undefined;
    const { fitted, cut } = this.latest.solution;
    const worth = yield* this.latest.worth(cut);
    const { leastWorth = -Infinity } = this.latest;
    const isWorthy = (member: number) => Number(worth[member] >= leastWorth);
    const worthy = worth.filter((value) => value >= leastWorth).length;
    const rows = membersOf(cut.labels, cut.clusters)
      .flatMap((members) =>
        [...members].sort((a, b) => worth[b] - worth[a]).map((member, rank) => ({ member, rank })),
      )
      .sort((a, b) => isWorthy(b.member) - isWorthy(a.member) || a.rank - b.rank)
      .slice(0, Math.min(worthy, Math.max(most, cut.clusters)) + missing)
      .map(({ member }) => member)
      .sort((a, b) => a - b);
    if (rows.length === 0) return undefined;
    return {
      features: pickRows(fitted.features, rows),
      positions: rows.map((i) => fitted.positions[i]),
      labels: Int32Array.from(rows, (i) => cut.labels[i]),
    };
  }
}

/** The samples on their principal axes. They are not moved to their mean, which would bend the subspaces. */
function* reduce(features: Matrix, count: number): Work<Matrix> {
  if (features.cols <= count) return features;
  const { vectors } = yield* principalComponents(features, count, true);
  return vectors.rows ? normalizeRows(yield* dotting(features, vectors)) : features;
}
