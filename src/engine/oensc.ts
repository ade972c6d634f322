import { pickRows, rowRange, stack, type Matrix } from "../linalg/matrix.ts";
import { lasting } from "../linalg/operands.ts";
import { release } from "../linalg/pool.ts";
import { dots } from "../linalg/product.ts";
import { Random } from "../linalg/random.ts";
import type { Work } from "../linalg/work.ts";
import type { Clusterer } from "./clusterer.ts";
import {
  absorbOutliers,
  fitCodebook,
  requireEnoughSamples,
  wantedAtoms,
  warmupSize,
  type Codebook,
} from "./codebook.ts";
import { makeCoder } from "./coder.ts";
import { CodingQueue } from "./coding-queue.ts";
import type { Size } from "./declaration.ts";
import { describeAll, fitDescriber } from "./describer.ts";
import { fitProjection, prepareAll, project, type Projection } from "./features.ts";
import { measureShared, STRETCH, type Helper } from "./jobs.ts";
import type { Labeller } from "./labeller.ts";
import { fitRecent, fitReservoir, type Labelling, type Occasion } from "./labelling.ts";
import type { Ledger } from "./ledger.ts";
import { Memory } from "./memory.ts";
import type { EngineOptions, LiveOptions, Variant } from "./options.ts";
import { assign, encode, type Assigned, type Model } from "./passes.ts";
import type { Tally } from "./tally.ts";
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
  atoms: Matrix;
}

// Each purpose draws from its own random stream at each position, so that none can shift another.
const PURPOSES = { dictionary: 1, labels: 2, pool: 3, final: 4 };
/** The most samples that the final principal components are fitted on. */
const FINAL_FEATURE_SAMPLES = 5000;

/** Algorithms 3 and 4 of the paper, and OENSC-B: a dictionary of support points, kept over a stream. */
export class Oensc implements Clusterer {
  options: EngineOptions;
  readonly variant: Variant;
  /** Samples taken by `partialFit`. */
  seen = 0;
  updates = 0;

  lastArrival = { distances: new Float32Array(0), outlier: new Uint8Array(0) };
  onUpdate?: (update: DictionaryUpdate) => void;

  /** Given by whoever knows the stream's length, and dropped once it is of no use. */
  ledger?: Ledger;

  codebook: Codebook;
  private labelling!: Labelling;
  private readonly outliers: Matrix[] = [];
  private featuresFittedAt: number;
  /** The position at which the dictionary last stood for all samples alike. */
  private settledAt: number;
  private readonly memory: Memory;
  private readonly coding: CodingQueue;
  private readonly watch: Watch;
  private readonly helper?: Helper;

  private constructor(
    codebook: Codebook,
    options: EngineOptions,
    { variant, helper }: Setup,
    warmup?: Matrix,
  ) {
    this.codebook = codebook;
    this.options = options;
    this.variant = variant;
    this.helper = helper;
    this.coding = new CodingQueue(helper);
    this.featuresFittedAt = this.settledAt = warmup?.rows ?? 0;
    this.memory = new Memory(options, wantedAtoms(options), warmup);
    this.watch = new Watch(variant, options, this.settledAt, warmup ? 0 : warmupSize(options));
  }

  /** Fits the features, the dictionary and the first labels. `partialFit` then takes the stream from its start. */
  static *start(warmup: Matrix, options: EngineOptions, setup: Setup): Work<Oensc> {
    requireEnoughSamples(warmup, options);
    const describer = fitDescriber(warmup, options, setup.image);
    const described = yield* describeAll(describer, warmup);
    const features = { describer, projection: yield* fitProjection(described, options) };
    const codebook = yield* fitCodebook(
      features,
      described,
      options,
      new Random(options.seed, PURPOSES.dictionary),
    );
    const engine = new Oensc(codebook, options, setup, described);
    engine.labelling = yield* fitRecent(engine.occasion(codebook));
    return engine;
  }

  /** Goes on from a saved model. It remembers no samples, so it refits nothing until it has seen a warm-up's worth. */
  static resume(codebook: Codebook, labeller: Labeller, options: EngineOptions, setup: Setup): Oensc {
    const engine = new Oensc(codebook, options, setup);
    engine.labelling = { labeller, spectrum: new Float64Array(0) };
    engine.settledAt = warmupSize(options);
    return engine;
  }

