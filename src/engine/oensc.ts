import { quantile } from "../linalg/elementwise.ts";
import { pickRows, range, rowRange, stack, type Matrix } from "../linalg/matrix.ts";
import { dots } from "../linalg/product.ts";
import { Random } from "../linalg/random.ts";
import { nearestRows, normalizeRows } from "../linalg/rows.ts";
import type { Work } from "../linalg/work.ts";
import { matchNumbers } from "./assignment.ts";
import { supportPoints, TOUCH } from "./ccp.ts";
import type { Clusterer } from "./clusterer.ts";
import { factor, makeCoder, type Coder, type Dictionary } from "./coder.ts";
import type { Size } from "./declaration.ts";
import { InputError } from "./errors.ts";
import {
  describeAll,
  fitDescriber,
  fitProjection,
  prepare,
  prepareAll,
  projectAll,
  type FeatureMap,
} from "./features.ts";
import { fitClusters } from "./fit.ts";
import { halves, share, type Helper } from "./jobs.ts";
import type { Labeller } from "./labeller.ts";
import { Recent, Reservoir } from "./memory.ts";
import type { EngineOptions, LiveOptions, Variant } from "./options.ts";
import { encode, labelAll, type Assigned, type Model } from "./passes.ts";
import { joinRows } from "./rows.ts";
import { Tally } from "./tally.ts";
import { traceAdmm, type AdmmStep } from "./trace.ts";
import { Watch } from "./watch.ts";

export interface Setup {
  variant: Variant;
  image?: Size;
  helper?: Helper;
}

export interface DictionaryUpdate {
  /** The stream position it took effect at. */
  at: number;
  cause: "outliers" | "atoms" | "final";
  before: Matrix;
  after: Matrix;
  /** The features were fitted again, so `before` and `after` lie in different spaces. */
  newFeatures: boolean;
}

export interface Inspection extends Assigned {
  features: Matrix;
  codes: Matrix;
}

// Each purpose draws from its own random stream, so that none can shift another.
const DICTIONARY = 1;
const LABELS = 2;
const FINAL = 3;

/** Algorithms 3 and 4 of the paper, and OENSC-B: a dictionary of support points, kept over a stream. */
export class Oensc implements Clusterer {
  options: EngineOptions;
  readonly variant: Variant;
  /** Samples taken by `partialFit`. */
  seen = 0;
  updates = 0;
  /** Rises whenever the feature space changes. */
  featureVersion = 0;
  delta = 0;
  spectrum: Float64Array = new Float64Array(0);
  readonly stats = new Tally();
  lastArrival = { distances: new Float32Array(0), outlier: new Uint8Array(0) };
  onUpdate?: (update: DictionaryUpdate) => void;

  private features: FeatureMap;
  private dictionary!: Dictionary;
  private coder!: Coder;
  private labeller!: Labeller;
  private automaticDelta = 0;
  private outliers: Matrix[] = [];
  private featuresFittedAt: number;
  /** The position at which the dictionary last stood for all samples alike. */
  private settledAt: number;
  private readonly warmup: number;
  private readonly reservoir: Reservoir;
  private readonly recent: Recent;
  private readonly watch: Watch;
  private readonly helper?: Helper;

  private constructor(
    described: Matrix,
    features: FeatureMap,
    options: EngineOptions,
    { variant, helper }: Setup,
  ) {
    this.options = options;
    this.variant = variant;
    this.helper = helper;
    this.features = features;
    this.warmup = this.featuresFittedAt = this.settledAt = described.rows;
    const recent = Math.max(options.recent, 3 * this.wantedAtoms);
    this.reservoir = new Reservoir(
      Math.max(options.reservoir, 2 * this.wantedAtoms),
      described.cols,
      options.seed,
      options.forget && Math.max(options.forget, 2 * this.wantedAtoms),
    );
    this.recent = new Recent(recent, described.cols);
    this.watch = new Watch(options.period, 1 - options.deltaQuantile, recent, described.rows);
    this.reservoir.add(described);
    this.recent.add(described);
  }

