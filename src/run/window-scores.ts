import { score } from "../engine/metrics.ts";
import type { Clusterer } from "../engine/clusterer.ts";
import type { Dataset } from "../data/dataset.ts";
import type { Order } from "../data/order.ts";

/** For OSRC and TSSRC on data with true classes, the means over their windows. */
export interface WindowScores {
  windowAcc?: number;
  /** What their authors' code calls ACC. */
  windowPurity?: number;
}

/**
 * Each window is scored by itself, so it costs nothing when a cluster changes its meaning along the stream. `labels`
 * are the final ones, in the file's order.
 */
export function windowScores(
  { clusterer, dataset, rowsAt }: { clusterer: Clusterer; dataset: Dataset; rowsAt: Order },
  labels: Int32Array,
): WindowScores {
  const { truth, samples } = dataset;
  const { windowSize } = clusterer;
  if (!truth || !windowSize) return {};
  let [matched, pure] = [0, 0];
  for (let first = 0; first < samples; first += windowSize) {
    const rows = rowsAt(first, Math.min(first + windowSize, samples));
    const found = rows.map((row) => labels[row]);
    const { acc, purity } = score(truth.of(rows), found);
    matched += rows.length * acc;
    pure += rows.length * purity;
  }
  return { windowAcc: matched / samples, windowPurity: pure / samples };
}
