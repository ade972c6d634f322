import type { Dataset } from "../../data/dataset.ts";
import { labelsCsv } from "../../data/writers/labels.ts";
import { toNpz } from "../../data/writers/npz.ts";
import { encode } from "../../engine/coding/fast-admm.ts";
import { InputError } from "../../engine/errors.ts";
import { prepareAll } from "../../engine/features/feature-map.ts";
import { classifyAll } from "../../engine/labels/classifier.ts";
import { saveModel } from "../../engine/saved-model/saved-model.ts";
import { range, zeros } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import { mergedLabels, nameOfClusters, NO_NAMING } from "../clusters/naming.ts";
import type { Session } from "../session.ts";
import { RUN_FORMAT } from "./saved-run.ts";

/** 200 MB of codes. */
const MOST_CODE_VALUES = 50e6;

function finalResult({ playback }: Session) {
  if (!playback.result) throw new InputError("The run has not finished. Play it to its end first.");
  return playback.result;
}

export function* labelsFile(session: Session, naming = NO_NAMING): Work<Blob> {
  const { truth, rows, ids } = session.playback.run.dataset;
  const pieces: Blob[] = [];
  const result = finalResult(session);
  const labels = mergedLabels(naming, result.labels);
  for (const piece of labelsCsv({ ...result, labels, ids, nameOf: nameOfClusters(naming) }, truth, rows)) {
    pieces.push(new Blob([piece]));
    yield;
  }
  return new Blob(pieces, { type: "text/csv" });
}

/** The final dictionary, and the codes of as many of the file's rows as fit. */
export function* codesFile(session: Session, naming = NO_NAMING): Work<Blob> {
  const { labels } = finalResult(session);
  const { run, moment } = session.playback;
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
    clusters: mergedLabels(naming, labels.slice(0, count)),
    rows: run.dataset.rows?.slice(0, count) ?? range(0, count),
  };
  return new Blob([toNpz(arrays)]);
}

/** `opened` is the data set as it was opened, before any subsample was drawn. */
export function runFile({ playback }: Session, opened: Dataset, link: string): Blob {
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
