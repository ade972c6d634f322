import { rowRange, zeros, type Matrix } from "../../linalg/matrix.ts";

/** No store holds more values than this (256 MB), however wide the samples are. */
const MOST_VALUES = 2 ** 26;

/** A bounded set of rows. */
export abstract class RowStore {
  protected added = 0;
  protected capacity: number;
  /** Whether, once it is full, the next rows take the slots that follow. */
  protected abstract readonly inTurn: boolean;
  private slots = zeros(0, 0);

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  /** What is held, in slot order, sharing the store's memory. */
  get rows(): Matrix {
    return rowRange(this.slots, 0, Math.min(this.added, this.capacity));
  }

  add(samples: Matrix): void {
    this.capacity = Math.max(2, Math.min(this.capacity, Math.floor(MOST_VALUES / samples.cols)));
    const needed = Math.min(this.added + samples.rows, this.capacity);
    if (needed > this.slots.rows) {
      const larger = zeros(Math.min(this.capacity, 16 * needed), samples.cols);
      larger.data.set(this.rows.data);
      this.slots = larger;
    }
    for (let i = 0; i < samples.rows;) {
      const slot = this.added < this.capacity ? this.added : this.slotWhenFull();
      const run =
        this.added < this.capacity || this.inTurn ? Math.min(samples.rows - i, this.capacity - slot) : 1;
      if (slot < this.capacity) this.slots.data.set(rowRange(samples, i, i + run).data, slot * samples.cols);
      this.placed?.(slot, run);
      i += run;
      this.added += run;
    }
  }

  /** A store in the same state that holds other forms of the same rows. */
  withRows(rows: Matrix): this {
    const state = structuredClone({ ...this, slots: undefined });
    return Object.assign(Object.create(Object.getPrototypeOf(this)) as this, state, { slots: rows });
  }

  /** Told of each run of rows, with the slot of its first, before they count as added. */
  protected placed?(slot: number, count: number): void;

  /** The slot the next row takes; one past the capacity drops the row. */
  protected abstract slotWhenFull(): number;
}
