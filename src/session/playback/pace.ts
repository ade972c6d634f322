/** Samples a second, or as fast as they can be computed. "auto" makes any stream last about the same time. */
export type Speed = number | "auto" | "max";

/** These come at once, so that the figures never open empty. */
export const OPENING_SAMPLES = 200;
const AUTO_SECONDS = 24;
/** After a slow step, at most this much lost time is made up for. */
const CATCH_UP_SECONDS = 0.1;

/** Hands out samples at a steady rate. */
export class Pace {
  private credit = 0;
  private last = performance.now();

  constructor(
    public speed: Speed,
    private readonly samples: number,
  ) {}

  /** How many of the wanted samples may go now. */
  take(wanted: number): number {
    if (this.speed === "max") return wanted;
    const rate = this.speed === "auto" ? Math.max(50, this.samples / AUTO_SECONDS) : this.speed;
    const now = performance.now();
    this.credit = Math.min(this.credit + (rate * (now - this.last)) / 1000, 1 + rate * CATCH_UP_SECONDS);
    this.last = now;
    const count = Math.min(wanted, Math.floor(this.credit));
    this.credit -= count;
    return count;
  }
}
