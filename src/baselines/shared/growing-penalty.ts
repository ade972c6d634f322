import { pieceRows } from "../../linalg/blocks.ts";
import { addScaled } from "../../linalg/elementwise.ts";
import { copy, rowRange, zeros, type Matrix } from "../../linalg/matrix.ts";
import { dots, multiply } from "../../linalg/product.ts";
import type { Work } from "../../linalg/work.ts";
import { ridgeMap } from "./ridge.ts";

/** The iterates of the ℓ0 self-representation that OSRC and TSSRC share, one row a sample. */
export class GrowingPenalty {
  readonly j: Matrix;
  readonly c: Matrix;
  mu: number;
  /** The largest entry of |J − C|. */
  gap = Infinity;
  /** Whether C has any entry yet. */
  filled = false;
  /** Y/μ. */
  private readonly y: Matrix;
  private readonly growth: number;

  constructor(n: number, mu: number, growth: number) {
    [this.j, this.c, this.y] = [zeros(n, n), zeros(n, n), zeros(n, n)];
    this.mu = mu;
    this.growth = growth;
  }

  /**
   * J = (λDᵀD + μI)⁻¹(λDᵀZ + μC − Y), each code scaled to unit length; C = J + Y/μ, hard-thresholded and with a zero
   * diagonal; Y += μ(J − C). By Woodbury's identity J is C − Y/μ plus the ridge code of what that leaves of Z.
   */
  *step(z: Matrix, d: Matrix, lambda: number, threshold: number): Work<void> {
    const n = z.rows;
    const map = ridgeMap(d, this.mu / lambda);
    const size = Math.min(128, pieceRows(2 * d.data.length));
    [this.gap, this.filled] = [0, false];
    for (let first = 0; first < n; first += size) {
      const [j, c, y] = [this.j, this.c, this.y].map((whole) => rowRange(whole, first, first + size));
      for (let at = 0; at < j.data.length; at++) j.data[at] = c.data[at] - y.data[at];
      const left = addScaled(copy(rowRange(z, first, first + size)), multiply(j, d), -1);
      this.update(first, dots(left, map), threshold);
      yield;
    }
    this.mu *= this.growth;
  }

  private update(first: number, { rows, cols: n, data: correction }: Matrix, threshold: number): void {
    const [j, c, y] = [this.j.data, this.c.data, this.y.data];
    const decay = 1 / this.growth;
    let { gap, filled } = this;
    for (let i = 0; i < rows; i++) {
      const start = (first + i) * n;
      let square = 0;
      for (let k = 0; k < n; k++) {
        const value = (j[start + k] += correction[i * n + k]);
        square += value * value;
      }
      const scale = square > 0 ? 1 / Math.sqrt(square) : 0;
      for (let at = start, diagonal = start + first + i; at < start + n; at++) {
        const pulled = (j[at] *= scale) + y[at];
        const kept = Math.abs(pulled) > threshold && at !== diagonal ? pulled : 0;
        if (kept !== 0) filled = true;
        const apart = Math.abs(j[at] - kept);
        if (apart > gap) gap = apart;
        c[at] = kept;
        y[at] = (pulled - kept) * decay;
      }
    }
    [this.gap, this.filled] = [gap, filled];
  }
}
