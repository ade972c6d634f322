import type { Clusterer } from "../../engine/clusterer.ts";
import { prepareAll } from "../../engine/features/feature-map.ts";
import { kmeans, membersOf } from "../../engine/labels/kmeans.ts";
import { dotting } from "../../linalg/blocks.ts";
import { copy, pickRows, row, rowRange, type Matrix } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import { nearestRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { cutGraph } from "../shared/cut.ts";
import { MiniBatches } from "../shared/mini-batches.ts";
import type { Context } from "../shared/solution.ts";

interface Means {
  centres: Matrix;
  /** How many samples each centre is the mean of. */
  counts: Float64Array;
}

const STARTS = 25;

/** Sculley's mini-batch k-means, started from full k-means on the warm-up. */
export class MiniBatchKMeans implements Clusterer {
  private means: Means;
  /** The centres that `predict` uses. After `finish` they include the unfinished batch. */
  private centres: Matrix;
  private readonly batches: MiniBatches;
  private readonly context: Context;
  private readonly warmup: number;

  private constructor(context: Context, means: Means, warmup: number) {
    this.context = context;
    this.means = means;
    this.centres = means.centres;
    this.warmup = warmup;
    this.batches = new MiniBatches(context.options.kmeansBatch);
  }

  static *start(warmup: Matrix, context: Context): Work<MiniBatchKMeans> {
    const { options, map } = context;
    const random = new Random(options.seed, STARTS);
    const features = yield* prepareAll(map, warmup);
    let { clusters } = options;
    if (clusters === "auto") {
      // k-means has no estimate of its own, so it takes that of a graph of sharpened cosines.
      const some = pickRows(features, random.choose(features.rows, 500));
      const rule = { ...options, affinity: "scaled", positive: true, affinityPower: 16 } as const;
      clusters = (yield* cutGraph({ codes: yield* dotting(some, some) }, some, rule, random)).clusters;
    }
    const { centres, labels } = yield* kmeans(features, clusters, random, 10);
    const counts = Float64Array.from(membersOf(labels, clusters), (members) => members.length);
    return new MiniBatchKMeans(context, { centres, counts }, warmup.rows);
  }

  *partialFit(samples: Matrix): Work<Int32Array> {
    return yield* this.batches.feed(
      yield* prepareAll(this.context.map, samples),
      (stretch) => nearest(stretch, this.means.centres),
      (batch, first) => this.learn(batch, first),
    );
  }

  private *learn(batch: Matrix, first: number): Work<void> {
    this.means = yield* this.moved(batch, first);
    this.centres = this.means.centres;
  }

  *finish(): Work<void> {
    const { pending, taken } = this.batches;
    if (pending) this.centres = (yield* this.moved(pending, taken)).centres;
  }

  *predict(samples: Matrix): Work<Int32Array> {
    return yield* nearest(yield* prepareAll(this.context.map, samples), this.centres);
  }

  notes(): string[] {
    return [];
  }

  /** The warm-up comes again at the head of the stream, and is not counted twice. */
  private *moved(batch: Matrix, first: number): Work<Means> {
    const known = Math.max(0, this.warmup - first);
    return known >= batch.rows ? this.means : yield* moveCentres(this.means, rowRange(batch, known));
  }
}

/** Assigns the whole batch, then moves each centre toward each of its samples by one over its count. */
export function* moveCentres(means: Means, batch: Matrix): Work<Means> {
  const [centres, counts] = [copy(means.centres), means.counts.slice()];
  (yield* nearest(batch, centres)).forEach((label, i) => {
    const [centre, sample, rate] = [row(centres, label), row(batch, i), 1 / ++counts[label]];
    for (let j = 0; j < centre.length; j++) centre[j] += rate * (sample[j] - centre[j]);
  });
  return { centres, counts };
}

function* nearest(features: Matrix, centres: Matrix): Work<Int32Array> {
  yield;
  return nearestRows(features, centres).index;
}
