import type { Dataset } from "../../data/dataset.ts";
import { spreadRows } from "../../data/subsample.ts";
import { fitFeatures, prepareAll, type FeatureMap } from "../../engine/features/feature-map.ts";
import { inputWidth } from "../../engine/features/input.ts";
import type { Classifier } from "../../engine/labels/classifier.ts";
import { membersOf } from "../../engine/labels/kmeans.ts";
import { clamp } from "../../linalg/elementwise.ts";
import { blank, type Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import type { Work } from "../../linalg/work.ts";
import type { Run, RunResult } from "../../run/run.ts";

/** A finished run, as far as describing and mapping it goes. */
export interface Clustering {
  dataset: Dataset;
  labels: Int32Array;
  confidence?: Float32Array;
  /** The rows of each cluster. */
  members: Int32Array[];
  seed: number;
  classifier?: Classifier;
  /** Samples in the space that was clustered, each block passed through `reduce` as it is made. */
  features(rows: Int32Array, reduce?: (block: Matrix) => Matrix): Work<Matrix>;
}

export function clusteringOf(run: Run, { labels, confidence }: RunResult): Clustering {
  const { dataset, settings } = run;
  const count = labels.reduce((most, cluster) => Math.max(most, cluster), 0) + 1;
  // The compared methods keep their features to themselves, so those are fitted again.
  let map: FeatureMap | undefined = run.engine?.model().features;
  return {
    dataset: asInFile(dataset),
    labels,
    confidence,
    members: membersOf(labels, count),
    seed: settings.seed,
    classifier: run.engine?.model().classifier,
    *features(rows, reduce = (block) => block) {
      map ??= yield* fitFeatures(run.read(spreadRows(dataset.samples, 1000)), settings, dataset.image);
      let all: Matrix | undefined;
      let at = 0;
      for (const block of blocksOf(rows, inputWidth(run.input))) {
        const samples = run.read(block);
        const prepared = yield* prepareAll(map, samples);
        const reduced = reduce(prepared);
        all ??= blank(rows.length, reduced.cols);
        all.data.set(reduced.data, at);
        at += reduced.data.length;
        release(samples, prepared);
      }
      return all ?? blank(0, 0);
    },
  };
}

/** A scene's pixels are clustered smoothed, and are shown as they were measured. */
function asInFile(dataset: Dataset): Dataset {
  const { scene, features, table } = dataset;
  if (!scene) return dataset;
  return {
    ...dataset,
    table: table?.filter(({ role }) => role !== "feature"),
    featureNames: Array.from({ length: features }, (_, band) => `band ${band + 1}`),
    read: (rows) => scene.spectra(scene.of(rows)),
    readExact: undefined,
    readSparse: undefined,
  };
}

/** The rows in blocks of about a megabyte as read, so that wide and sparse data is never held whole. */
export function* blocksOf(rows: Int32Array, features: number): Generator<Int32Array> {
  const size = clamp(Math.floor(2 ** 18 / features), 16, 4096);
  for (let at = 0; at < rows.length; at += size) yield rows.subarray(at, at + size);
}
