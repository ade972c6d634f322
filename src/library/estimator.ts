import type { Choice } from "../engine/auto/choose-settings.ts";
import type { CountEvidence } from "../engine/auto/count-evidence.ts";
import { warmupSize } from "../engine/dictionary/codebook.ts";
import { InputError } from "../engine/errors.ts";
import { readInput } from "../engine/features/input.ts";
import { assign } from "../engine/model.ts";
import type { Engine } from "../engine/oensc.ts";
import { ENGINE_DEFAULTS, type EngineOptions } from "../engine/options.ts";
import type { UnusualColumn } from "../engine/outliers/explain.ts";
import { findOutliers } from "../engine/outliers/find-outliers.ts";
import { range, type Matrix } from "../linalg/matrix.ts";
import { complete, drive, type Work } from "../linalg/work.ts";
import { Run, runToEnd, type RunContext } from "../run/run.ts";
import { savedModelOf } from "../run/saved-model.ts";
import { checkOptions, type Checked, type Options } from "./options.ts";
import {
  checkSamples,
  datasetOf,
  joinSamples,
  toRowArrays,
  type SampleBlock,
  type Samples,
} from "./samples.ts";
import { load, savedWarmup } from "./saved.ts";

export interface FitControls {
  /** Rejects the fit with the signal's reason, and leaves the model as it was. */
  signal?: AbortSignal;
  /** Called with the share done, from 0 to 1. */
  onProgress?: (share: number) => void;
}

export interface SaveOptions {
  resumable?: boolean;
}

export interface FoundOutliers {
  /** One for each sample. An ordinary sample scores about 0. */
  scores: Float32Array;
  threshold: number;
  /** The samples that score above the threshold, in their order, with the columns that make them so. */
  outliers: { index: number; score: number; columns: UnusualColumn[] }[];
}

/** The provisional fit is kept until the waiting samples are this many times as many. */
const REFIT_GROWTH = 1.5;

/** Online ℓ0 elastic net subspace clustering. Clusters are numbered from 0. */
export class OENSC {
  /** The cluster of each sample given to the last `fit`. */
  labels: Int32Array = new Int32Array(0);
  /** For the same samples: 0 midway between two clusters, 1 with no rival in sight. */
  confidence: Float32Array = new Float32Array(0);
  /** What auto chose from the warm-up, each with its reason. */
  choices: readonly Choice[] = [];
  /** Warnings on the data, and notes on the last final fit. */
  #notes: string[] = [];
  readonly #given: Options;
  readonly #checked: Checked;
  #run?: Run;
  /** The stream's first samples, until there are enough for a warm-up. */
  #waiting: SampleBlock[] = [];
  /** Fitted on the waiting samples when an answer is needed early; the stream does not build on it. */
  #provisional?: { run: Run; samples: number };

  constructor(options: Options = {}) {
    this.#checked = checkOptions(options);
    this.#given = { ...options };
  }

