import { pickRows, row, rowRange, zeros, type Matrix } from "../linalg/matrix.ts";
import { hash, type Random } from "../linalg/random.ts";

/** No store holds more values than this (256 MB), however wide the samples are. */
const MOST_VALUES = 2 ** 26;

/** A bounded set of rows. */
abstract class Store {
  protected added = 0;
  protected readonly capacity: number;
  private slots: Matrix;

  constructor(capacity: number, cols: number) {
    this.capacity = Math.max(2, Math.min(capacity, Math.floor(MOST_VALUES / cols)));
    this.slots = zeros(0, cols);
  }

  /** What is held, in slot order, sharing the store's memory. */
  get rows(): Matrix {
    return rowRange(this.slots, 0, Math.min(this.added, this.capacity));
  }

  add(samples: Matrix): void {
    const needed = Math.min(this.added + samples.rows, this.capacity);
    if (needed > this.slots.rows) {
      const larger = zeros(Math.min(this.capacity, 8 * needed), samples.cols);
      larger.data.set(this.rows.data);
      this.slots = larger;
    }
    for (let i = 0; i < samples.rows; i++, this.added++) {
      const slot = this.added < this.capacity ? this.added : this.slotWhenFull();
      if (slot < this.capacity) this.slots.data.set(row(samples, i), slot * samples.cols);
    }
  }

  /** The slot the next row takes; one past the capacity drops the row. */
  protected abstract slotWhenFull(): number;
}

/**
 * An even draw from the whole stream (Vitter's algorithm R). With `forget`, the stream counts as never longer than
 * that, so a sample's chance to be held decays exponentially with that mean age.
 */
export class Reservoir extends Store {
  private readonly seed: number;
  private readonly horizon: number;

  constructor(capacity: number, cols: number, seed: number, forget = 0) {
    super(Math.min(capacity, forget || Infinity), cols);
    this.seed = seed;
    this.horizon = forget || Infinity;
  }

  protected slotWhenFull(): number {
    const draw = hash(this.seed, this.added, Math.floor(this.added / 2 ** 32)) / 2 ** 32;
    return Math.floor(draw * Math.min(this.added + 1, this.horizon));
  }

  /** Up to `count` of the held rows, in random order. */
  draw(count: number, random: Random): Matrix {
    return pickRows(this.rows, random.choose(this.rows.rows, count));
  }
}

/** The latest rows, each with the label it was last given. */
export class Recent extends Store {
  private readonly given = new Int32Array(this.capacity).fill(-1);

  protected slotWhenFull(): number {
    return this.added % this.capacity;
  }

  /** In slot order, sharing the store's memory. */
  get labels(): Int32Array {
    return this.given.subarray(0, this.rows.rows);
  }

  addLabelled(samples: Matrix, labels: Int32Array): void {
    labels.forEach((label, i) => (this.given[(this.added + i) % this.capacity] = label));
    this.add(samples);
  }

  /** Up to `count` rows, oldest first. */
  last(count: number): Matrix {
    const length = Math.min(count, this.rows.rows);
    return pickRows(
      this.rows,
      Array.from({ length }, (_, i) => (this.added - length + i) % this.capacity),
    );
  }
}
