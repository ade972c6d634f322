import { pickRows, type Matrix } from "../../linalg/matrix.ts";
import { RowStore } from "./row-store.ts";

/** The latest rows, each with the label it was last given. */
export class RecentSamples extends RowStore {
  protected readonly inTurn = true;
  private readonly given = new Int32Array(this.capacity).fill(-1);

  protected slotWhenFull(): number {
    return this.added % this.capacity;
  }

  /** In slot order, sharing the store's memory. */
  get labels(): Int32Array {
    return this.given.subarray(0, this.rows.rows);
  }

  addLabelled(samples: Matrix, labels: Int32Array): void {
    const first = this.added;
    this.add(samples);
    labels.forEach((label, i) => (this.given[(first + i) % this.capacity] = label));
  }

  /** Up to `count` rows, oldest first. */
  last(count: number): Matrix {
    return pickRows(this.rows, this.lastSlots(count));
  }

  lastSlots(count = Infinity): Int32Array {
    const length = Math.min(count, this.rows.rows);
    return Int32Array.from({ length }, (_, i) => (this.added - length + i) % this.capacity);
  }
}