  /** Fits the features, the dictionary and the first labels. `partialFit` then takes the stream from its start. */
  static *start(warmup: Matrix, options: EngineOptions, setup: Setup): Work<Oensc> {
    if (warmup.rows < (options.clusters === "auto" ? 1 : options.clusters)) {
      throw new InputError(
        `${warmup.rows} samples cannot form ${options.clusters} clusters. Ask for fewer clusters, or give more samples.`,
      );
    }
    const describer = fitDescriber(warmup, options, setup.image);
    const described = yield* describeAll(describer, warmup);
    const engine = new Oensc(
      described,
      { describer, projection: yield* fitProjection(described, options) },
      options,
      setup,
    );
    const pool = yield* engine.project(described);
    yield* engine.fitDictionary(pool);
    engine.fitDelta(pool);
    yield* engine.refit();
    return engine;
  }

  get atoms(): Matrix {
    return this.coder.atoms;
  }

  get clusters(): number {
    return this.labeller.numbers.length;
  }

  get pendingOutliers(): number {
    return this.watch.pending;
  }

  model(): Model {
    return { features: this.features, coder: this.coder, labeller: this.labeller };
  }

  *partialFit(samples: Matrix): Work<Int32Array> {
    const labels = new Int32Array(samples.rows);
    const arrival = { distances: new Float32Array(samples.rows), outlier: new Uint8Array(samples.rows) };
    for (let done = 0; done < samples.rows;) {
      if (this.seen >= this.watch.nextRefit) {
        yield* this.refit();
        this.watch.refitted(this.seen);
      }
      // Samples past an update are measured in vain, so a stretch ends near where the next one is due.
      const untilUpdate =
        this.variant === "oensc-s" ? Math.max(32, this.watch.samplesToGo()) : this.helper ? 2048 : 512;
      const stretch = rowRange(samples, done, done + Math.min(untilUpdate, this.watch.nextRefit - this.seen));
      done += yield* this.take(
        stretch,
        labels.subarray(done),
        arrival.distances.subarray(done),
        arrival.outlier.subarray(done),
      );
    }
    this.lastArrival = arrival;
    return labels;
  }

  /** Takes samples up to the first that calls for an update or a refit, and returns how many it took. */
  private *take(
    samples: Matrix,
    labels: Int32Array,
    distances: Float32Array,
    outlier: Uint8Array,
  ): Work<number> {
    const { helper, watch } = this;
    const measured = joinRows(
      yield* share(
        helper,
        "measure",
        halves(helper, samples).map((half) => [half, this.features, this.atoms]),
      ),
    );
    let [count, update] = [0, false];
    let far: number[] = [];
    while (count < samples.rows && !update && this.seen + count < watch.nextRefit) {
      distances[count] = measured.distances[count];
      outlier[count] = Number(distances[count] >= this.delta);
      if (!outlier[count++]) continue;
      this.stats.outliers++;
      far.push(count - 1);
      if (++watch.pending < this.options.period) continue;
      const burst = watch.restart(this.seen + count);
      update = this.variant === "oensc-s" || (this.variant === "oensc-b" && burst);
      if (!update) [far, this.outliers] = [[], []];
    }
    if (this.variant !== "oensc" && far.length) this.outliers.push(pickRows(measured.described, far));

    // As in Algorithm 3, the sample that completes the count is coded with the new dictionary.
    const ordinary = update ? count - 1 : count;
    labels.set(
      yield* this.codeAndLabel(measured.projected ?? measured.described, measured.products, ordinary),
    );
    this.remember(rowRange(measured.described, 0, ordinary), labels);
    if (!update) return count;
    const last = rowRange(measured.described, ordinary, count);
    yield* this.update();
    const features = yield* this.project(last);
    labels.set(yield* this.codeAndLabel(features, dots(features, this.atoms), 1), ordinary);
    this.remember(last, labels.subarray(ordinary));
    return count;
  }

