import { pickRows, rowRange, type Matrix } from "../linalg/matrix.ts";
import type { Work } from "../linalg/work.ts";
import type { Clusterer } from "./clusterer.ts";
import { makeCoder } from "./coding/coder.ts";
import { encode } from "./coding/fast-admm.ts";
import { CodingStatistics } from "./coding/statistics.ts";
import type { Size } from "./declaration.ts";
import {
  fitCodebook,
  requireEnoughSamples,
  wantedAtoms,
  warmupSize,
  type Codebook,
} from "./dictionary/codebook.ts";
import { measuredRange, remeasure, type Measured } from "./dictionary/measure.ts";
import { prepareAll } from "./features/feature-map.ts";
import type { InputMap } from "./features/input.ts";
import { fitPreprocessor, preprocessAll } from "./features/preprocessing.ts";
import { fitProjection } from "./features/projection.ts";
import type { Classifier } from "./labels/classifier.ts";
import type { Classified } from "./labels/confidence.ts";
import type { Vote, VotedSamples } from "./labels/voted-clusters.ts";
import { assign, type Model } from "./model.ts";
import { DECIDERS, type EngineOptions, type Change, type Variant } from "./options.ts";
import type { Helper } from "./parallel/jobs.ts";
import { joinMatrices } from "./parallel/pieces.ts";
import { ArrivalCoder } from "./stream/arrival-coder.ts";
import { fitInTurn, inheritNumbers } from "./stream/arrivals-in-turn.ts";
import { ChangeDetector, fewestToRefit } from "./stream/change-detector.ts";
import {
  finalCodebook,
  resizedCodebook,
  updateAfterBurst,
  updateFromDistant,
} from "./stream/dictionary-updates.ts";
import { fitRecent, fitReservoir, labelSkipped, VOTE_NOTES, type LabelFit } from "./stream/label-fits.ts";
import { RefitSchedule } from "./stream/refit-schedule.ts";
import { SampleStores } from "./stream/sample-stores.ts";
import { randomFor, type StreamState } from "./stream/state.ts";

export interface Setup {
  variant: Variant;
  image?: Size;
  input?: InputMap;
  helper?: Helper;
  /** For `start: "vote"`. Without one, the codes decide. */
  vote?: Vote;
  /** Of the stream, where it is known. */
  length?: number;
}

export interface DictionaryUpdate {
  /** The stream position it took effect at. */
  at: number;
  cause: "distant" | "atoms" | "settings" | "final";
  atoms: Matrix;
}

/** Algorithm 3 (OENSC), Algorithm 4 (OENSC-S) and our OENSC-B. They differ only in when and how they update D. */
export class Engine implements Clusterer {
  readonly variant: Variant;
  /** Every sample that the engine is given has been read through this, by `readInput`. */
  readonly input: InputMap;
  readonly arrivals: ArrivalCoder;
  readonly detector: ChangeDetector;
  /** Samples taken by `partialFit`. */
  seen = 0;
  updates = 0;
  /** Of the samples in the last `partialFit`, to their nearest atoms. */
  lastDistances = new Float32Array(0);
  /** Of the labels that the last `partialFit` gave. */
  lastConfidence = new Float32Array(0);
  /** Until `finish`, `partialFit` may give −1 for a label. That saves time and changes nothing else. */
  skipsLabels?: boolean;
  onUpdate?: (update: DictionaryUpdate) => void;

  private labelFit!: LabelFit;
  /** The distant samples of Algorithm 4's Ẑ. */
  private readonly distant: Matrix[] = [];
  private componentsFittedAt: number;
  /** The position at which the dictionary last stood for all samples alike. */
  private settledAt: number;
  private stores: SampleStores;
  private readonly schedule: RefitSchedule;
  private voted?: VotedSamples;
  private helper?: Helper;

