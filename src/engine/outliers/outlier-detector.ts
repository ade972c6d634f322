import { clamp } from "../../linalg/elementwise.ts";
import { pickRows, rowRange, type Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import { Random } from "../../linalg/random.ts";
import type { Work } from "../../linalg/work.ts";
import { inputWidth, type InputMap } from "../features/input.ts";
import { LabelledReservoir } from "../stream/labelled-reservoir.ts";
import { findOutliers, type Outliers } from "./find-outliers.ts";
import { fitScorer, type Scorer } from "./scorer.ts";
import { outlierThreshold } from "./threshold.ts";

/** What samples got on arrival. The threshold changes with each fit, so each sample has its own. */
export interface ArrivalOutliers extends Omit<Outliers, "threshold"> {
  thresholds: Float32Array;
}

/** The mean age, in samples, of what counts as ordinary. */
const MEMORY = 10_000;
/** In samples: how often a new fit is considered, and the longest that one lasts. */
const INTERVAL = { shortest: 500, longest: 20_000 };
/** When this share of the latest samples lies in the top hundredth, the stream itself has changed. */
const CHANGED = 0.25;
const PURPOSE = 5;

/** Keeps a scorer up to date along a stream. It takes the clusters as given, and never changes them. */
export class OutlierDetector {
  /** How many samples a scorer is made from. */
  readonly capacity: number;
  private readonly held: LabelledReservoir;
  private fitted?: { scorer: Scorer; at: number };
  private arrived = 0;
  private changedAt = 0;
  /** Samples in the top hundredth, since a fit was last considered. */
  private high = 0;

  /** A `saved` scorer serves until there are as many samples as it had for its thresholds. */
  constructor(
    private readonly seed: number,
    private readonly input: InputMap,
    private readonly pictures: boolean,
    saved?: Scorer,
  ) {
    this.capacity = clamp(Math.floor(3e6 / inputWidth(input)), 1000, 6000);
    this.held = new LabelledReservoir(this.capacity, seed, { forget: MEMORY, purpose: PURPOSE });
    this.fitted = saved && { scorer: saved, at: 2 * saved.calibration.length };
  }

  /** Takes samples as examples of the stream, without scoring them. That costs almost nothing. */
  remember(samples: Matrix, labels: Int32Array): void {
    this.held.addLabelled(samples, labels);
  }

  /** Whether there is anything to score by. */
  get ready(): boolean {
    return this.fitted !== undefined || this.held.seen > 0;
  }

  /** For a caller that only remembers: the scorer, fitted anew if it is behind. Unless told to `keep` it, nothing changes. */
  *scorer(keep = true): Work<Scorer> {
    const { fitted, held } = this;
    if (fitted && held.seen - fitted.at < Math.min(2 * INTERVAL.shortest, fitted.at / 4))
      return fitted.scorer;
    const renewed = yield* this.fit();
    if (keep) this.fitted = renewed;
    return renewed.scorer;
  }

  /** The scorer that `arrive` will use next, and for how many samples at least. */
  *inForce(): Work<{ scorer: Scorer; samples: number }> {
    const { scorer } = (this.fitted ??= yield* this.fit());
    return { scorer, samples: INTERVAL.shortest - (this.arrived % INTERVAL.shortest) };
  }

  /**
   * Scores the stream's next samples by those before them, and then remembers them. The stream begins with the
   * warm-up, which has been remembered already. The result does not depend on how the stream is cut.
   */
  *arrive(samples: Matrix, labels: Int32Array, falseAlarms: number): Work<ArrivalOutliers> {
    const [scores, thresholds] = [new Float32Array(samples.rows), new Float32Array(samples.rows)];
    const flagged: Outliers["flagged"] = new Map();
    for (let from = 0, to; from < samples.rows; from = to) {
      const { scorer, samples: lasting } = yield* this.inForce();
      to = Math.min(samples.rows, from + lasting);
      const found = yield* findOutliers(scorer, rowRange(samples, from, to), falseAlarms, this.input);
      scores.set(found.scores, from);
      thresholds.fill(found.threshold, from, to);
      for (const [i, columns] of found.flagged) flagged.set(from + i, columns);

      const top = outlierThreshold(scorer.calibration, 0.01);
      this.high += found.scores.filter((score) => score > top).length;
      const fresh = Math.min(to, from + this.held.seen - this.arrived);
      this.remember(rowRange(samples, fresh, to), labels.subarray(fresh, to));
      this.arrived += to - from;
      if (this.arrived % INTERVAL.shortest === 0) yield* this.considerFit(this.fitted!.at);
    }
    return { scores, thresholds, flagged };
  }

  /** Soon after a change, then less and less often. */
  private *considerFit(lastFit: number): Work<void> {
    if (this.high > CHANGED * INTERVAL.shortest) this.changedAt = this.arrived;
    this.high = 0;
    if (this.arrived - lastFit >= clamp(lastFit - this.changedAt, 1, INTERVAL.longest))
      this.fitted = yield* this.fit();
  }

  private *fit(): Work<{ scorer: Scorer; at: number }> {
    const { rows, labels, seen } = this.held;
    const random = new Random(this.seed, PURPOSE, seen);
    const order = random.choose(rows.rows);
    const shuffled = pickRows(rows, order);
    const clusters = order.map((slot) => labels[slot]);
    const scorer = yield* fitScorer(shuffled, clusters, this.pictures, random);
    release(shuffled);
    return { scorer, at: seen };
  }
}
