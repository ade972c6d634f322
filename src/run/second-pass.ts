import type { Order } from "../data/order.ts";
import { Backlog } from "../engine/parallel/backlog.ts";
import type { Clusterer } from "../engine/clusterer.ts";
import { begin, threadsWith, WORTH_SHARING, type Helper } from "../engine/parallel/jobs.ts";
import type { Engine } from "../engine/oensc.ts";
import type { Assigned, Model } from "../engine/model.ts";
import { copy, range, rowRange, type Matrix } from "../linalg/matrix.ts";
import { release } from "../linalg/pool.ts";
import type { Work } from "../linalg/work.ts";

/** A pass over a whole data set with a final model. */
export interface Pass {
  samples: number;
  blockSize: number;
  read(rows: Int32Array): Matrix;
  rowsAt: Order;
  onProgress?: (labelled: number) => void;
}

/** How many blocks each thread takes in turn. This one takes fewer, as it also reads them all. */
const TURN = { here: 3, away: 3.25 };

function unassigned(samples: number): Assigned {
  return {
    labels: new Int32Array(samples),
    confidence: new Float32Array(samples),
    distances: new Float32Array(samples),
  };
}

/** Final labels and distances in the file's order: from what was cached on arrival, or else from the samples. */
export function* assignAll(pass: Pass, engine: Engine, helper?: Helper): Work<Assigned> {
  const model = engine.model();
  const features = engine.arrivals.takeFeatures(model);
  const linked = yield* engine.arrivals.cached(model);
  if (linked) {
    pass.onProgress?.(pass.samples);
    return inFileOrder(linked, pass);
  }
  if (!features) return yield* assignAfresh(pass, model, helper);
  const read = (from: number, to: number) => copy(rowRange(features, from, to));
  return inFileOrder(yield* assignInTurns("assignCached", read, pass, model, helper), pass);
}

function inFileOrder(streamed: Assigned, { samples, rowsAt }: Pass): Assigned {
  const all = unassigned(samples);
  rowsAt(0, samples).forEach((row, at) => {
    all.labels[row] = streamed.labels[at];
    all.confidence[row] = streamed.confidence[at];
    all.distances[row] = streamed.distances[at];
  });
  return all;
}

/** Our methods treat each sample by itself, so the rows are taken as they lie in the file. */
export function assignAfresh(pass: Pass, model: Model, helper?: Helper): Work<Assigned> {
  return assignInTurns("assign", (from, to) => pass.read(range(from, to)), pass, model, helper);
}

function* assignInTurns(
  job: "assign" | "assignCached",
  read: (from: number, to: number) => Matrix,
  pass: Pass,
  model: Model,
  helper?: Helper,
): Work<Assigned> {
  const { samples, blockSize } = pass;
  const threads = threadsWith(helper);
  const all = unassigned(samples);
  const backlog = helper && new Backlog(helper);
  let [at, labelled] = [0, 0];
  function next(count: number): [Matrix, (found: Assigned) => void] {
    const from = at;
    at = Math.min(samples, from + count);
    const keep = ({ labels, confidence, distances }: Assigned) => {
      all.confidence.set(confidence, from);
      all.labels.set(labels, from);
      all.distances.set(distances, from);
      labelled += labels.length;
    };
    return [read(from, at), keep];
  }
  while (at < samples) {
    for (let left = threads; left > 1 && samples - at >= WORTH_SHARING; left--) {
      const [block, keep] = next(Math.min(TURN.away * blockSize, Math.floor((samples - at) / left)));
      backlog?.send(job, [block, model], keep);
    }
    for (let i = 0; i < TURN.here && at < samples; i++) {
      const [block, keep] = next(blockSize);
      keep(yield* begin(job, [block, model]));
      release(block);
    }
    if (backlog) yield* backlog.drain(at < samples ? 2 * (threads - 1) : 0);
    pass.onProgress?.(labelled);
  }
  return all;
}

/** A compared method may know its samples by their place in the stream. */
export function* predictAll(pass: Pass, clusterer: Clusterer): Work<{ labels: Int32Array }> {
  const labels = new Int32Array(pass.samples);
  for (let at = 0; at < pass.samples; at += pass.blockSize) {
    const rows = pass.rowsAt(at, Math.min(at + pass.blockSize, pass.samples));
    const found = yield* clusterer.predict(pass.read(rows), at);
    rows.forEach((row, i) => (labels[row] = found[i]));
    pass.onProgress?.(at + rows.length);
  }
  return { labels };
}
