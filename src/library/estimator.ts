import type { Choice } from "../engine/auto/choose-settings.ts";
import { warmupSize } from "../engine/dictionary/codebook.ts";
import { InputError } from "../engine/errors.ts";
import { readInput } from "../engine/features/input.ts";
import { assign } from "../engine/model.ts";
import { Engine } from "../engine/oensc.ts";
import { ENGINE_DEFAULTS, type EngineOptions } from "../engine/options.ts";
import { range, type Matrix } from "../linalg/matrix.ts";
import { complete, drive, type Work } from "../linalg/work.ts";
import { Run, runToEnd } from "../run/run.ts";
import { checkOptions, type Checked, type Options } from "./options.ts";
import {
  checkSamples,
  datasetOf,
  joinSamples,
  toRowArrays,
  type SampleBlock,
  type Samples,
} from "./samples.ts";
import { load, save } from "./saved.ts";

export interface FitControls {
  /** Rejects the fit with the signal's reason, and leaves the model as it was. */
  signal?: AbortSignal;
  /** Called with the share done, from 0 to 1. */
  onProgress?: (share: number) => void;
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
  /** The notes that do not come from the engine, whose own change as the stream goes on. */
  #notes: string[] = [];
  readonly #given: Options;
  readonly #checked: Checked;
  #engine?: Engine;
  /** The stream's first samples, until there are enough for a warm-up. */
  #waiting: SampleBlock[] = [];
  /** Fitted on the waiting samples when an answer is needed early; the stream does not build on it. */
  #provisional?: { engine: Engine; samples: number };

  constructor(options: Options = {}) {
    this.#checked = checkOptions(options);
    this.#given = { ...options };
  }

  /** Opens the text that `save` returned. */
  static load(text: string): OENSC {
    const { engine, options } = complete(load(text));
    const model = new OENSC(options);
    model.#engine = engine;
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
    if (this.#engine) return complete(this.#engine.partialFit(this.#matrix(samples)));
    const block = checkSamples(samples, this.#waiting[0]?.features ?? this.#checked.features);
    const waiting = [...this.#waiting, block];
    const count = rowsIn(waiting);
    if (count < warmupSize({ ...ENGINE_DEFAULTS, ...this.#checked.fixed })) {
      this.#waiting = waiting;
      return new Int32Array(block.rows).fill(-1);
    }
    const all = joinSamples(waiting);
    [this.#engine, this.#waiting, this.#provisional] = [complete(this.#start(all)), [], undefined];
    return complete(this.#engine.partialFit(readAll(this.#engine, all))).slice(count - block.rows);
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

  /** The model as JSON text, without the samples it remembers. */
  save(): string {
    return save(this.#fitted(1), this.#given);
  }

  /** How many clusters the model has now. */
  get clusters(): number {
    return this.#fitted().clusters;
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
    return [...this.#notes, ...((this.#engine ?? this.#provisional?.engine)?.notes() ?? [])];
  }

  #matrix(samples: Samples): Matrix {
    const engine = this.#fitted();
    return readAll(engine, checkSamples(samples, engine.input.features));
  }

  #keepNotes({ choices, dataset, clusterer }: Run, notes: string[]): void {
    const changing = clusterer.notes();
    this.choices = choices;
    this.#notes = [...dataset.notes, ...notes.filter((note) => !changing.includes(note))];
  }

  #fitted(growth = REFIT_GROWTH): Engine {
    if (this.#engine) return this.#engine;
    if (this.#waiting.length === 0)
      throw new InputError("The model is not fitted. Call fit or partialFit first.");
    const samples = rowsIn(this.#waiting);
    if (!this.#provisional || samples > growth * this.#provisional.samples)
      this.#provisional = { engine: complete(this.#start(joinSamples(this.#waiting))), samples };
    return this.#provisional.engine;
  }

  /** Starts a stream whose first samples these are, as the command line does with standard input. */
  *#start(samples: SampleBlock): Work<Engine> {
    const { variant, auto, image, fixed } = this.#checked;
    const run = yield* Run.start(
      datasetOf(samples, image),
      { ...fixed, method: variant, order: "file" },
      { plain: !auto },
    );
    this.#keepNotes(run, run.notes());
    return run.engine!;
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
        onBlock: ({ position }) => onProgress?.(0.1 + (0.6 * position) / dataset.samples),
      },
    );
    [this.#engine, this.#waiting, this.#provisional, this.labels] = [run.engine, [], undefined, labels];
    this.confidence = confidence!;
    this.#keepNotes(run, notes);
    onProgress?.(1);
    return this;
  }
}

function readAll({ input }: Engine, block: SampleBlock): Matrix {
  return readInput(input, block, range(0, block.rows));
}

function rowsIn(blocks: SampleBlock[]): number {
  return blocks.reduce((total, { rows }) => total + rows, 0);
}
