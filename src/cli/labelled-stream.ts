import { LIMITS } from "../data/limits.ts";
import type { StreamBlock } from "../data/stream.ts";
import { labelsLine } from "../data/writers/labels.ts";
import { readInput } from "../engine/features/input.ts";
import type { Work } from "../linalg/work.ts";
import { ArrivalWindow } from "../run/arrival-window.ts";
import type { Run } from "../run/run.ts";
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

  /** Labels a block's rows from `from` on, and returns their lines of CSV. */
  *take({ source, rows, labels: names, warmup }: StreamBlock, from = 0): Work<string> {
    const { run } = this;
    const first = run.position;
    const { labels, outliers } = yield* run.take(readInput(run.input, source, rows.subarray(from)));
    const { lastDistances, lastConfidence } = run.engine!;
    if (names)
      this.truth.window.add(
        Int32Array.from(names.slice(from), (name) => this.classOf(name)),
        labels,
      );
    return Array.from(labels, (cluster, i) =>
      labelsLine({
        row: first + i,
        cluster,
        distance: lastDistances[i],
        label: names?.[from + i],
        confidence: lastConfidence[i],
        outlier: { score: outliers!.scores[i], columns: outliers!.flagged.get(i), naming: warmup },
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
    return (
      classes.get(name) ?? (classes.size > LIMITS.categories ? -1 : classes.set(name, classes.size).size - 1)
    );
  }
}
