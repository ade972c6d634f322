import { copy, type Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import type { Coder } from "../coding/coder.ts";
import { CodingStatistics } from "../coding/statistics.ts";
import { classifying, coderOf, type Classifier } from "../labels/classifier.ts";
import type { Arrived } from "../stream/arrive.ts";
import { Backlog } from "./backlog.ts";
import { arriveShared, WORTH_SHARING, type Helper } from "./jobs.ts";
import { joinMatrices } from "./pieces.ts";

/** How many batches the second thread may fall behind. */
const MOST_BEHIND = 8;
/** Smaller blocks are coded at once, so that the totals keep up with a slow stream. */
const FEWEST_DEFERRED = 64;

/**
 * Codes and labels samples as they arrive. Refined labels need no code, so a second thread then does the coding,
 * in batches beside the stream, and the totals catch up by `drain`.
 */
export class CodingQueue {
  readonly totals = new CodingStatistics();
  private backlog?: Backlog;
  private batch?: { coder: Coder; products: Matrix[]; rows: number };

  private helper?: Helper;

  /** Call it only when nothing is left to `drain`. */
  useHelper(helper?: Helper): void {
    this.helper = helper;
    this.backlog = helper && new Backlog(helper);
  }

  /** Whether the second thread is kept busy with the codes under this classifier. */
  defers({ rule }: Classifier): boolean {
    return this.helper !== undefined && !coderOf(rule);
  }

  *take(
    features: Matrix,
    products: Matrix,
    coder: Coder,
    classifier: Classifier,
  ): Work<Pick<Arrived, "labels" | "confidence" | "weights">> {
    if (!this.backlog || !this.defers(classifier) || products.rows < FEWEST_DEFERRED) {
      const arrived = yield* arriveShared(this.helper, features, products, coder, classifier);
      this.totals.add(arrived, coder.rule.tolerance);
      return arrived;
    }
    if (this.batch?.coder !== coder) this.send();
    const batch = (this.batch ??= { coder, products: [], rows: 0 });
    batch.products.push(copy(products));
    batch.rows += products.rows;
    if (batch.rows >= WORTH_SHARING) this.send();
    yield* this.backlog.drain(MOST_BEHIND);
    return yield* classifying(features, classifier);
  }

  *drain(): Work<void> {
    this.send();
    if (this.backlog) yield* this.backlog.drain();
  }

  private send(): void {
    if (!this.batch) return;
    const { coder, products } = this.batch;
    this.batch = undefined;
    this.backlog?.send("effort", [joinMatrices(products), coder], (effort) =>
      this.totals.add(effort, coder.rule.tolerance),
    );
  }
}
