import { score, type Scores } from "../engine/metrics.ts";

/** The true classes of the latest samples, beside the labels they got on arrival. */
export class ArrivalWindow {
  private readonly truth: Int32Array;
  private readonly labels: Int32Array;
  private added = 0;

  constructor(size: number) {
    this.truth = new Int32Array(size);
    this.labels = new Int32Array(size);
  }

  /** Samples that got no label, because the method had no model yet, are left out. */
  add(truth: Int32Array, labels: Int32Array): void {
    for (let i = 0; i < labels.length; i++) {
      if (labels[i] < 0) continue;
      const slot = this.added++ % this.labels.length;
      this.truth[slot] = truth[i];
      this.labels[slot] = labels[i];
    }
  }

  scores(): Scores | undefined {
    return this.added
      ? score(this.truth.subarray(0, this.added), this.labels.subarray(0, this.added))
      : undefined;
  }
}