  private *codeAndLabel(features: Matrix, products: Matrix, count: number): Work<Int32Array> {
    const { helper, coder, labeller } = this;
    const [left, right] = [features, products].map((whole) => halves(helper, rowRange(whole, 0, count)));
    const arrived = joinRows(
      yield* share(
        helper,
        "arrive",
        left.map((half, i) => [half, right[i], coder, labeller]),
      ),
    );
    this.stats.add(arrived, coder.rule.tolerance);
    return arrived.labels;
  }

  /** Counts samples as seen, and keeps those that the warm-up has not already brought. */
  private remember(described: Matrix, labels: Int32Array): void {
    const known = Math.min(described.rows, Math.max(0, this.warmup - this.seen));
    this.reservoir.add(rowRange(described, known));
    this.recent.addLabelled(rowRange(described, known), labels.subarray(known, described.rows));
    this.seen += described.rows;
  }

  private *update(): Work<void> {
    const outliers = stack(this.outliers);
    this.outliers = [];
    this.updates++;
    if (this.variant === "oensc-s") {
      const before = this.atoms;
      yield* this.fitDictionary(stack([before, yield* this.project(outliers)]), before.rows);
      this.onUpdate?.({ at: this.seen, cause: "outliers", before, after: this.atoms, newFeatures: false });
      return;
    }
    const m = this.wantedAtoms;
    const past = this.reservoir.draw(7 * m, new Random(this.options.seed, FINAL, this.seen));
    const newFeatures = this.seen - this.featuresFittedAt >= this.options.recent / 2;
    const fitted = yield* this.renew(
      stack([past, this.recent.last(3 * m), outliers]),
      "outliers",
      newFeatures,
    );
    this.watch.surprise(this.seen);
    if (!fitted) return;
    // The last fit cannot label samples in a new feature space.
    yield* this.refit();
    this.watch.refitted(this.seen);
  }

  /** A new dictionary and δ from described samples, and new features if asked. Returns whether they changed. */
  private *renew(
    described: Matrix,
    cause: DictionaryUpdate["cause"],
    withFeatures: boolean,
    poolSize = described.rows,
  ): Work<boolean> {
    const before = this.atoms;
    const newFeatures = withFeatures && this.options.components > 0;
    if (newFeatures) {
      this.features = { ...this.features, projection: yield* fitProjection(described, this.options) };
      this.featuresFittedAt = this.seen;
      this.featureVersion++;
    }
    const pool = yield* this.project(rowRange(described, 0, poolSize));
    yield* this.fitDictionary(pool);
    this.fitDelta(pool);
    this.onUpdate?.({ at: this.seen, cause, before, after: this.atoms, newFeatures });
    return newFeatures;
  }

  private get wantedAtoms(): number {
    return Math.max(this.options.atoms, this.options.clusters === "auto" ? 1 : this.options.clusters);
  }

  /** With an atom for every sample, each would be coded by its own and linked to nothing: half is the most. */
  private *fitDictionary(
    pool: Matrix,
    most = Math.max(pool.rows >> 1, this.options.clusters === "auto" ? 1 : this.options.clusters),
  ): Work<void> {
    const random = new Random(this.options.seed, DICTIONARY, this.seen);
    this.dictionary = yield* factor(
      normalizeRows(yield* supportPoints(pool, Math.min(this.wantedAtoms, most), random)),
    );
    this.coder = makeCoder(this.dictionary, this.options);
  }

  private fitDelta(pool: Matrix): void {
    this.automaticDelta = Math.max(
      TOUCH,
      quantile(nearestRows(pool, this.atoms).distance, this.options.deltaQuantile),
    );
    this.applyDelta();
  }

  private applyDelta(): void {
    this.delta = this.options.delta === "auto" ? this.automaticDelta : this.options.delta;
  }

  private project(described: Matrix): Work<Matrix> {
    return projectAll(this.features.projection, described);
  }

  /** Fits the labels on arrival to the recent samples. */
  private *refit(): Work<void> {
    const random = new Random(this.options.seed, LABELS, this.seen);
    const fit = yield* fitClusters(
      yield* this.project(this.recent.rows),
      this.coder,
      this.options,
      random,
      this.helper,
    );
    const numbers = matchNumbers(fit.labels, this.recent.labels, fit.clusters);
    this.recent.labels.set(fit.labels.map((cluster) => numbers[cluster]));
    this.labeller = { rule: fit.rule, numbers };
    this.spectrum = fit.spectrum;
  }

