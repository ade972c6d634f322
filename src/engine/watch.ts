import { clamp, mean } from "../linalg/elementwise.ts";
import type { EngineOptions, Variant } from "./options.ts";

/** Outliers count as a burst when they come this many times faster than expected. */
const BURST = 1.4;
/** How many calm counts tell the rate of outliers that is normal for a dictionary: the fewest, and the most used. */
const CALM_COUNTS = { fewest: 3, most: 10 };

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

/** Counts outliers toward the paper's mm, and keeps the timetable of the label fits. All times are sample counts. */
export class Watch {
  pending = 0;
  nextRefit: number;
  private since = 0;
  /** The running mean of the samples that mm outliers took to gather. */
  private usualSpan: number;
  /** The samples that the first calm counts under this dictionary took. */
  private calmSpans: number[] = [];
  private lastRefit: number;
  private lastSurprise = 0;
  private readonly variant: Variant;
  private readonly period: number;
  private readonly nominalSpan: number;
  private readonly warmup: number;
  private readonly recent: number;
  private readonly quietUntil: number;

  /** Nothing is updated or refitted before `quietUntil`. */
  constructor(
    variant: Variant,
    { period, deltaQuantile, recent }: EngineOptions,
    warmup: number,
    quietUntil = 0,
  ) {
    this.variant = variant;
    this.period = period;
    this.usualSpan = this.nominalSpan = period / (1 - deltaQuantile);
    this.warmup = warmup;
    this.recent = recent;
    this.quietUntil = quietUntil;
    this.lastRefit = Math.max(warmup, quietUntil);
    this.nextRefit = this.lastRefit + this.interval(warmup);
  }

  /** How many samples to look at next. Those past an update are measured in vain, so it ends near the next one. */
  stretch(at: number, most: number): number {
    const untilUpdate = Math.ceil((this.usualSpan * (this.period - this.pending)) / this.period);
    return Math.min(
      most,
      this.nextRefit - at,
      this.variant === "oensc-s" ? 64 * Math.ceil(untilUpdate / 64) : most,
    );
  }

  /** Takes the samples from position `at` on, up to the first that calls for an update or a refit. */
  scan(at: number, distances: Float32Array, delta: number): Scan {
    const scan: Scan = { count: 0, update: false, outliers: [], restarted: false };
    while (scan.count < distances.length && !scan.update && at + scan.count < this.nextRefit) {
      if (distances[scan.count++] < delta) continue;
      scan.outliers.push(scan.count - 1);
      if (++this.pending < this.period) continue;
      scan.update = this.completeCount(at + scan.count);
      if (!scan.update) [scan.outliers, scan.restarted] = [[], true];
    }
    return scan;
  }

  private completeCount(at: number): boolean {
    const span = at - this.since;
    if (BURST * span < this.usualSpan) this.surprise(at);
    this.usualSpan += (span - this.usualSpan) / 4;
    const burst = BURST * span < this.expectedSpan && at > this.quietUntil;
    if (!burst && this.since >= this.warmup && this.calmSpans.length < CALM_COUNTS.most)
      this.calmSpans.push(span);
    [this.since, this.pending] = [at, 0];
    return this.variant === "oensc-s" || (this.variant === "oensc-b" && burst);
  }

  /**
   * δ is set on the samples that the atoms were fitted to, so new samples of the same kind exceed it more often than
   * its quantile says. A calm stream shows how much more.
   */
  private get expectedSpan(): number {
    const known = this.calmSpans.length >= CALM_COUNTS.fewest;
    return known ? Math.min(this.nominalSpan, mean(this.calmSpans)) : this.nominalSpan;
  }

  dictionaryChanged(): void {
    this.calmSpans = [];
  }

  /** Whether the labels have had time to settle since the last change. */
  get calm(): boolean {
    return this.lastRefit - this.lastSurprise >= this.recent / 2;
  }

  /** The stream or the settings changed: labels are fitted again soon, and then less and less often. */
  surprise(at: number): void {
    this.lastSurprise = at;
    this.nextRefit = Math.min(this.nextRefit, Math.max(at, this.lastRefit + this.interval(0)));
  }

  refitted(at: number): void {
    this.lastRefit = at;
    this.nextRefit = at + this.interval(at - this.lastSurprise);
  }

  private interval(calm: number): number {
    return Math.ceil(clamp(calm, this.recent / 4, 10 * this.recent));
  }
}
