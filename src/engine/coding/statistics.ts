import type { Effort } from "./fast-admm.ts";

/** Running totals over the samples coded on arrival. */
export class CodingStatistics {
  coded = 0;
  nonZeros = 0;
  iterations = 0;
  /** Codes that reached the iteration cap without meeting the stopping rule. */
  capped = 0;
  /** Codes with no non-zero coefficient. */
  empty = 0;

  add({ nonZeros, iterations, errors }: Effort, tolerance: number): void {
    this.coded += errors.length;
    for (let i = 0; i < errors.length; i++) {
      this.nonZeros += nonZeros[i];
      this.iterations += iterations[i];
      if (errors[i] > Math.fround(tolerance)) this.capped++;
      if (nonZeros[i] === 0) this.empty++;
    }
  }

  notes(): string[] {
    const percent = (count: number) => Math.round((100 * count) / Math.max(this.coded, 1));
    const notes = [];
    if (percent(this.empty) >= 1) {
      notes.push(
        `${percent(this.empty)} % of the codes were all zero, so those samples went by their nearest atom. Lower λ1 or λ2, unless the samples themselves are zero.`,
      );
    }
    if (percent(this.capped) >= 25) {
      notes.push(
        `${percent(this.capped)} % of the codes stopped at the cap of 100 iterations. Lower λ1, raise λ2, or use the guaranteed σ.`,
      );
    }
    return notes;
  }
}