  private constructor(
    public codebook: Codebook,
    public options: EngineOptions,
    { variant, input, helper, length, vote }: Setup,
    warmup?: Matrix,
  ) {
    const [known, quietUntil] = warmup ? [warmup.rows, 0] : [0, warmupSize(options)];
    this.variant = variant;
    this.input = input ?? { features: codebook.features.preprocessor.inputs };
    this.voted = vote && warmup && { ...vote, samples: pickRows(warmup, vote.rows) };
    this.arrivals = new ArrivalCoder(length);
    this.useHelper(helper);
    this.componentsFittedAt = warmup ? known : -Infinity;
    this.settledAt = known + quietUntil;
    this.stores = new SampleStores(options, wantedAtoms(options), warmup);
    this.schedule = new RefitSchedule(options.recent, known, quietUntil);
    this.detector = new ChangeDetector(variant, options, this.schedule, known, quietUntil);
  }

  /** The initialisation: finds D by Algorithm 2 on the warm-up. `partialFit` then takes the stream from its start. */
  static *start(warmup: Matrix, options: EngineOptions, setup: Setup): Work<Engine> {
    const { codebook, preprocessed } = yield* firstCodebook(warmup, options, setup.image);
    const engine = new Engine(codebook, options, setup, preprocessed);
    engine.labelFit = yield* fitOnArrival(options)(engine.state());
    return engine;
  }

  /**
   * Goes on from a saved model. That remembers no samples, so its labelling stands until there is a warm-up's worth of
   * new ones, unless the stream has plainly changed or the model was saved `unsettled`.
   */
  static resume(
    codebook: Codebook,
    classifier: Classifier,
    options: EngineOptions,
    setup: Setup,
    unsettled = false,
  ): Engine {
    const engine = new Engine(codebook, options, setup);
    engine.labelFit = { classifier, spectrum: new Float64Array(0) };
    if (unsettled) engine.detector.wake(fewestToRefit(options));
    return engine;
  }

  useHelper(helper?: Helper): void {
    this.helper = helper;
    this.arrivals.useHelper(helper);
  }

  /** Whether the labels are still settling after a dictionary update. */
  get unsettled(): boolean {
    return (
      this.variant === "oensc-b" && this.updates > 0 && this.seen !== this.settledAt && !this.schedule.steady
    );
  }

  /** The loop over i of Algorithms 3 and 4, a block of samples at a time. */
  *partialFit(samples: Matrix): Work<Int32Array> {
    const labels = new Int32Array(samples.rows);
    const distances = new Float32Array(samples.rows);
    const confidence = new Float32Array(samples.rows);
    const keep = (found: Classified, at: number) => {
      labels.set(found.labels, at);
      confidence.set(found.confidence, at);
    };
    for (let i = 0; i < samples.rows;) {
      if (this.seen >= this.schedule.next) yield* this.refitLabels();

      // if minₗ ‖zᵢ − dₗ‖ ≥ δ: count = count + 1 and Ẑ = [Ẑ, zᵢ]
      const block = yield* this.arrivals.measure(
        rowRange(samples, i, i + this.detector.lookahead(this.seen)),
        this.model(),
      );
      const { count, update, distant, restarted } = this.detector.scan(
        this.seen,
        block.distances,
        this.delta,
      );
      if (restarted) this.distant.length = 0;
      if (this.variant !== "oensc" && distant.length)
        this.distant.push(pickRows(block.preprocessed, distant));
      distances.set(block.distances.subarray(0, count), i);

      // Update (yᵢ, xᵢ, uᵢ) by Algorithm 1.
      const before = update ? count - 1 : count;
      keep(yield* this.code(measuredRange(block, 0, before)), i);

      // if count reaches mm: update D by Algorithm 2, and code the sample that completed the count with it.
      if (update) {
        yield* this.updateDictionary();
        const last = remeasure(measuredRange(block, before, count), this.codebook.features, this.atoms);
        keep(yield* this.code(last), i + before);
      }
      this.arrivals.discard(block);
      i += count;
    }
    this.lastDistances = distances;
    this.lastConfidence = confidence;
    return labels;
  }

