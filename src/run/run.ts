import { scorable, type Dataset } from "../data/dataset.ts";
import { withNoise } from "../data/noise.ts";
import { streamOrder, type Order } from "../data/order.ts";
import { subsample, withRows } from "../data/subsample.ts";
import { grouped } from "../data/wording.ts";
import type { Choice } from "../engine/auto/choose-settings.ts";
import type { CountEvidence } from "../engine/auto/count-evidence.ts";
import { noClustersNote } from "../engine/auto/reasons.ts";
import type { Clusterer } from "../engine/clusterer.ts";
import { parseValues } from "../engine/declaration.ts";
import { warmupSize } from "../engine/dictionary/codebook.ts";
import { InputError } from "../engine/errors.ts";
import { inputWidth, readInput, type InputMap } from "../engine/features/input.ts";
import { score, type Scores } from "../engine/metrics.ts";
import { Engine } from "../engine/oensc.ts";
import { ENGINE_OPTIONS, type Change, type LiveOptions } from "../engine/options.ts";
import type { Outliers } from "../engine/outliers/find-outliers.ts";
import { OutlierDetector, type ArrivalOutliers } from "../engine/outliers/outlier-detector.ts";
import type { Scorer } from "../engine/outliers/scorer.ts";
import type { Helper } from "../engine/parallel/jobs.ts";
import { joinRows } from "../engine/parallel/pieces.ts";
import { clamp } from "../linalg/elementwise.ts";
import { range, rowRange, zeros, type Matrix } from "../linalg/matrix.ts";
import { release } from "../linalg/pool.ts";
import { timed, type Work } from "../linalg/work.ts";
import { ArrivalWindow } from "./arrival-window.ts";
import { Chooser } from "./chooser.ts";
import { findAllOutliers, rememberDraw } from "./final-outliers.ts";
import { isOurs, startMethod } from "./methods.ts";
import { changeForNewClass, firstNewClass } from "./new-classes.ts";
import { resolveSettings } from "./resolve.ts";
import { assignAll, predictAll, type Pass } from "./second-pass.ts";
import { DEFAULT_SETTINGS, type Overrides, type Settings } from "./settings.ts";
import { settleOnWarmup } from "./warmup.ts";
import { windowScores, type WindowScores } from "./window-scores.ts";

export interface RunContext {
  helper?: Helper;
  /** Called with the share, from 0 to 1, of the auto recipe's choosing that is done. */
  onChoosing?: (share: number) => void;
  /** Takes the declared defaults where the auto recipe would choose. */
  plain?: boolean;
  /**
   * Outliers cost time, so they are sought only where asked for: in the final pass, on arrival as well, or later by
   * whoever asks `run.outliers`.
   */
  outliers?: "final" | "arrival" | "later";
  /** Only `finish` is of interest, so the labels on arrival may be −1. The result is the same, sooner. */
  finalOnly?: boolean;
}

export interface Taken {
  labels: Int32Array;
  outliers?: ArrivalOutliers;
}

export interface Arrivals extends Taken {
  /** File rows, in the order they came. */
  rows: Int32Array;
}

export interface TimedChange {
  /** The stream position. */
  at: number;
  values: LiveOptions;
}

export interface RunResult extends WindowScores {
  /** Final labels, in the file's row order. */
  labels: Int32Array;
  /** Each sample's distance to the nearest atom, for the methods that have a dictionary of support points. */
  distances?: Float32Array;
  /** How clearly each sample belongs to its cluster, from 0 to 1, for the same methods. */
  confidence?: Float32Array;
  /** Where they were asked for: each sample's score, the threshold, and the rows above it with their unusual columns. */
  outlierScores?: Float32Array;
  outlierThreshold?: number;
  outliers?: Outliers["flagged"];
  clusters: number;
  updates: number;
  seconds: number;
  /** Final scores, where the data has true labels. */
  scores?: Scores;
  notes: string[];
}

/** What a run works on and with. It is no part of the run's state. */
interface Surroundings {
  dataset: Dataset;
  noisy: Dataset;
  order: Order;
  helper?: Helper;
  /** What the user set. */
  overrides?: Overrides;
}