  /** Opens the text that `save` returned. */
  static load(text: string): OENSC {
    const { given, run, waiting } = complete(load(text));
    const model = new OENSC(given);
    [model.#run, model.#waiting, model.choices] = [run, waiting, run?.choices ?? []];
    return model;
  }

  /** Forgets what was fitted, streams the samples in a seeded random order, and sets `labels`. */
  fit(samples: Samples): this {
    return complete(this.#fitting(samples));
  }

  /** As `fit`, in slices of a few milliseconds that leave the thread responsive. */
  fitAsync(samples: Samples, { signal, onProgress }: FitControls = {}): Promise<this> {
    return drive(this.#fitting(samples, onProgress), { signal });
  }

  /** Takes a stream's next samples, and returns the cluster each got on arrival: −1 until the warm-up is full. */
  partialFit(samples: Samples): Int32Array {
    if ((samples as ArrayLike<unknown>)?.length === 0 && typeof samples === "object")
      return new Int32Array(0);
    if (this.#run) return complete(this.#run.take(this.#matrix(samples))).labels;
    const block = checkSamples(samples, this.#waiting[0]?.features ?? this.#checked.features);
    const waiting = [...this.#waiting, block];
    const count = rowsIn(waiting);
    if (count < warmupSize({ ...ENGINE_DEFAULTS, ...this.#checked.fixed })) {
      this.#waiting = waiting;
      return new Int32Array(block.rows).fill(-1);
    }
    const all = joinSamples(waiting);
    const run = complete(this.#start(all, "later"));
    [this.#run, this.#waiting, this.#provisional] = [run, [], undefined];
    return complete(run.take(readAll(run, all))).labels.slice(count - block.rows);
  }

  /** The samples' clusters. It does not change the model. */
  predict(samples: Samples): Int32Array {
    return complete(this.#fitted().predict(this.#matrix(samples)));
  }

  /** The confidence, from 0 to 1, in the cluster that `predict` gives each sample. */
  predictConfidence(samples: Samples): Float32Array {
    return complete(assign(this.#matrix(samples), this.#fitted().model())).confidence;
  }

  /** The samples' sparse codes: a row a sample, a column an atom. */
  transform(samples: Samples): Float32Array[] {
    return toRowArrays(complete(this.#fitted().encode(this.#matrix(samples))));
  }

  /** The samples' outlier scores, and which of them are outliers. It does not learn from them. */
  findOutliers(samples: Samples, options: Pick<Options, "falseAlarms"> = {}): FoundOutliers {
    const { outliers: detector, input, settings } = this.#started();
    const { falseAlarms = settings.falseAlarms } = checkOptions(options).fixed;
    const block = this.#matrix(samples);
    if (!detector?.ready)
      throw new InputError(
        "This model was saved without an outlier score. Give it samples with partialFit or fit.",
      );
    const scorer = complete(detector.scorer());
    const { scores, threshold, flagged } = complete(findOutliers(scorer, block, falseAlarms, input));
    const outliers = Array.from(flagged, ([index, columns]) => ({ index, score: scores[index], columns }));
    return { scores, threshold, outliers };
  }

  /** The model as JSON text. If `resumable`, it holds the remembered samples too, and goes on as if never stopped. */
  save({ resumable = false }: SaveOptions = {}): string {
    if (resumable && !this.#run) return JSON.stringify(savedWarmup(this.#waiting, this.#given));
    return JSON.stringify(complete(savedModelOf(this.#started(1), this.#given, resumable)));
  }

  /** How many clusters the model has now. */
  get clusters(): number {
    return this.#fitted().clusters;
  }

  /** With the count left to auto, up to three that the data supports, the best first. Fit again with one to take it. */
  get clusterCounts(): CountEvidence[] {
    return this.#started().counts.map((evidence) => ({ ...evidence }));
  }

  /** The dictionary, a row an atom, in the space of the prepared features. */
  get atoms(): Float32Array[] {
    return toRowArrays(this.#fitted().atoms);
  }

  /** Every option as it is used, the automatic choices included. */
  get settings(): EngineOptions {
    return { ...this.#fitted().options };
  }

  /** The notes and warnings on the data and the fit, in the words of the command line. */
  get notes(): string[] {
    return [...this.#notes, ...((this.#run ?? this.#provisional?.run)?.notes() ?? [])];
  }

  #matrix(samples: Samples): Matrix {
    const run = this.#started();
    return readAll(run, checkSamples(samples, run.input.features));
  }

  /** Keeps what is to be said of a run, and lets go of its samples. */
  #keep(run: Run, notes: string[] = []): Run {
    const own = run.notes();
    this.choices = run.choices;
    this.#notes = [...run.dataset.notes, ...notes.filter((note) => !own.includes(note))];
    run.surroundLike();
    return run;
  }

  #fitted(): Engine {
    return this.#started().engine!;
  }

  #started(growth = REFIT_GROWTH): Run {
    if (this.#run) return this.#run;
    if (this.#waiting.length === 0)
      throw new InputError("The model is not fitted. Call fit or partialFit first.");
    const samples = rowsIn(this.#waiting);
    if (!this.#provisional || samples > growth * this.#provisional.samples)
      this.#provisional = { run: complete(this.#start(joinSamples(this.#waiting), "arrival")), samples };
    return this.#provisional.run;
  }

  /** Starts a stream whose first samples these are, as the command line does with standard input. */
  *#start(samples: SampleBlock, outliers: RunContext["outliers"]): Work<Run> {
    const { variant, auto, image, fixed } = this.#checked;
    const overrides = { ...fixed, method: variant, order: "file" as const };
    return this.#keep(yield* Run.start(datasetOf(samples, image), overrides, { plain: !auto, outliers }));
  }

  *#fitting(samples: Samples, onProgress?: (share: number) => void): Work<this> {
    const { variant, auto, image, features, fixed } = this.#checked;
    const dataset = datasetOf(checkSamples(samples, features), image);
    onProgress?.(0);
    const { run, labels, confidence, notes } = yield* runToEnd(
      dataset,
      { ...fixed, method: variant },
      {
        plain: !auto,
        outliers: "later",
        finalOnly: true,
        onChoosing: (share) => onProgress?.(0.4 * share),
        onBlock: ({ position }) => onProgress?.(0.4 + (0.4 * position) / dataset.samples),
      },
    );
    [this.#run, this.#waiting, this.#provisional, this.labels] = [
      this.#keep(run, notes),
      [],
      undefined,
      labels,
    ];
    this.confidence = confidence!;
    onProgress?.(1);
    return this;
  }
}

function readAll({ input }: Run, block: SampleBlock): Matrix {
  return readInput(input, block, range(0, block.rows));
}

function rowsIn(blocks: SampleBlock[]): number {
  return blocks.reduce((total, { rows }) => total + rows, 0);
}
