import { WindowedMethod } from "../baselines/shared/windowed-method.ts";
import { score } from "../engine/metrics.ts";
import type { Clusterer } from "../engine/clusterer.ts";
import type { Dataset } from "../data/dataset.ts";
import type { Order } from "../data/order.ts";

/**
 * ACC as the authors of OSRC and TSSRC report it: each window is scored by itself, so it costs nothing when a
 * cluster changes its meaning along the stream. `labels` are the final ones, in the file's order. It is undefined for
 * other methods, and for data without true classes.
 */
export function windowAccuracy(
  { clusterer, dataset, rowsAt }: { clusterer: Clusterer; dataset: Dataset; rowsAt: Order },
  labels: Int32Array,
): number | undefined {
  const { truth, samples } = dataset;
  if (!truth || !(clusterer instanceof WindowedMethod)) return undefined;
  let right = 0;
  for (let first = 0; first < samples; first += clusterer.size) {
    const rows = rowsAt(first, Math.min(first + clusterer.size, samples));
    const found = rows.map((row) => labels[row]);
    right += rows.length * score(truth.of(rows), found).acc;
  }
  return right / samples;
}
