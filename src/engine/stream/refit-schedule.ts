import { clamp } from "../../linalg/elementwise.ts";

/** When the labels on arrival are fitted again: soon after a change, then less and less often. Times are sample counts. */
export class RefitSchedule {
  /** The stream position of the next fit. */
  next: number;
  private lastFit: number;
  private lastChange = 0;

  /** Nothing is fitted before `quietUntil`. */
  constructor(
    private readonly recent: number,
    warmup: number,
    quietUntil = 0,
  ) {
    this.lastFit = Math.max(warmup, quietUntil);
    this.next = this.lastFit + this.interval(warmup);
  }

  /** Whether the labels have had time to settle since the last change. */
  get steady(): boolean {
    return this.lastFit - this.lastChange >= this.recent / 2;
  }

  /** The stream or the settings changed. */
  changed(at: number): void {
    this.lastChange = at;
    this.next = Math.min(this.next, Math.max(at, this.lastFit + this.interval(0)));
  }

  /** Ends the quiet early, with a fit at this position. */
  wake(at: number): void {
    this.lastFit = Math.min(this.lastFit, at);
    this.next = Math.min(this.next, at);
  }

  fitted(at: number): void {
    this.lastFit = at;
    this.next = at + this.interval(at - this.lastChange);
  }

  private interval(sinceChange: number): number {
    return Math.ceil(clamp(sinceChange, this.recent / 4, 10 * this.recent));
  }
}
