import { mean } from "../../linalg/elementwise.ts";
import { wantedAtoms } from "../dictionary/codebook.ts";
import type { EngineOptions, Variant } from "../options.ts";
import { RefitSchedule } from "./refit-schedule.ts";

/** Distant samples count as a burst when they come this many times faster than expected. */
const BURST = 1.4;
/** How many counts without a burst tell a dictionary's normal rate of distant samples: the fewest, and the most used. */
const NORMAL_COUNTS = { fewest: 3, most: 10 };

/** A saved model is plainly out of date when at least this share of the new samples are distant. */
const OUT_OF_DATE = 0.7;

/** The fewest new samples on which a saved model that is out of date is fitted again. */
export function fewestToRefit(options: EngineOptions): number {
  return Math.max(200, 2 * wantedAtoms(options), options.clusters === "auto" ? 0 : 20 * options.clusters);
}

export interface Scan {
  /** How many samples were taken. */
  count: number;
  /** The last of them calls for a dictionary update. */
  update: boolean;
  /** The distant samples among them that belong to the current count. */
  distant: number[];
  /** A count was completed without an update, so the distant samples from before are void. */
  restarted: boolean;
}

/** When to update the dictionary: Algorithm 4's count of distant samples up to mm, and OENSC-B's test for a burst. */
export class ChangeDetector {
  /** Distant samples in all. */
  total = 0;
  /** The paper's `count`. */
  pending = 0;
  /** Whether a saved model has been found out of date. */
  changed = false;
  /** The position at which this count began. */
  private since = 0;
  /** The running mean of the samples that mm distant samples took to gather. */
  private usualSpan: number;
  /** The samples that the first counts without a burst took, under this dictionary. */
  private normalSpans: number[] = [];
  private readonly period: number;
  private readonly nominalSpan: number;
  private readonly earliest: number;

  /** OENSC-B updates nothing before `quietUntil`, unless nearly every sample is distant. */
  constructor(
    private readonly variant: Variant,
    options: EngineOptions,
    private readonly schedule: RefitSchedule,
    private readonly warmup: number,
    private quietUntil = 0,
  ) {
    const { period, deltaQuantile } = options;
    this.earliest = fewestToRefit(options);
    this.period = period;
    this.usualSpan = this.nominalSpan = period / (1 - deltaQuantile);
  }

  /** How many samples to measure next. Those past an update are measured in vain, so it ends near the next one. */
  lookahead(at: number): number {
    const untilUpdate = Math.ceil((this.usualSpan * (this.period - this.pending)) / this.period);
    return Math.min(
      this.schedule.next - at,
      this.variant === "oensc-s" ? 64 * Math.ceil(untilUpdate / 64) : Infinity,
    );
  }

  /** Takes the samples from position `at` on, up to the first that calls for an update or a label fit. */
  scan(at: number, distances: Float32Array, delta: number): Scan {
    const scan: Scan = { count: 0, update: false, distant: [], restarted: false };
    while (scan.count < distances.length && !scan.update && at + scan.count < this.schedule.next) {
      // Algorithm 4: a sample with minₗ ‖z − dₗ‖ ≥ δ is distant, and every mm-th completes a count.
      if (distances[scan.count++] < delta) continue;
      scan.distant.push(scan.count - 1);
      this.total++;
      if (++this.pending < this.period) continue;
      const burst = this.completeCount(at + scan.count);
      scan.update = this.variant === "oensc-s" || (this.variant === "oensc-b" && burst);
      if (!scan.update) [scan.distant, scan.restarted] = [[], true];
    }
    return scan;
  }

  /** Ends a saved model's quiet at this position. */
  wake(at: number): void {
    this.changed = true;
    this.quietUntil = Math.min(this.quietUntil, at - 1);
    this.schedule.wake(at);
  }

  /** Forgets the count so far, as when the features are new. */
  restart(at: number): void {
    [this.since, this.pending, this.usualSpan] = [at, 0, this.nominalSpan];
  }

  dictionaryChanged(): void {
    this.normalSpans = [];
  }

  /** Returns whether the distant samples came in a burst. */
  private completeCount(at: number): boolean {
    const span = at - this.since;
    if (this.quietUntil > 0 && !this.changed && at >= this.earliest && OUT_OF_DATE * span <= this.period)
      this.wake(at);
    if (BURST * span < this.usualSpan) this.schedule.changed(at);
    this.usualSpan += (span - this.usualSpan) / 4;
    const burst = BURST * span < this.expectedSpan && at > this.quietUntil;
    if (!burst && this.since >= this.warmup && this.normalSpans.length < NORMAL_COUNTS.most)
      this.normalSpans.push(span);
    [this.since, this.pending] = [at, 0];
    return burst;
  }

  /**
   * δ is set on the samples that the atoms were fitted to, so new samples of the same kind exceed it more often than
   * its quantile says. A steady stream shows how much more.
   */
  private get expectedSpan(): number {
    const known = this.normalSpans.length >= NORMAL_COUNTS.fewest;
    return known ? Math.min(this.nominalSpan, mean(this.normalSpans)) : this.nominalSpan;
  }
}
