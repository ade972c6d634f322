import type { Decision } from "../engine/auto/choose-settings.ts";
import { valuesIn } from "../engine/declaration.ts";
import { wantedAtoms, warmupSize } from "../engine/dictionary/codebook.ts";
import { prepareAll } from "../engine/features/feature-map.ts";
import { isLikeVoted } from "../engine/labels/voted-clusters.ts";
import type { Engine } from "../engine/oensc.ts";
import { ENGINE_OPTIONS, type EngineOptions } from "../engine/options.ts";
import type { Helper } from "../engine/parallel/jobs.ts";
import { comeTogether } from "../engine/stream/arrivals-in-turn.ts";
import { SampleStores } from "../engine/stream/sample-stores.ts";
import { pickRows, rowRange, stack, type Matrix } from "../linalg/matrix.ts";
import { Random } from "../linalg/random.ts";
import type { Work } from "../linalg/work.ts";
import type { Overrides, Settings } from "./settings.ts";
import { chooseOnSamples, type Described } from "./warmup.ts";

/** Checks lie at least so many samples apart, and this share of the stream so far, so that their cost fades. */
const SPACING = { samples: 250, share: 1 / 8 };
/** How many samples stand for what the last choice knew. */
const KNOWN = 600;
/** The recent samples' share of a draw from the whole stream. It lets a cluster count before it is common. */
const RECENT_SHARE = 0.25;
const PURPOSE = 7;

/**
 * Lets the auto recipe choose again when the stream has outgrown its choice. New settings mean new features, so it
 * keeps the samples as they came, in stores like the engine's.
 */
export class Chooser {
  /** The stream position of the next check. */
  due: number;
  /** The position of the last choice, or 0 for the warm-up's. */
  chosenAt = 0;
  private readonly stores: SampleStores;
  private known: Matrix;
  /** It then waits for more of what is new before it chooses. */
  private outgrown = false;

  /** `base` holds the settings from before the choice, but for those on how samples are read. */
  constructor(
    private base: Settings,
    private fixed: Overrides,
    private readonly described: Described,
    warmup: Matrix,
    options: EngineOptions,
  ) {
    this.stores = new SampleStores(options, wantedAtoms(options), warmup);
    this.known = this.draw(KNOWN, warmup.rows);
    this.due = warmup.rows + SPACING.samples;
  }

  /** For a warm-up that has clusters. If it holds them together, new ones will not come in turn, but replace them. */
  *examine(warmup: Matrix, engine: Engine): Work<void> {
    if (engine.options.clusters === "auto") return;
    const features = yield* prepareAll(engine.codebook.features, warmup);
    const together = yield* comeTogether(features, engine.model().classifier, engine.options);
    this.base = { ...this.base, inTurn: !together };
  }

  /** Takes the samples from position `at` on. They must end at `due` or before it. */
  remember(samples: Matrix, labels: Int32Array, at: number): void {
    this.stores.add(samples, labels, at);
  }

  /** What the user sets along the way holds for later choices. Another count calls for one. */
  fix(values: Overrides, at: number): void {
    this.fixed = { ...this.fixed, ...values };
    if (values.clusters === undefined) return;
    this.base = { ...this.base, inTurn: true };
    if (!this.outgrown) this.waitForMore(at);
  }

  /** At `due`, and at the `end` of the stream. Returns the new choice, if it has made one and the engine has taken it. */
  *check(
    engine: Engine,
    helper?: Helper,
    end = false,
  ): Work<(Decision & { settings: Settings }) | undefined> {
    const at = engine.seen;
    if (!this.outgrown) {
      this.due = at + Math.max(SPACING.samples, Math.ceil(SPACING.share * at));
      if (at <= this.chosenAt || (yield* this.stillFits(engine))) return undefined;
      engine.options = { ...engine.options, inTurn: this.inTurn };
      this.waitForMore(at);
      if (!end) return undefined;
    }
    const settings = { ...this.base, ...this.fixed };
    // The choice is made on the samples that the labels are fitted to.
    const samples =
      end || (engine.inTurn && this.inTurn) || settings.clusters === "auto"
        ? this.draw(warmupSize(settings), at)
        : this.stores.recent.rows;
    const decision = yield* chooseOnSamples(samples, this.described, engine.input, settings, this.fixed, {
      helper,
    });
    yield* engine.startOver(samples, this.stores, valuesIn(ENGINE_OPTIONS, settings), decision.vote);
    [this.known, this.outgrown] = [this.draw(KNOWN, at), false];
    [this.chosenAt, this.due] = [at, at + Math.max(SPACING.samples, Math.ceil(SPACING.share * at))];
    return { ...decision, settings };
  }

  private get inTurn(): boolean {
    return this.fixed.inTurn ?? this.base.inTurn;
  }

  private *stillFits({ codebook: { features }, seen }: Engine): Work<boolean> {
    const recent = yield* prepareAll(features, this.stores.recent.last(KNOWN));
    return yield* isLikeVoted(
      recent,
      { samples: yield* prepareAll(features, this.known) },
      this.random(seen),
    );
  }

  private waitForMore(at: number): void {
    this.outgrown = true;
    // A choice among old and new clusters would leave some of the new ones without a number.
    const share = this.inTurn ? 0.5 : 1;
    this.due = at + Math.max(SPACING.samples, Math.ceil(share * this.stores.recent.rows.rows));
  }

  /** From the whole stream, leaning toward its latest samples. No sample is drawn twice. */
  private draw(count: number, at: number): Matrix {
    const random = this.random(at);
    const { rows, recentSlots } = this.stores.history(count, random);
    const older = recentSlots.filter((slot) => slot < 0).length;
    const recent = rows.rows - older;
    const share = RECENT_SHARE + ((1 - RECENT_SHARE) * recent) / Math.max(at, recent);
    const taken = Math.max(Math.round(share * count), count - older);
    return stack([
      pickRows(rows, random.choose(older, Math.max(0, count - Math.min(taken, recent)))),
      pickRows(rowRange(rows, older), random.choose(recent, taken)),
    ]);
  }

  private random(at: number): Random {
    return new Random(this.base.seed, PURPOSE, at);
  }
}
