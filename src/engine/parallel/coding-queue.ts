import { copy, type Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import type { Coder } from "../coding/coder.ts";
import { effort } from "../coding/fast-admm.ts";
import { CodingStatistics } from "../coding/statistics.ts";
import { classifying, readsCodesOf, type Classifier } from "../labels/classifier.ts";
import type { Arrived } from "../stream/arrive.ts";
import { Backlog } from "./backlog.ts";
import { arriveShared, WORTH_SHARING, type Helper } from "./jobs.ts";
import { joinMatrices } from "./pieces.ts";

/** How many batches the other threads may fall behind. */
const MOST_BEHIND = 8;
/** Smaller blocks are coded at once, so that the totals keep up with a slow stream. */
const FEWEST_DEFERRED = 64;

type Labelled = Pick<Arrived, "labels" | "confidence" | "weights">;

/**
 * Codes and labels samples as they arrive. Where no label waits for a code, other threads do the coding, in batches
 * beside the stream, and the totals catch up by `drain`.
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

  *take(features: Matrix, products: Matrix, coder: Coder, classifier: Classifier): Work<Labelled> {
    if (this.defers(products) && !readsCodesOf(classifier.rule, coder)) {
      yield* this.defer(products, coder);
      return yield* classifying(features, classifier);
    }
    const arrived = yield* arriveShared(this.helper, features, products, coder, classifier);
    this.totals.add(arrived, coder.rule.tolerance);
    return arrived;
  }

  /** As `take`, with −1 for every label. */
  *takeUnlabelled(products: Matrix, coder: Coder): Work<Labelled> {
    if (this.defers(products)) yield* this.defer(products, coder);
    else this.totals.add(yield* effort(products, coder), coder.rule.tolerance);
    return { labels: new Int32Array(products.rows).fill(-1), confidence: new Float32Array(products.rows) };
  }

  *drain(): Work<void> {
    this.send();
    if (this.backlog) yield* this.backlog.drain();
  }

  private defers(products: Matrix): boolean {
    return this.backlog !== undefined && products.rows >= FEWEST_DEFERRED;
  }

  private *defer(products: Matrix, coder: Coder): Work<void> {
    if (this.batch?.coder !== coder) this.send();
    const batch = (this.batch ??= { coder, products: [], rows: 0 });
    batch.products.push(copy(products));
    batch.rows += products.rows;
    if (batch.rows >= WORTH_SHARING) this.send();
    if (this.backlog) yield* this.backlog.drain(MOST_BEHIND);
  }

  private send(): void {
    if (!this.batch) return;
    const { coder, products } = this.batch;
    this.batch = undefined;
    this.backlog?.send("effort", [joinMatrices(products), coder], (took) =>
      this.totals.add(took, coder.rule.tolerance),
    );
  }
}
