import type { Dataset } from "../../data/dataset.ts";
import { fitInput, readInput } from "../../engine/features/input.ts";
import { preprocessAll, fitPreprocessor } from "../../engine/features/preprocessing.ts";
import { nearestLines } from "../../engine/labels/neighbours.ts";
import { ENGINE_DEFAULTS } from "../../engine/options.ts";
import type { Work } from "../../linalg/work.ts";
import { chooseInputSteps } from "../../run/feature-steps.ts";
import type { Settings } from "../../run/settings.ts";

const NEIGHBOURS = 5;

/** Each row's nearest among the others. The samples are only scaled, so that no recipe is judged in its own features. */
export function* neighboursOf(
  dataset: Dataset,
  rows: Int32Array,
  scaling: Settings["scaling"],
): Work<Int32Array[]> {
  const steps = chooseInputSteps(dataset, rows, {}, false).choices.map(
    ({ option, value }) => [option, value] as const,
  );
  const input = yield* fitInput(
    dataset,
    rows,
    { ...ENGINE_DEFAULTS, ...Object.fromEntries(steps) },
    Boolean(dataset.image),
  );
  const samples = readInput(input, dataset, rows);
  const lines = yield* preprocessAll(fitPreprocessor(samples, { ...ENGINE_DEFAULTS, scaling }), samples);
  return nearestLines(lines, lines, NEIGHBOURS);
}

/**
 * A measure of clusters that needs no true labels and favours no method: how often a sample and its neighbours share
 * a cluster, corrected for chance as Cohen's κ is. It is 1 when they always do, and 0 for random or single clusters.
 */
export function neighbourAgreement(neighbours: readonly Int32Array[], labels: Int32Array): number {
  const sizes = new Map<number, number>();
  let [pairs, together, chance] = [0, 0, 0];
  neighbours.forEach((near, i) => {
    sizes.set(labels[i], (sizes.get(labels[i]) ?? 0) + 1);
    pairs += near.length;
    for (const j of near) together += Number(labels[j] === labels[i]);
  });
  if (sizes.size < 2) return 0;
  for (const size of sizes.values()) chance += (size * (size - 1)) / (labels.length * (labels.length - 1));
  return (together / pairs - chance) / (1 - chance);
}