interface Started {
  surroundings: Surroundings;
  settings: Settings;
  choices: Choice[];
  counts: CountEvidence[];
  clustered: boolean;
  tunedWithLabels: boolean;
  notes: string[];
  input: InputMap;
  clusterer: Clusterer;
  chooser?: Chooser;
  outliers?: RunContext["outliers"];
}

/** One method on one data set. It is a pure function of the data, the settings and the timed changes. */
export class Run {
  settings: Settings;
  /** What the auto recipe chose. */
  choices: Choice[];
  /** With the count unknown, up to three that the auto recipe found defensible, the best first. */
  counts: CountEvidence[];
  /** False if the auto recipe found no clusters in the warm-up. */
  clustered: boolean;
  readonly tunedWithLabels: boolean;
  /** How the data set's rows become the method's samples. */
  readonly input: InputMap;
  readonly clusterer: Clusterer;
  /** The clusterer, when it is one of our three. */
  readonly engine?: Engine;
  readonly changes: TimedChange[] = [];
  position = 0;
  /** Compute time so far; waiting is not counted. */
  seconds: number;
  outliers?: OutlierDetector;
  /** Where auto may have to choose again. */
  readonly chooser?: Chooser;
  private readonly seeksOutliers: RunContext["outliers"];
  private surroundings: Surroundings;
  private readonly startNotes: string[];
  private readonly window: ArrivalWindow;

  private constructor(started: Started, seconds: number) {
    const { dataset } = (this.surroundings = started.surroundings);
    this.settings = started.settings;
    this.choices = started.choices;
    this.counts = started.counts;
    this.clustered = started.clustered;
    this.tunedWithLabels = started.tunedWithLabels;
    this.clusterer = started.clusterer;
    this.engine = started.clusterer instanceof Engine ? started.clusterer : undefined;
    this.chooser = started.chooser;
    this.seeksOutliers = started.outliers;
    this.input = started.input;
    this.startNotes = started.notes;
    this.seconds = seconds;
    this.window = new ArrivalWindow(clamp(20 * (dataset.truth?.names.length ?? 0), 500, 5000));
  }

  /** Settles the settings and fits the method on the warm-up. */
  static *start(dataset: Dataset, overrides: Overrides, context: RunContext = {}): Work<Run> {
    let seconds = 0;
    const started = yield* timed(prepareRun(dataset, overrides, context), (lap) => (seconds += lap));
    const run = new Run(started, seconds);
    // Auto needs the labels to tell when to choose again.
    if (context.finalOnly && run.engine && !run.chooser) run.engine.skipsLabels = true;
    else if (context.outliers && context.outliers !== "final") run.outliers = run.newDetector();
    if (context.outliers === "arrival") yield* run.clocked(run.showWarmupToDetector());
    return run;
  }

  /** Goes on from a saved model, with the samples that `take` is given. */
  static resume(engine: Engine, scorer?: Scorer): Run {
    const { input, options, variant } = engine;
    const settings = { ...DEFAULT_SETTINGS, ...options, method: variant };
    const known = {
      choices: [],
      counts: [],
      clustered: true,
      tunedWithLabels: false,
      notes: [],
      outliers: "later" as const,
    };
    const run = new Run(
      { ...known, surroundings: withoutData(engine), settings, input, clusterer: engine },
      0,
    );
    run.outliers = run.newDetector(scorer);
    return run;
  }

  /** Takes over another run's data set and second thread. Without one, it lets go of its own. */
  surroundLike(other?: Run): void {
    this.surroundings = other?.surroundings ?? withoutData(this.engine!);
    this.engine?.useHelper(this.surroundings.helper);
  }

  /** With a `limit`, the subsample; all row numbers here are its own. */
  get dataset(): Dataset {
    return this.surroundings.dataset;
  }

  /** The file rows at the stream positions from `from` up to `to`. */
  get rowsAt(): Order {
    return this.surroundings.order;
  }

  get done(): boolean {
    const { samples, live } = this.dataset;
    return this.position >= samples && (!live || live.reception.state === "ended");
  }