  /** Codes, labels and remembers samples. */
  private *code(block: Measured): Work<Classified> {
    const found = yield* this.arrivals.code(block, this.model(), !this.skipsLabels);
    this.stores.add(block.preprocessed, found.labels, this.seen);
    this.seen += found.labels.length;
    return found;
  }

  private *updateDictionary(): Work<void> {
    const { options } = this;
    const distant = joinMatrices(this.distant.splice(0));
    this.updates++;
    if (this.variant === "oensc-s")
      return this.adopt(yield* updateFromDistant(this.state(), distant), "distant");

    const newComponents = options.components > 0 && this.seen - this.componentsFittedAt >= options.recent;
    const codebook = yield* updateAfterBurst(this.state(), distant, newComponents);
    this.schedule.changed(this.seen);
    // The last classifier cannot label samples in a new feature space.
    if (newComponents) yield* this.refitLabels(codebook);
    this.adopt(codebook, "distant");
  }

  private adopt(codebook: Codebook, cause: DictionaryUpdate["cause"]): void {
    if (codebook.features !== this.codebook.features) this.componentsFittedAt = this.seen;
    this.codebook = codebook;
    this.detector.dictionaryChanged();
    this.onUpdate?.({ at: this.seen, cause, atoms: this.atoms });
  }

  private *refitLabels(codebook?: Codebook): Work<void> {
    yield* labelSkipped(this.state(), this.labelFit);
    // A saved labelling may know clusters of which no sample has come since. A fit would forget those.
    const knowsMore =
      this.spectrum.length === 0 &&
      !this.detector.changed &&
      new Set(this.stores.recent.labels).size < this.clusters;
    if (codebook || !knowsMore)
      this.labelFit = yield* fitOnArrival(this.options)(
        this.state(codebook),
        this.labelFit,
        this.schedule.steady,
        this.codebook,
      );
    this.schedule.fitted(this.seen);
  }

  *finish(): Work<void> {
    this.skipsLabels = false;
    yield* labelSkipped(this.state(), this.labelFit);
    const resumedOnTooFew = this.spectrum.length === 0 && this.seen < warmupSize(this.options);
    if (!resumedOnTooFew) {
      const leans = this.seen > this.settledAt && (this.updates > 0 || this.options.components > 0);
      const final = this.variant === "oensc-b" && leans ? yield* finalCodebook(this.state()) : undefined;
      this.labelFit = yield* fitReservoir(this.state(final));
      if (final) {
        this.settledAt = this.seen;
        this.adopt(final, "final");
      }
    }
    yield* this.arrivals.drain();
  }

  /**
   * Goes on under other options, with all that they decide fitted anew on `samples`. Those and the stores of the `past`
   * are as the engine was given them, not preprocessed. Clusters keep their numbers as far as they can.
   */
  *startOver(samples: Matrix, past: SampleStores, options: EngineOptions, vote?: Vote): Work<void> {
    const { rows: history } = past.history(past.recent.rows.rows, randomFor("history", this.state()));
    const earlier = yield* this.predict(history);
    const { codebook, preprocessed } = yield* firstCodebook(
      samples,
      options,
      this.codebook.features.preprocessor.image,
    );
    const { features, coder } = codebook;
    const stores = yield* past.converted((rows) => preprocessAll(features.preprocessor, rows));
    const voted = vote && { ...vote, samples: pickRows(preprocessed, vote.rows) };
    const fit = yield* fitOnArrival(options)({ ...this.state(codebook), stores, options, voted });
    const { labels } = yield* assign(history, { features, coder, classifier: fit.classifier });
    const inherited = inheritNumbers(labels, earlier, fit.classifier.numbers.length);
    const renumber = (numbers: Int32Array) => numbers.map((number) => inherited[number]);
    stores.recent.labels.set(renumber(stores.recent.labels));
    this.labelFit = { ...fit, classifier: { ...fit.classifier, numbers: renumber(fit.classifier.numbers) } };
    [this.options, this.stores, this.voted] = [options, stores, voted];
    this.distant.length = 0;
    this.detector.restart(this.seen);
    this.schedule.changed(this.seen);
    this.updates++;
    this.adopt(codebook, "settings");
  }

