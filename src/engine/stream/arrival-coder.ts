import { rowRange, type Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import type { Work } from "../../linalg/work.ts";
import { CodingStatistics } from "../coding/statistics.ts";
import type { Measured } from "../dictionary/measure.ts";
import type { Classified } from "../labels/confidence.ts";
import type { Assigned, Model } from "../model.ts";
import { CodingQueue } from "../parallel/coding-queue.ts";
import { measureShared, STRETCH, type Helper } from "../parallel/jobs.ts";
import { ArrivalCache } from "./arrival-cache.ts";

/**
 * Runs Algorithm 1 on the samples as they arrive, a block at a time. What makes that fast lives here: the size of a
 * block, the second thread and the cache of links. None of them changes a result.
 */
export class ArrivalCoder {
  /** Dropped once it is of no use. */
  cache?: ArrivalCache;
  private readonly queue = new CodingQueue();
  private helper?: Helper;

  /** Only a stream of known `length` can be cached. */
  constructor(length?: number) {
    this.cache = length === undefined ? undefined : ArrivalCache.for(length);
  }

  useHelper(helper?: Helper): void {
    this.helper = helper;
    this.queue.useHelper(helper);
  }

  get statistics(): CodingStatistics {
    return this.queue.totals;
  }

  /** Whether a second thread takes half of each block, which must then be large. That pays only for expensive features. */
  halvesBlocks({ features, classifier }: Model): boolean {
    return this.helper !== undefined && !this.queue.defers(classifier) && features.preprocessor.cells > 0;
  }

  /** Holds one block from the start of the samples against the dictionary. */
  measure(samples: Matrix, model: Model): Work<Measured> {
    const helper = this.halvesBlocks(model) ? this.helper : undefined;
    return measureShared(
      helper,
      rowRange(samples, 0, helper ? STRETCH : 512),
      model.features,
      model.coder.atoms,
    );
  }

  /** Codes measured samples and returns their labels. */
  *code(
    { preprocessed, projected, products, distances }: Measured,
    { coder, classifier }: Model,
  ): Work<Classified> {
    const { labels, confidence, weights } = yield* this.queue.take(
      projected ?? preprocessed,
      products,
      coder,
      classifier,
    );
    if (!weights || !this.cache?.add(coder, weights, distances)) this.cache = undefined;
    release(weights);
    return { labels, confidence };
  }

  /** Hands a block's memory back. */
  discard({ preprocessed, projected, products }: Measured): void {
    release(preprocessed, projected, products);
  }

  /** Waits for the codes that the second thread still works on. */
  drain(): Work<void> {
    return this.queue.drain();
  }

  /** What `assign` would give the whole stream, in its order, if that can be told without coding it again. */
  *cached(model: Model): Work<Assigned | undefined> {
    return this.cache && (yield* this.cache.assign(model));
  }
}
