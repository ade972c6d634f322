import type { Dataset } from "../../data/dataset.ts";
import { annotatedTable, type Annotation } from "../../data/writers/annotated.ts";
import { labelsCsv } from "../../data/writers/labels.ts";
import { toNpz } from "../../data/writers/npz.ts";
import { encode } from "../../engine/coding/fast-admm.ts";
import { InputError } from "../../engine/errors.ts";
import { prepareAll } from "../../engine/features/feature-map.ts";
import { classifyAll } from "../../engine/labels/classifier.ts";
import { saveModel } from "../../engine/saved-model/saved-model.ts";
import { range, zeros } from "../../linalg/matrix.ts";
import { drive, type Work } from "../../linalg/work.ts";
import type { Run } from "../../run/run.ts";
import { mergedLabels, nameOfClusters, NO_NAMING, type Naming } from "../clusters/naming.ts";
import type { Moment } from "../playback/playback.ts";
import type { Session } from "../session.ts";
import { readLink } from "./link.ts";
import { modelText } from "./model-file.ts";
import { RUN_FORMAT } from "./saved-run.ts";

/** 200 MB of codes. */
const MOST_CODE_VALUES = 50e6;

/** The files that a run can be taken away as. */
export type ResultKind = "table" | "labels" | "codes" | "model" | "run";

export interface Wanted {
  kind: ResultKind;
  /** The set-up, with the clusters' names and merges. A saved run records it. */
  link: string;
  /** Limits the table to the samples that are marked. */
  selected?: Uint8Array;
}

/** `opened` is the data set as it was opened, before any subsample was drawn. */
export async function resultFile(
  session: Session,
  opened: Dataset,
  { kind, link, selected }: Wanted,
): Promise<Blob> {
  const { resultRun: run, result, live } = session.playback;
  if (kind === "run" && live)
    throw new InputError("A live run cannot be replayed, so it is not saved. Save its table or its model.");
  if (kind === "run") return runFile(session, opened, link);
  if (!run || !result) throw new InputError("The run has not finished. Play it to its end first.");
  const setUp = link ? readLink(link) : undefined;
  const naming = setUp?.naming ?? NO_NAMING;
  const named = { ...result, labels: mergedLabels(naming, result.labels), nameOf: nameOfClusters(naming) };
  if (kind === "table" && live) return tableFile(run.dataset, { ...named, selected });
  if (kind === "table") return tableFile(opened, { ...named, rows: run.dataset.rows, selected });
  if (kind === "codes") return drive(codesFile(run, session.playback.moment, named.labels, naming));
  if (kind === "model") {
    run.fitOutliers(result.labels);
    return new Blob([await drive(modelText(run, opened.schema?.(), naming))], { type: "application/json" });
  }
  const { scores, flagged } = await drive(run.findOutliers(result.labels, setUp?.overrides.falseAlarms));
  return labelsFile(run.dataset, { ...named, outlierScores: scores, outliers: flagged });
}

export async function tableFile(dataset: Dataset, annotation: Annotation): Promise<Blob> {
  const pieces: Blob[] = [];
  for await (const text of annotatedTable(dataset, annotation)) pieces.push(new Blob([text]));
  return new Blob(pieces, { type: "text/csv" });
}

export function labelsFile(dataset: Dataset, labelled: Parameters<typeof labelsCsv>[0]): Promise<Blob> {
  const { truth, rows, ids } = dataset;
  function* write(): Work<Blob> {
    const pieces: Blob[] = [];
    for (const piece of labelsCsv({ ...labelled, ids }, truth, rows, dataset)) {
      pieces.push(new Blob([piece]));
      yield;
    }
    return new Blob(pieces, { type: "text/csv" });
  }
  return drive(write());
}

/** The final dictionary, and the codes of as many of the file's rows as fit. */
function* codesFile(run: Run, moment: Moment, labels: Int32Array, naming: Naming): Work<Blob> {
  const { features, coder, classifier } = moment.model;
  const count = Math.min(labels.length, Math.floor(MOST_CODE_VALUES / coder.atoms.rows));
  const codes = zeros(count, coder.atoms.rows);
  for (let at = 0; at < count; at += run.blockSize) {
    const block = yield* prepareAll(features, run.read(range(at, Math.min(at + run.blockSize, count))));
    codes.data.set((yield* encode(block, coder)).data, at * codes.cols);
  }
  const arrays = {
    dictionary: coder.atoms,
    atom_clusters: mergedLabels(naming, yield* classifyAll(coder.atoms, classifier)),
    codes,
    clusters: labels.slice(0, count),
    rows: run.dataset.rows?.slice(0, count) ?? range(0, count),
  };
  return new Blob([toNpz(arrays)]);
}

function runFile({ playback }: Session, opened: Dataset, link: string): Blob {
  const { run, moment, history, result } = playback;
  const saved = {
    ...RUN_FORMAT,
    link,
    data: { name: opened.name, fingerprint: opened.fingerprint },
    position: moment.position,
    settings: run.settings,
    moves: run.changes,
    scores: result?.scores,
    curves: history.curves(),
    model: JSON.parse(saveModel(moment.model)) as unknown,
  };
  return new Blob([JSON.stringify(saved)], { type: "application/json" });
}
