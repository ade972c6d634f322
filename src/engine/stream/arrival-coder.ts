import { rowRange, type Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import type { Work } from "../../linalg/work.ts";
import { CodingStatistics } from "../coding/statistics.ts";
import type { Measured } from "../dictionary/measure.ts";
import { isExpensive } from "../features/preprocessing.ts";
import { linksBy } from "../labels/classifier.ts";
import type { Classified } from "../labels/confidence.ts";
import type { Assigned, Model } from "../model.ts";
import { CodingQueue } from "../parallel/coding-queue.ts";
import { measureShared, STRETCH, type Helper } from "../parallel/jobs.ts";
import { ArrivalCache } from "./arrival-cache.ts";
import { FeatureCache } from "./feature-cache.ts";

/**
 * Runs Algorithm 1 on the samples as they arrive, a block at a time. What makes that fast lives here: the size of a
 * block, the other threads and the caches for the second pass. None of them changes a result.
 */
export class ArrivalCoder {
  // Each cache is dropped once it is of no use.
  cache?: ArrivalCache;
  private featureCache?: FeatureCache;
  private readonly queue = new CodingQueue();
  private helper?: Helper;

  /** Only a stream of known `length` can be cached. */
  constructor(length?: number) {
    this.cache = length === undefined ? undefined : ArrivalCache.for(length);
    this.featureCache = length === undefined ? undefined : new FeatureCache(length);
  }

  useHelper(helper?: Helper): void {
    this.helper = helper;
    this.queue.useHelper(helper);
  }

  get statistics(): CodingStatistics {
    return this.queue.totals;
  }

  /** Whether other threads take parts of each block, which must then be large. That pays only for expensive features. */
  splitsBlocks({ features }: Model): boolean {
    return this.helper !== undefined && isExpensive(features.preprocessor);
  }

  /** Holds one block from the start of the samples against the dictionary. */
  measure(samples: Matrix, model: Model): Work<Measured> {
    const helper = this.splitsBlocks(model) ? this.helper : undefined;
    return measureShared(
      helper,
      rowRange(samples, 0, helper ? STRETCH : 512),
      model.features,
      model.coder.atoms,
    );
  }

  /** Codes measured samples and returns their labels. Unless those are `wanted`, it may leave them at −1. */
  *code(
    { preprocessed, projected, products, distances }: Measured,
    { features, coder, classifier }: Model,
    wanted: boolean,
  ): Work<Classified> {
    // Labels from the links of these very codes cost less now than later.
    const { labels, confidence, weights } =
      wanted || linksBy(classifier.rule, coder)
        ? yield* this.queue.take(projected ?? preprocessed, products, coder, classifier)
        : yield* this.queue.takeUnlabelled(products, coder);
    if (!weights || !this.cache?.add(coder, weights, distances)) this.cache = undefined;
    if (!this.featureCache?.add(features, preprocessed)) this.featureCache = undefined;
    release(weights);
    return { labels, confidence };
  }

  /** Hands a block's memory back. */
  discard({ preprocessed, projected, products }: Measured): void {
    release(preprocessed, projected, products);
  }

  /** Waits for the codes that other threads still work on. */
  drain(): Work<void> {
    return this.queue.drain();
  }

  /** What `assign` would give the whole stream, in its order, if that can be told without coding it again. */
  *cached(model: Model): Work<Assigned | undefined> {
    return this.cache && (yield* this.cache.assign(model));
  }

  /** Gives the cached features of the whole stream away, if there are any that the model can read. */
  takeFeatures({ features }: Model): Matrix | undefined {
    const rows = this.featureCache?.whole(features);
    this.featureCache = undefined;
    return rows;
  }
}