  /** The run whose `finish` can label all its rows: this one, or of a live source the same model on the rows kept. */
  onKeptRows(): Run {
    const { live, samples } = this.dataset;
    if (!live) return this;
    const kept = range(live.oldest, samples);
    const dataset = Object.assign(withRows(this.dataset, kept, "kept"), {
      rows: kept.map((row) => row + live.skipped),
    });
    const surroundings = { ...this.surroundings, dataset, noisy: dataset, order: range };
    const { settings, choices, counts, clustered, tunedWithLabels, input, clusterer } = this;
    const known = { settings, choices, counts, clustered, tunedWithLabels, input, clusterer };
    const run = new Run({ ...known, surroundings, notes: this.startNotes, outliers: this.seeksOutliers }, 0);
    [run.position, run.seconds] = [dataset.samples, this.seconds];
    return run;
  }

  /** Samples as the method sees them, noise included. Where `input` has steps, they are no longer in the file's units. */
  read(rows: Int32Array): Matrix {
    return readInput(this.input, this.surroundings.noisy, rows);
  }

  /** Scores of the labels that the latest samples got on arrival. */
  arrivalScores(): Scores | undefined {
    return this.window.scores();
  }

  notes(): string[] {
    const { chosenAt = 0 } = this.chooser ?? {};
    return [
      ...this.startNotes,
      ...(this.clustered ? [] : [noClustersNote(this.settings.clusters)]),
      ...(chosenAt
        ? [`The stream outgrew its warm-up, so auto chose again, last after ${grouped(chosenAt)} samples.`]
        : []),
      ...this.clusterer.notes(),
    ];
  }

  /** A block that is large enough to be efficient, and small enough to stay in cache unless threads share it. */
  get blockSize(): number {
    return blockRows(this.input, this.engine?.arrivals.splitsBlocks(this.engine.model()) ? 8 : 1);
  }

  /** Streams up to `count` more samples. */
  advance(count = this.blockSize): Work<Arrivals> {
    return this.clocked(this.stream(count));
  }

  /** Streams samples that are not the data set's, read through `input`. Such a stream begins with the warm-up. */
  take(samples: Matrix): Work<Taken> {
    return this.clocked(this.label(samples));
  }

  /** Acts on the running stream. The compared methods have no live settings. */
  *change(given: Change): Work<void> {
    if (!this.engine)
      throw new InputError(
        "This method's settings cannot change while it runs. Restart it with the new ones.",
      );
    const values = parseValues(ENGINE_OPTIONS, given);
    this.changes.push({ at: this.position, values });
    yield* this.clocked(this.apply(values));
  }

  /** Fits the final model and labels the whole data set with it, in a second pass. */
  *finish(onProgress?: (labelled: number) => void): Work<RunResult> {
    const { labels, distances, confidence } = yield* this.clocked(this.secondPass(onProgress));
    const found = this.seeksOutliers && (yield* this.clocked(this.finalOutliers(labels)));
    const { truth, samples } = this.dataset;
    const used = new Set(labels).size;
    const clusters = this.engine?.clusters ?? used;
    const empty = `Only ${used} of the ${clusters} clusters got samples. The data may have too few distinct directions for more.`;
    return {
      labels,
      distances,
      confidence,
      ...(found && {
        outlierScores: found.scores,
        outlierThreshold: found.threshold,
        outliers: found.flagged,
      }),
      clusters,
      updates: this.engine?.updates ?? 0,
      seconds: this.seconds,
      scores: truth && score(...scorable(truth, range(0, samples), labels)),
      ...windowScores(this, labels),
      notes: [...this.notes(), ...(used < clusters ? [empty] : [])],
    };
  }

  /** Bases the outlier score on the whole data set with its final labels. */
  fitOutliers(labels: Int32Array): OutlierDetector {
    const detector = (this.outliers = this.newDetector());
    rememberDraw(detector, this.pass(), labels, this.settings.seed);
    return detector;
  }

  /** Scores every row of a finished run. */
  *findOutliers(labels: Int32Array, falseAlarms = this.settings.falseAlarms): Work<Outliers> {
    const scorer = yield* this.fitOutliers(labels).scorer();
    return yield* findAllOutliers(this.pass(), scorer, falseAlarms, this.input);
  }

  private clocked<T>(work: Work<T>): Work<T> {
    return timed(work, (lap) => (this.seconds += lap));
  }

