import type { Dataset } from "../../data/dataset.ts";
import { spreadRows } from "../../data/subsample.ts";
import { prepareAll } from "../../engine/features/feature-map.ts";
import { classifyAll } from "../../engine/labels/classifier.ts";
import type { LiveOptions } from "../../engine/options.ts";
import { range, type Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import { Run } from "../../run/run.ts";
import type { Overrides } from "../../run/settings.ts";
import { emptyShare, PROBED_SAMPLES } from "./sparsity.ts";

/** Prepared samples are kept up to this many values (256 MB); the rest are prepared again for each use. */
const MOST_CACHED = 2 ** 26;

/** Neither the features nor the dictionary's history depends on λ1 and λ2, so one stream serves all their values. */
export class SharedStream {
  private readonly prepared: Matrix[] = [];
  private probed?: Matrix;

  private constructor(readonly run: Run) {}

  static *of(dataset: Dataset, overrides: Overrides): Work<SharedStream> {
    const run = yield* Run.start(dataset, overrides);
    while (!run.done) yield* run.advance();
    return new SharedStream(run);
  }

  /** The final labels of the run that had these penalties from its start, in the data set's row order. */
  *labelsWith(penalties: LiveOptions): Work<Int32Array> {
    const { run, prepared } = this;
    const { samples } = run.dataset;
    const engine = run.engine!;
    yield* run.change(penalties);
    yield* engine.finish();
    const { features, classifier } = engine.model();
    const labels = new Int32Array(samples);
    for (let at = 0, block = 0; at < samples; at += run.blockSize, block++) {
      const end = Math.min(at + run.blockSize, samples);
      const part = prepared[block] ?? (yield* prepareAll(features, run.read(range(at, end))));
      if (end * part.cols <= MOST_CACHED) prepared[block] = part;
      labels.set(yield* classifyAll(part, classifier), at);
    }
    return labels;
  }

  /** The share of all-zero codes under the last penalties, among samples from all over the file. */
  *emptyCodes(): Work<number> {
    const { run } = this;
    const model = run.engine!.model();
    this.probed ??= yield* prepareAll(
      model.features,
      run.read(spreadRows(run.dataset.samples, PROBED_SAMPLES)),
    );
    return yield* emptyShare(this.probed, model);
  }
}
