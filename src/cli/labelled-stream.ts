import { LIMITS } from "../data/limits.ts";
import type { StreamBlock } from "../data/stream.ts";
import { isMissing } from "../data/table/cells.ts";
import { labelsLine } from "../data/writers/labels.ts";
import { readInput } from "../engine/features/input.ts";
import type { Work } from "../linalg/work.ts";
import { ArrivalWindow } from "../run/arrival-window.ts";
import { changeForNewClass } from "../run/new-classes.ts";
import type { Run } from "../run/run.ts";
import type { Overrides } from "../run/settings.ts";
import type { Summary } from "./summary.ts";

/** Scores cover the latest samples only, so that their memory is constant too. */
export const SCORED_SAMPLES = 100_000;

/** What is kept of a stream's true labels. */
export interface TrueLabels {
  classes: Map<string, number>;
  window: ArrivalWindow;
}

/** A run that is fed by standard input. */
export class LabelledStream {
  constructor(
    readonly run: Run,
    readonly truth: TrueLabels = { classes: new Map(), window: new ArrivalWindow(SCORED_SAMPLES) },
  ) {}

  /**
   * Labels a block's rows from `from` on, and returns their lines of CSV. Unless the count is `given`, it is that of
   * the true classes, and so rises at the first row of each new one.
   */
  *take(block: StreamBlock, given: Overrides, from = 0): Work<string> {
    const { run, truth } = this;
    const follows = run.position > 0;
    const classes = new Int32Array(block.rows.length).fill(-1);
    let lines = "";
    for (let i = from; block.labels && i < classes.length; i++) {
      const known = truth.classes.size;
      classes[i] = this.classOf(block.labels[i]);
      const change = follows && truth.classes.size > known && changeForNewClass(run.settings, given);
      if (!change) continue;
      lines += yield* this.takeRows(block, classes, from, (from = i));
      yield* run.change(change);
    }
    return lines + (yield* this.takeRows(block, classes, from, classes.length));
  }

  private *takeRows(block: StreamBlock, classes: Int32Array, from: number, to: number): Work<string> {
    if (from === to) return "";
    const { run } = this;
    const first = run.position;
    const { labels, outliers } = yield* run.take(
      readInput(run.input, block.source, block.rows.subarray(from, to)),
    );
    const { lastDistances, lastConfidence } = run.engine!;
    // A row without a class is not scored.
    this.truth.window.add(
      classes.subarray(from, to),
      labels.map((label, i) => (classes[from + i] < 0 ? -1 : label)),
    );
    return Array.from(labels, (cluster, i) =>
      labelsLine({
        row: first + i,
        cluster,
        distance: lastDistances[i],
        label: block.labels?.[from + i],
        confidence: lastConfidence[i],
        id: block.ids?.[from + i],
        outlier: { score: outliers!.scores[i], columns: outliers!.flagged.get(i), naming: block.warmup },
      }),
    ).join("");
  }

  summary(features: number): Summary {
    const { position: samples, engine, seconds, settings } = this.run;
    const { method, recipe, seed } = settings;
    const { clusters, updates } = engine!;
    return {
      samples,
      features,
      clusters,
      updates,
      seconds,
      ...this.truth.window.scores(),
      method,
      recipe,
      seed,
    };
  }

  private classOf(name: string): number {
    const { classes } = this.truth;
    if (isMissing(name)) return -1;
    return (
      classes.get(name) ?? (classes.size > LIMITS.categories ? -1 : classes.set(name, classes.size).size - 1)
    );
  }
}
