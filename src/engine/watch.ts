import { clamp } from "../linalg/elementwise.ts";

/** Outliers count as a burst when they come this many times faster than expected. */
const BURST = 1.4;

/** Counts outliers toward the paper's mm, and keeps the timetable of the label fits. All times are sample counts. */
export class Watch {
  pending = 0;
  nextRefit: number;
  private since = 0;
  /** The running mean of the samples that mm outliers took to gather. */
  private usualSpan: number;
  private lastRefit = 0;
  private lastSurprise = 0;
  private readonly period: number;
  private readonly expectedSpan: number;
  private readonly recent: number;

  constructor(period: number, outlierShare: number, recent: number, warmup: number) {
    this.period = period;
    this.usualSpan = this.expectedSpan = period / outlierShare;
    this.recent = recent;
    this.nextRefit = warmup + this.interval(warmup);
    this.lastRefit = warmup;
  }

  /** A guess at how many more samples will complete the count. */
  samplesToGo(): number {
    return Math.ceil((this.usualSpan * (this.period - this.pending)) / this.period);
  }

  /** Starts a new count at position `at`. Returns whether the finished one was a burst. */
  restart(at: number): boolean {
    const span = at - this.since;
    if (BURST * span < this.usualSpan) this.surprise(at);
    this.usualSpan += (span - this.usualSpan) / 4;
    [this.since, this.pending] = [at, 0];
    return BURST * span < this.expectedSpan;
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
    return Math.ceil(clamp(calm, this.recent / 4, 5 * this.recent));
  }
}
