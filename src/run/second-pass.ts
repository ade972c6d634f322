import type { Order } from "../data/order.ts";
import { Backlog } from "../engine/parallel/backlog.ts";
import type { Clusterer } from "../engine/clusterer.ts";
import { WORTH_SHARING, type Helper } from "../engine/parallel/jobs.ts";
import type { Engine } from "../engine/oensc.ts";
import { assign, type Assigned, type Model } from "../engine/model.ts";
import { range, type Matrix } from "../linalg/matrix.ts";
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

/** Final labels and distances in the file's order: from the links cached on arrival, or else from the samples. */
export function* assignAll(pass: Pass, engine: Engine, helper?: Helper): Work<Assigned> {
  const model = engine.model();
  const cached = yield* engine.arrivals.cached(model);
  if (!cached) return yield* assignAfresh(pass, model, helper);
  const all = unassigned(pass.samples);
  pass.rowsAt(0, pass.samples).forEach((row, at) => {
    all.labels[row] = cached.labels[at];
    all.confidence[row] = cached.confidence[at];
    all.distances[row] = cached.distances[at];
  });
  pass.onProgress?.(pass.samples);
  return all;
}

/** Our methods treat each sample by itself, so the rows are taken as they lie in the file. */
export function* assignAfresh(pass: Pass, model: Model, helper?: Helper): Work<Assigned> {
  const { samples, blockSize } = pass;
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
    return [pass.read(range(from, at)), keep];
  }
  while (at < samples) {
    if (backlog && samples - at >= WORTH_SHARING) {
      const [block, keep] = next(Math.min(TURN.away * blockSize, (samples - at) >> 1));
      backlog.send("assign", [block, model], keep);
    }
    for (let i = 0; i < TURN.here && at < samples; i++) {
      const [block, keep] = next(blockSize);
      keep(yield* assign(block, model));
      release(block);
    }
    if (backlog) yield* backlog.drain(at < samples ? 2 : 0);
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
