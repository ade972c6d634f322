import { mean } from "../../linalg/elementwise.ts";
import type { EngineOptions, Variant } from "../options.ts";
import { RefitSchedule } from "./refit-schedule.ts";

/** Outliers count as a burst when they come this many times faster than expected. */
const BURST = 1.4;
/** How many counts without a burst tell a dictionary's normal rate of outliers: the fewest, and the most used. */
const NORMAL_COUNTS = { fewest: 3, most: 10 };

export interface Scan {
  /** How many samples were taken. */
  count: number;
  /** The last of them calls for a dictionary update. */
  update: boolean;
  /** The outliers among them that belong to the current count. */
  outliers: number[];
  /** A count was completed without an update, so the outliers from before are void. */
  restarted: boolean;
}

/** When to update the dictionary: Algorithm 4's count of outliers up to mm, and OENSC-B's test for a burst. */
export class ChangeDetector {
  /** Outliers in all. */
  total = 0;
  /** The paper's `count`. */
  pending = 0;
  /** The position at which this count began. */
  private since = 0;
  /** The running mean of the samples that mm outliers took to gather. */
  private usualSpan: number;
  /** The samples that the first counts without a burst took, under this dictionary. */
  private normalSpans: number[] = [];
  private readonly period: number;
  private readonly nominalSpan: number;

  /** OENSC-B updates nothing before `quietUntil`. */
  constructor(
    private readonly variant: Variant,
    { period, deltaQuantile }: EngineOptions,
    private readonly schedule: RefitSchedule,
    private readonly warmup: number,
    private readonly quietUntil = 0,
  ) {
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
    const scan: Scan = { count: 0, update: false, outliers: [], restarted: false };
    while (scan.count < distances.length && !scan.update && at + scan.count < this.schedule.next) {
      // Algorithm 4: a sample with minₗ ‖z − dₗ‖ ≥ δ is an outlier, and every mm-th completes a count.
      if (distances[scan.count++] < delta) continue;
      scan.outliers.push(scan.count - 1);
      this.total++;
      if (++this.pending < this.period) continue;
      const burst = this.completeCount(at + scan.count);
      scan.update = this.variant === "oensc-s" || (this.variant === "oensc-b" && burst);
      if (!scan.update) [scan.outliers, scan.restarted] = [[], true];
    }
    return scan;
  }

  dictionaryChanged(): void {
    this.normalSpans = [];
  }

  /** Returns whether the outliers came in a burst. */
  private completeCount(at: number): boolean {
    const span = at - this.since;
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
