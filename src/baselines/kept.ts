import { fromRows, row, type Matrix } from "../linalg/matrix.ts";
import { hash } from "../linalg/random.ts";

const DRAWS = 22;

/** A seeded, even draw of at most `capacity` rows from a stream, each with its position (Vitter's algorithm R). */
export class Kept {
  seen = 0;
  private readonly slots: { position: number; values: Float32Array }[] = [];
  private readonly capacity: number;
  private readonly seed: number;

  constructor(capacity: number, seed: number) {
    this.capacity = capacity;
    this.seed = seed;
  }

  add(samples: Matrix): void {
    for (let i = 0; i < samples.rows; i++, this.seen++) {
      const drawn = Math.floor((hash(this.seed, DRAWS, this.seen) / 2 ** 32) * (this.seen + 1));
      const slot = this.seen < this.capacity ? this.seen : drawn;
      if (slot < this.capacity) this.slots[slot] = { position: this.seen, values: row(samples, i).slice() };
    }
  }

  /** What is held, in the stream's order. */
  contents(): { rows: Matrix; positions: number[] } {
    const sorted = this.slots.toSorted((a, b) => a.position - b.position);
    return {
      rows: fromRows(sorted.map(({ values }) => values)),
      positions: sorted.map(({ position }) => position),
    };
  }

  notes(): string[] {
    if (this.seen <= this.capacity) return [];
    const [part, all] = [this.capacity, this.seen].map((count) => count.toLocaleString("en"));
    return [
      `The clusters were found in a subsample of ${part} of the ${all} samples, and extended to the rest.`,
    ];
  }
}