  private *stream(count: number): Work<Arrivals> {
    let rows = this.rowsAt(this.position, Math.min(this.position + count, this.dataset.samples));
    if (this.dataset.live) rows = yield* this.upToNewClass(rows);
    const block = this.read(rows);
    const taken = yield* this.label(block);
    // Our engine copies what it keeps.
    if (this.engine) release(block);
    if (this.dataset.truth && !this.engine?.skipsLabels)
      this.window.add(...scorable(this.dataset.truth, rows, taken.labels));
    return { rows, ...taken };
  }

  private *apply(values: Change): Work<void> {
    this.settings = { ...this.settings, ...values };
    this.chooser?.fix(values, this.position);
    yield* this.engine!.change(values);
  }

  /** Ends a block before a new class, and adds a cluster if it starts with one. That follows from the data, so it is no move. */
  private *upToNewClass(rows: Int32Array): Work<Int32Array> {
    const { truth } = this.dataset;
    const given = Object.assign({}, this.surroundings.overrides, ...this.changes.map(({ values }) => values));
    const change = changeForNewClass(this.settings, given);
    const at = truth && change ? firstNewClass(truth, rows, Number(this.settings.clusters)) : -1;
    if (at !== 0) return at < 0 ? rows : rows.subarray(0, at);
    yield* this.apply(change!);
    return yield* this.upToNewClass(rows);
  }

  private *label(samples: Matrix): Work<Taken> {
    const labels = yield* this.chooser
      ? this.fitAndCheck(samples, this.chooser)
      : this.clusterer.partialFit(samples);
    if (this.seeksOutliers === "later") this.outliers?.remember(samples, labels);
    const scoring = this.seeksOutliers === "arrival" ? this.outliers : undefined;
    const outliers = scoring && (yield* scoring.arrive(samples, labels, this.settings.falseAlarms));
    this.position += samples.rows;
    return { labels, outliers };
  }

  /** Stops at each of the chooser's checks, so that those do not depend on the blocks. */
  private *fitAndCheck(samples: Matrix, chooser: Chooser): Work<Int32Array> {
    const engine = this.engine!;
    const parts = [];
    for (let from = 0; from === 0 || from < samples.rows;) {
      const [at, part] = [engine.seen, rowRange(samples, from, from + chooser.due - engine.seen)];
      const labels = yield* engine.partialFit(part);
      parts.push({ labels, distances: engine.lastDistances, confidence: engine.lastConfidence });
      chooser.remember(part, labels, at);
      if (engine.seen >= chooser.due) yield* this.checkChoice();
      from += Math.max(1, part.rows);
    }
    const all = joinRows(parts);
    [engine.lastDistances, engine.lastConfidence] = [all.distances, all.confidence];
    return all.labels;
  }

  private *checkChoice(end = false): Work<void> {
    const chosen =
      this.engine && this.chooser && (yield* this.chooser.check(this.engine, this.surroundings.helper, end));
    if (!chosen) return;
    const reading = this.choices.filter(({ option }) => INPUT_OPTIONS.includes(option));
    [this.settings, this.choices] = [chosen.settings, [...reading, ...chosen.choices]];
    [this.counts, this.clustered] = [chosen.counts, chosen.clustered];
  }

  private newDetector(saved?: Scorer): OutlierDetector {
    return new OutlierDetector(this.settings.seed, this.input, this.dataset.image !== undefined, saved);
  }

  private *showWarmupToDetector(): Work<void> {
    const warmup = this.read(this.rowsAt(0, Math.min(this.dataset.samples, warmupSize(this.settings))));
    this.outliers?.remember(
      warmup,
      this.engine ? yield* this.engine.predict(warmup) : new Int32Array(warmup.rows),
    );
  }

  private *finalOutliers(labels: Int32Array): Work<Outliers | undefined> {
    if (this.seeksOutliers !== "later") return yield* this.findOutliers(labels);
    this.fitOutliers(labels);
    return undefined;
  }

  private pass(onProgress?: (labelled: number) => void): Pass {
    const { dataset, input, rowsAt } = this;
    return {
      samples: dataset.samples,
      blockSize: blockRows(input),
      read: this.read.bind(this),
      rowsAt,
      onProgress,
    };
  }

