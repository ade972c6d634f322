import { copy, rowRange, stack, type Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";

/** Regroups a stream into batches of one size, so that a method never sees how the stream was cut into blocks. */
export class MiniBatches {
  /** The samples in the batches that are complete. */
  taken = 0;
  private parts: Matrix[] = [];
  private held = 0;
  private readonly size: number;

  constructor(size: number) {
    this.size = size;
  }

  /** The samples of the batch that is not complete yet. */
  get pending(): Matrix | undefined {
    return this.held ? stack(this.parts) : undefined;
  }

  /**
   * Labels the samples on arrival, with −1 where `label` has no model yet, and hands each batch they complete to
   * `learn` along with its first position.
   */
  *feed(
    samples: Matrix,
    label: (stretch: Matrix) => Work<Int32Array> | undefined,
    learn: (batch: Matrix, first: number) => Work<void>,
  ): Work<Int32Array> {
    const labels = new Int32Array(samples.rows).fill(-1);
    for (let done = 0; done < samples.rows;) {
      const stretch = rowRange(samples, done, done + this.size - this.held);
      const labelling = label(stretch);
      if (labelling) labels.set(yield* labelling, done);
      done += stretch.rows;
      this.held += stretch.rows;
      this.parts.push(copy(stretch));
      if (this.held < this.size) continue;
      yield* learn(stack(this.parts), this.taken);
      [this.parts, this.held, this.taken] = [[], 0, this.taken + this.size];
    }
    return labels;
  }
}