  /** λ1, λ2 and δ act at once; a new m fits the dictionary again from the reservoir, and a new count the labels. */
  *change(values: Change): Work<void> {
    const { atoms, lambda1, lambda2, clusters } = this.options;
    const options = (this.options = { ...this.options, ...values });
    if (options.clusters !== clusters) {
      this.voted = undefined;
      this.schedule.changed(this.seen);
      this.schedule.wake(this.seen);
    }
    if (wantedAtoms(options) !== wantedAtoms({ ...options, atoms, clusters }) || options.atoms !== atoms)
      this.adopt(yield* resizedCodebook(this.state()), "atoms");
    else if (options.lambda1 !== lambda1 || options.lambda2 !== lambda2) {
      this.codebook = { ...this.codebook, coder: makeCoder(this.codebook.dictionary, options) };
    } else return;
    this.schedule.changed(this.seen);
  }

  *predict(samples: Matrix): Work<Int32Array> {
    return (yield* assign(samples, this.model())).labels;
  }

  *encode(samples: Matrix): Work<Matrix> {
    const { features, coder } = this.codebook;
    return yield* encode(yield* prepareAll(features, samples), coder);
  }

  notes(): string[] {
    const decider = DECIDERS[this.options.start];
    const [asked, used] = [this.options.atoms, this.atoms.rows];
    const reason =
      used < asked ? "as there are too few samples for more" : "so that each cluster can have an atom";
    return [
      ...(used === asked ? [] : [`m is ${used} in place of ${asked}, ${reason}.`]),
      ...(decider ? [`The clusters come from ${decider}, not from the codes.`] : []),
      ...(this.vote && this.vote !== "agreed" ? [VOTE_NOTES[this.vote]] : []),
      ...this.stats.notes(),
    ];
  }

  model(): Model {
    const { features, coder } = this.codebook;
    return { features, coder, classifier: this.labelFit.classifier };
  }

  get atoms(): Matrix {
    return this.codebook.coder.atoms;
  }

  /** How the last label fit stood to the vote of the auto recipe. */
  get vote(): LabelFit["vote"] {
    return this.labelFit.vote;
  }

  /** Whether the labels are fitted to older samples too, as the recent ones lack some clusters. */
  get inTurn(): boolean {
    return this.labelFit.inTurn === true;
  }

  get spectrum(): Float64Array {
    return this.labelFit.spectrum;
  }

  get delta(): number {
    return this.options.delta === "auto" ? this.codebook.automaticDelta : this.options.delta;
  }

  get clusters(): number {
    return this.labelFit.classifier.numbers.length;
  }

  get stats(): CodingStatistics {
    return this.arrivals.statistics;
  }

  private state(codebook = this.codebook): StreamState {
    const { stores, options, voted, helper, seen } = this;
    return { stores, codebook, options, voted, helper, seen };
  }
}

function* firstCodebook(
  warmup: Matrix,
  options: EngineOptions,
  image?: Size,
): Work<{ codebook: Codebook; preprocessed: Matrix }> {
  requireEnoughSamples(warmup, options);
  const preprocessor = fitPreprocessor(warmup, options, image);
  const preprocessed = yield* preprocessAll(preprocessor, warmup);
  const features = { preprocessor, projection: yield* fitProjection(preprocessed, options) };
  const random = randomFor("dictionary", { options, seen: 0 });
  return { codebook: yield* fitCodebook(features, preprocessed, options, random), preprocessed };
}

function fitOnArrival({ inTurn }: EngineOptions): typeof fitInTurn {
  return inTurn ? fitInTurn : fitRecent;
}
