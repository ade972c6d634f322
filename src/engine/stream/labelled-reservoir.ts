import type { Matrix } from "../../linalg/matrix.ts";
import { Reservoir } from "./reservoir.ts";

/** A reservoir that keeps each row's label beside it. */
export class LabelledReservoir extends Reservoir {
  private readonly given = new Int32Array(this.capacity);
  private arriving?: { labels: Int32Array; from: number };

  /** In slot order, sharing the store's memory. */
  get labels(): Int32Array {
    return this.given.subarray(0, this.rows.rows);
  }

  addLabelled(samples: Matrix, labels: Int32Array): void {
    this.arriving = { labels, from: this.added };
    this.add(samples);
    this.arriving = undefined;
  }

  protected override placed(slot: number, count: number): void {
    super.placed(slot, count);
    if (!this.arriving || slot >= this.capacity) return;
    const first = this.added - this.arriving.from;
    this.given.set(this.arriving.labels.subarray(first, first + count), slot);
  }
}