  *finish(): Work<void> {
    const { options } = this;
    const random = new Random(options.seed, FINAL, -1);
    const kept = this.reservoir.draw(Infinity, random);
    // OENSC-B's dictionary leans toward the latest samples; the final one stands for all that the reservoir holds.
    if (
      this.variant === "oensc-b" &&
      this.seen > this.settledAt &&
      (this.updates > 0 || options.components > 0)
    ) {
      yield* this.renew(
        rowRange(kept, 0, Math.max(this.warmup, FINAL_FEATURE_SAMPLES)),
        "final",
        true,
        warmupSize(options),
      );
      this.settledAt = this.seen;
    }
    const fit = yield* fitClusters(yield* this.project(kept), this.coder, options, random, this.helper);
    const unnumbered = { rule: fit.rule, numbers: range(0, fit.clusters) };
    const labels = yield* labelAll(yield* this.project(this.recent.rows), unnumbered);
    this.labeller = { rule: fit.rule, numbers: matchNumbers(labels, this.recent.labels, fit.clusters) };
    this.spectrum = fit.spectrum;
  }

  /** λ1, λ2 and δ act at once; a new m fits the dictionary again from the reservoir. */
  *change(values: LiveOptions): Work<void> {
    const { atoms, lambda1, lambda2 } = this.options;
    const options = (this.options = { ...this.options, ...values });
    this.applyDelta();
    if (options.atoms !== atoms) {
      yield* this.renew(
        this.reservoir.draw(warmupSize(options), new Random(options.seed, FINAL, this.seen)),
        "atoms",
        false,
      );
    } else if (options.lambda1 !== lambda1 || options.lambda2 !== lambda2) {
      this.coder = makeCoder(this.dictionary, options);
    } else return;
    this.watch.surprise(this.seen);
  }

  /** Labels with the last fit, and distances to the nearest atom. */
  *assign(samples: Matrix): Work<Assigned> {
    return joinRows(
      yield* share(
        this.helper,
        "assign",
        halves(this.helper, samples).map((half) => [half, this.model()]),
      ),
    );
  }

  *predict(samples: Matrix): Work<Int32Array> {
    return (yield* this.assign(samples)).labels;
  }

  prepare(samples: Matrix): Matrix {
    return prepare(this.features, samples);
  }

  *encode(samples: Matrix): Work<Matrix> {
    return yield* encode(yield* prepareAll(this.features, samples), this.coder);
  }

  /** All that the figures show of some samples. It changes nothing. */
  *inspect(samples: Matrix): Work<Inspection> {
    const { features: map, coder, labeller } = this.model();
    const features = yield* prepareAll(map, samples);
    const codes = yield* encode(features, coder);
    return {
      features,
      codes,
      labels: yield* labelAll(features, labeller),
      distances: nearestRows(features, coder.atoms).distance,
    };
  }

  atomLabels(): Work<Int32Array> {
    return labelAll(this.atoms, this.labeller);
  }

  /** ADMM's iterations on one sample as read. */
  trace(sample: Matrix): AdmmStep[] {
    return traceAdmm(this.coder, this.prepare(sample));
  }

  notes(): string[] {
    const [asked, used] = [this.options.atoms, this.atoms.rows];
    const reason =
      used < asked ? "as there are too few samples for more" : "so that each cluster can have an atom";
    return [
      ...(used === asked ? [] : [`m is ${used} in place of ${asked}, ${reason}.`]),
      ...this.stats.notes(),
    ];
  }
}

const FINAL_FEATURE_SAMPLES = 6000;

/** How many samples `Oensc.start` should be given, where the stream has that many. */
export function warmupSize({ warmup, atoms, clusters }: EngineOptions): number {
  return Math.max(warmup, 2 * atoms, clusters === "auto" ? 0 : 2 * clusters);
}