  private *secondPass(
    onProgress?: (labelled: number) => void,
  ): Work<Pick<RunResult, "labels" | "distances" | "confidence">> {
    yield* this.checkChoice(true);
    yield* this.clusterer.finish();
    onProgress?.(0);
    const { engine } = this;
    const pass = this.pass(onProgress);
    return yield* engine
      ? assignAll(pass, engine, this.surroundings.helper)
      : predictAll(pass, this.clusterer);
  }
}

const INPUT_OPTIONS: readonly string[] = ["removeOffset", "counts", "reduce"];

function withoutData({ input: { features }, codebook }: Engine): Surroundings {
  const { image } = codebook.features.preprocessor;
  const dataset = {
    name: "stream",
    samples: 0,
    features,
    image,
    fingerprint: "",
    notes: [],
    read: () => zeros(0, features),
  };
  return { dataset, noisy: dataset, order: range };
}

function blockRows(input: InputMap, megabytes = 1): number {
  return clamp(64 * Math.floor((megabytes * 2 ** 12) / inputWidth(input)), 64, 2048);
}

function* prepareRun(
  whole: Dataset,
  overrides: Overrides,
  { helper, onChoosing, plain, outliers }: RunContext,
): Work<Started> {
  const { settings, fixed, tunedWithLabels, notes } = resolveSettings(whole, overrides);
  const dataset = subsample(whole, settings.limit, settings.seed);
  const { image, samples } = dataset;
  const order = streamOrder(dataset, settings.order, settings.seed);
  const noisy = withNoise(dataset, settings.noise, settings.noiseLevel, settings.seed);
  const warmup = () => order(0, Math.min(samples, warmupSize(settings)));
  // A compared method cannot follow a vote, so it gets the features that suit the codes.
  const given = isOurs(settings.method) ? fixed : { start: settings.start, ...fixed };
  const auto = settings.recipe === "auto" && !plain;
  const {
    input,
    base,
    vote,
    notes: more,
    ...decided
  } = yield* settleOnWarmup(noisy, warmup(), settings, given, auto, { helper, onProgress: onChoosing });
  // A shuffled stream is like its warm-up throughout. Settings given in full, or of the first release, are left as they are.
  const adapts =
    settings.order !== "shuffled" &&
    settings.presets !== 1 &&
    (settings.recipe === "best" || decided.choices.length > 0);
  base.inTurn = settings.inTurn = fixed.inTurn ?? adapts;
  const first = readInput(input, noisy, warmup());
  const described = { image, featureNames: dataset.featureNames };
  // OENSC keeps its first dictionary, and OENSC-S its features. Tracks and scenes are not streams.
  const chooses = auto && settings.method === "oensc-b" && !dataset.tracks && !dataset.scene;
  const chooser = adapts && chooses ? new Chooser(base, given, described, first, settings) : undefined;
  const clusterer = yield* startMethod(first, settings, {
    image,
    input,
    helper,
    length: dataset.live ? undefined : samples,
    vote,
  });
  if (chooser && decided.clustered && clusterer instanceof Engine) yield* chooser.examine(first, clusterer);
  return {
    surroundings: { dataset, noisy, order, helper, overrides },
    settings,
    ...decided,
    tunedWithLabels,
    notes: [...notes, ...more],
    input,
    clusterer,
    chooser,
    outliers,
  };
}

export interface Playing extends RunContext {
  /** Changes to make on the way, in the order of their positions. */
  changes?: readonly TimedChange[];
  /** Called after each block of the stream. */
  onBlock?: (run: Run, arrivals: Arrivals) => void;
}

/** Streams a whole data set and returns the run with its final result. */
export function* runToEnd(
  dataset: Dataset,
  overrides: Overrides,
  playing: Playing = {},
): Work<RunResult & { run: Run }> {
  const run = yield* Run.start(dataset, overrides, playing);
  for (const { at, values } of [...(playing.changes ?? []), { at: Infinity, values: undefined }]) {
    while (!run.done && run.position < at) {
      const arrivals = yield* run.advance(Math.min(run.blockSize, at - run.position));
      playing.onBlock?.(run, arrivals);
    }
    if (values) yield* run.change(values);
  }
  return { ...(yield* run.finish()), run };
}