  get atoms(): Matrix {
    return this.codebook.coder.atoms;
  }

  get spectrum(): Float64Array {
    return this.labelling.spectrum;
  }

  get delta(): number {
    return this.options.delta === "auto" ? this.codebook.automaticDelta : this.options.delta;
  }

  get clusters(): number {
    return this.labelling.labeller.numbers.length;
  }

  get stats(): Tally {
    return this.coding.totals;
  }

  get pendingOutliers(): number {
    return this.watch.pending;
  }

  /** Whether a second thread takes half of each block, which must then be large. Only dear features repay the sending. */
  get halvesBlocks(): boolean {
    return (
      this.helper !== undefined &&
      !this.coding.defers(this.labelling.labeller) &&
      this.codebook.features.describer.cells > 0
    );
  }

  model(): Model {
    return {
      features: this.codebook.features,
      coder: this.codebook.coder,
      labeller: this.labelling.labeller,
    };
  }

  *partialFit(samples: Matrix): Work<Int32Array> {
    const { watch } = this;
    const labels = new Int32Array(samples.rows);
    const arrival = { distances: new Float32Array(samples.rows), outlier: new Uint8Array(samples.rows) };
    for (let done = 0; done < samples.rows;) {
      if (this.seen >= watch.nextRefit) yield* this.refit();
      const helper = this.halvesBlocks ? this.helper : undefined;
      const stretch = rowRange(samples, done, done + watch.stretch(this.seen, helper ? STRETCH : 512));
      const { described, projected, products, distances } = yield* measureShared(
        helper,
        stretch,
        this.codebook.features,
        this.atoms,
      );
      const { count, update, outliers, restarted } = watch.scan(this.seen, distances, this.delta);
      for (let i = 0; i < count; i++) {
        arrival.distances[done + i] = distances[i];
        this.stats.outliers += arrival.outlier[done + i] = Number(distances[i] >= this.delta);
      }
      if (restarted) this.dropOutliers();
      if (this.variant !== "oensc" && outliers.length) this.outliers.push(pickRows(described, outliers));

      // As in Algorithm 3, the sample that completes the count is coded with the new dictionary.
      const before = update ? count - 1 : count;
      const ordinary = [described, projected ?? described, products].map((whole) =>
        rowRange(whole, 0, before),
      );
      labels.set(
        yield* this.arrive(ordinary[0], ordinary[1], ordinary[2], distances.subarray(0, before)),
        done,
      );
      if (update) {
        yield* this.update();
        const last = rowRange(described, before, count);
        const features = project(this.codebook.features.projection, last);
        const fresh = dots(features, lasting(this.atoms));
        labels.set(
          yield* this.arrive(last, features, fresh, distances.subarray(before, count)),
          done + before,
        );
      }
      release(described, projected, products);
      done += count;
    }
    this.lastArrival = arrival;
    return labels;
  }

  /** Codes, labels and remembers samples. */
  private *arrive(
    described: Matrix,
    features: Matrix,
    products: Matrix,
    distances: Float32Array,
  ): Work<Int32Array> {
    const { coder } = this.codebook;
    const { labels, weights } = yield* this.coding.take(features, products, coder, this.labelling.labeller);
    if (!weights || !this.ledger?.add(coder, weights, distances)) this.ledger = undefined;
    release(weights);
    this.memory.add(described, labels, this.seen);
    this.seen += described.rows;
    return labels;
  }

  private dropOutliers(): void {
    for (const some of this.outliers.splice(0)) release(some);
  }

  private *update(): Work<void> {
    const { options, memory } = this;
    const outliers = stack(this.outliers);
    this.dropOutliers();
    this.updates++;
    if (this.variant === "oensc-s") {
      this.adopt(
        yield* absorbOutliers(this.codebook, outliers, options, this.random("dictionary")),
        "outliers",
      );
      return release(outliers);
    }
    const m = wantedAtoms(options);
    const pool = stack([
      memory.reservoir.draw(7 * m, this.random("pool")),
      memory.recent.last(3 * m),
      outliers,
    ]);
    const newFeatures = options.components > 0 && this.seen - this.featuresFittedAt >= options.recent;
    const codebook = yield* this.renewed(pool, newFeatures ? yield* fitProjection(pool, options) : undefined);
    this.watch.surprise(this.seen);
    // The last fit cannot label samples in a new feature space.
    if (newFeatures) yield* this.refit(codebook);
    this.adopt(codebook, "outliers");
  }

