import { copy, type Matrix } from "../linalg/matrix.ts";
import { settle, type Work } from "../linalg/work.ts";
import type { Coder } from "./coder.ts";
import { arriveShared, WORTH_SHARING, type Helper } from "./jobs.ts";
import type { Labeller } from "./labeller.ts";
import { labelAll, type Effort } from "./passes.ts";
import { Tally } from "./tally.ts";

/** How many blocks the second thread may fall behind. */
const MOST_BEHIND = 3;

/**
 * Codes and labels samples as they arrive. Refined labels need no code, so a second thread then does all the coding,
 * beside the stream, and the totals catch up by `drain`.
 */
export class CodingQueue {
  readonly totals = new Tally();
  private readonly away: Promise<void>[] = [];

  constructor(private readonly helper?: Helper) {}

  /** Whether the second thread is kept busy with the codes under this labeller. */
  defers({ rule }: Labeller): boolean {
    return this.helper !== undefined && rule.kind !== "graph";
  }

  *take(features: Matrix, products: Matrix, coder: Coder, labeller: Labeller): Work<Int32Array> {
    const { helper, totals } = this;
    if (!helper || !this.defers(labeller) || products.rows < WORTH_SHARING) {
      const arrived = yield* arriveShared(helper, features, products, coder, labeller);
      totals.add(arrived, coder.rule.tolerance);
      return arrived.labels;
    }
    const coded = helper("effort", [copy(products), coder]).then((effort) =>
      totals.add(effort as Effort, coder.rule.tolerance),
    );
    // If the run is dropped, nobody will wait for it.
    coded.catch(() => {});
    this.away.push(coded);
    yield* this.drain(MOST_BEHIND);
    return yield* labelAll(features, labeller);
  }

  *drain(left = 0): Work<void> {
    for (const coded of this.away.splice(0, Math.max(0, this.away.length - left))) yield* settle(coded);
  }
}
