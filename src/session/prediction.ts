import { scorable, type Dataset } from "../data/dataset.ts";
import type { Files } from "../data/files.ts";
import { openLikeEarlier } from "../data/like-earlier.ts";
import { count } from "../data/wording.ts";
import { readInput } from "../engine/features/input.ts";
import { score, type Scores } from "../engine/metrics.ts";
import type { Assigned } from "../engine/model.ts";
import { findOutliers, type Outliers } from "../engine/outliers/find-outliers.ts";
import { range } from "../linalg/matrix.ts";
import { drive, type Work } from "../linalg/work.ts";
import { assignAfresh } from "../run/second-pass.ts";
import { clusterName, mergedLabels, nameOfClusters } from "./clusters/naming.ts";
import { percent } from "./clusters/traits.ts";
import type { ModelFile } from "./stored/model-file.ts";

/** A file that has been labelled by a saved model. The labels are those after the model's merges. */
export interface Prediction extends Assigned {
  dataset: Dataset;
  outlierScores?: Float32Array;
  outliers?: Outliers["flagged"];
  nameOf?: (cluster: number) => string;
  scores?: Scores;
  /** The clusters that got samples, the largest first. */
  sizes: { name: string; size: number }[];
  notes: string[];
}

/** So many times the false-alarm rate, and at least this many samples, say that the file is not like the model's. */
const UNLIKE = { factor: 10, samples: 5 };

export async function predictFiles(model: ModelFile, source: Files): Promise<Prediction> {
  const { input, dataset: earlier } = model.run;
  const like = {
    features: input.features,
    image: earlier.image,
    schema: model.schema,
    counts: input.counts !== undefined,
  };
  return drive(predict(model, await openLikeEarlier(source, like)));
}

function* predict({ run, naming }: ModelFile, dataset: Dataset): Work<Prediction> {
  const { input, blockSize, settings } = run;
  const { samples, truth } = dataset;
  const read = (rows: Int32Array) => readInput(input, dataset, rows);
  const assigned = yield* assignAfresh({ samples, blockSize, read, rowsAt: range }, run.engine!.model());
  const labels = mergedLabels(naming, assigned.labels);
  const sizes = new Map<number, number>();
  for (const cluster of labels) sizes.set(cluster, (sizes.get(cluster) ?? 0) + 1);
  const prediction: Prediction = {
    ...assigned,
    dataset,
    labels,
    nameOf: nameOfClusters(naming),
    scores: truth && score(...scorable(truth, range(0, samples), labels)),
    sizes: [...sizes]
      .sort((a, b) => b[1] - a[1] || a[0] - b[0])
      .map(([cluster, size]) => ({ name: clusterName(naming, cluster), size })),
    notes: [...dataset.notes],
  };
  if (!run.outliers?.ready) return prediction;

  const scorer = yield* run.outliers.scorer();
  const [outlierScores, outliers] = [new Float32Array(samples), new Map() as Outliers["flagged"]];
  for (let at = 0; at < samples; at += blockSize) {
    const found = yield* findOutliers(
      scorer,
      read(range(at, Math.min(at + blockSize, samples))),
      settings.falseAlarms,
      input,
    );
    outlierScores.set(found.scores, at);
    for (const [i, columns] of found.flagged) outliers.set(at + i, columns);
  }
  if (
    outliers.size >= Math.max(UNLIKE.samples, Math.min(0.5, UNLIKE.factor * settings.falseAlarms) * samples)
  ) {
    prediction.notes.push(
      `Warning: ${count(outliers.size, "sample")} (${percent(outliers.size / samples)}) are outliers under this model, where ${percent(settings.falseAlarms)} are expected. Check the units, or cluster this file afresh.`,
    );
  }
  return { ...prediction, outlierScores, outliers };
}
