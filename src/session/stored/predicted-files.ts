import type { Files } from "../../data/files.ts";
import { summaryOf } from "../../data/summary.ts";
import { InputError } from "../../engine/errors.ts";
import { drive } from "../../linalg/work.ts";
import { predictFiles, type Prediction } from "../prediction.ts";
import { readModel } from "./model-file.ts";
import { labelsFile, tableFile } from "./result-files.ts";
import { MAX_RUN_BYTES } from "./saved-run.ts";

/** What the page shows and offers of a file that a saved model has labelled. */
export interface PredictedFiles extends Pick<Prediction, "sizes" | "notes" | "scores"> {
  name: string;
  summary: string;
  samples: number;
  outliers?: number;
  table: Blob;
  labels: Blob;
}

export async function predictedFiles(model: Blob, source: Files): Promise<PredictedFiles> {
  if (model.size > MAX_RUN_BYTES) throw new InputError("This file is too large to be a saved model.");
  const prediction = await predictFiles(await drive(readModel(await model.text())), source);
  const { dataset, sizes, notes, scores, outliers } = prediction;
  return {
    name: dataset.name,
    summary: summaryOf(dataset),
    samples: dataset.samples,
    outliers: outliers?.size,
    sizes,
    notes,
    scores,
    table: await tableFile(dataset, prediction),
    labels: await labelsFile(dataset, prediction),
  };
}