  /** A codebook from described samples, in a new feature space if a projection is given. */
  private *renewed(pool: Matrix, projection?: Projection): Work<Codebook> {
    const features = projection ? { ...this.codebook.features, projection } : this.codebook.features;
    return yield* fitCodebook(features, pool, this.options, this.random("dictionary"));
  }

  private adopt(codebook: Codebook, cause: DictionaryUpdate["cause"]): void {
    if (codebook.features !== this.codebook.features) this.featuresFittedAt = this.seen;
    this.codebook = codebook;
    this.watch.dictionaryChanged();
    this.onUpdate?.({ at: this.seen, cause, atoms: this.atoms });
  }

  private *refit(codebook = this.codebook): Work<void> {
    this.labelling = yield* fitRecent(this.occasion(codebook), this.labelling, this.watch.calm);
    this.watch.refitted(this.seen);
  }

  *finish(): Work<void> {
    const resumedOnTooFew = this.spectrum.length === 0 && this.seen < warmupSize(this.options);
    if (!resumedOnTooFew) {
      const settled = yield* this.settled();
      this.labelling = yield* fitReservoir(this.occasion(settled ?? this.codebook));
      if (settled) {
        this.settledAt = this.seen;
        this.adopt(settled, "final");
      }
    }
    yield* this.coding.drain();
  }

  /** OENSC-B's dictionary leans toward the latest samples; its final one stands for all that the reservoir holds. */
  private *settled(): Work<Codebook | undefined> {
    const { options } = this;
    const leans = this.seen > this.settledAt && (this.updates > 0 || options.components > 0);
    if (this.variant !== "oensc-b" || !leans) return undefined;
    const random = this.random("final");
    const { reservoir } = this.memory;
    const chosen =
      options.components > 0 ? random.choose(reservoir.rows.rows, FINAL_FEATURE_SAMPLES) : undefined;
    const projection = yield* fitProjection(reservoir.rows, options, chosen);
    return yield* this.renewed(reservoir.draw(warmupSize(options), random), projection);
  }

  /** λ1, λ2 and δ act at once; a new m fits the dictionary again from the reservoir. */
  *change(values: LiveOptions): Work<void> {
    const { atoms, lambda1, lambda2 } = this.options;
    const options = (this.options = { ...this.options, ...values });
    if (options.atoms !== atoms) {
      this.adopt(
        yield* this.renewed(this.memory.reservoir.draw(warmupSize(options), this.random("pool"))),
        "atoms",
      );
    } else if (options.lambda1 !== lambda1 || options.lambda2 !== lambda2) {
      this.codebook = { ...this.codebook, coder: makeCoder(this.codebook.dictionary, options) };
    } else return;
    this.watch.surprise(this.seen);
  }

  /** Labels with the last fit, and distances to the nearest atom. */
  assign(samples: Matrix): Work<Assigned> {
    return assign(samples, this.model());
  }

  *predict(samples: Matrix): Work<Int32Array> {
    return (yield* this.assign(samples)).labels;
  }

  *encode(samples: Matrix): Work<Matrix> {
    const { features, coder } = this.codebook;
    return yield* encode(yield* prepareAll(features, samples), coder);
  }

  notes(): string[] {
    const [asked, used] = [this.options.atoms, this.atoms.rows];
    const reason =
      used < asked ? "as there are too few samples for more" : "so that each cluster can have an atom";
    return [
      ...(used === asked ? [] : [`m is ${used} in place of ${asked}, ${reason}.`]),
      ...(this.options.start === "kmeans" ? ["The clusters come from k-means, not from the codes."] : []),
      ...this.stats.notes(),
    ];
  }

  private occasion(codebook: Codebook): Occasion {
    const { memory, options, helper } = this;
    return { memory, codebook, options, helper, random: this.random("labels") };
  }

  private random(purpose: keyof typeof PURPOSES): Random {
    return new Random(this.options.seed, PURPOSES[purpose], this.seen);
  }
}
