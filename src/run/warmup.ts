import type { Dataset } from "../data/dataset.ts";
import { chooseSettings, type Choice } from "../engine/auto/choose-settings.ts";
import { clean, fitCleaning } from "../engine/features/cleaning.ts";
import { fitInput, readInput, type InputMap } from "../engine/features/input.ts";
import type { Work } from "../linalg/work.ts";
import { chooseCleaningSteps, chooseInputSteps } from "./feature-steps.ts";
import type { Overrides, Settings } from "./settings.ts";

export interface Settled {
  input: InputMap;
  choices: Choice[];
  notes: string[];
}

/** Completes `settings` from the warm-up's rows: how samples are read, how they are cleaned, and under `auto` the rest. */
export function* settleOnWarmup(
  dataset: Dataset,
  rows: Int32Array,
  settings: Settings,
  fixed: Overrides,
  auto: boolean,
): Work<Settled> {
  const { image } = dataset;
  const choices: Choice[] = [];
  const adopt = (more: Choice[]) => {
    choices.push(...more);
    for (const { option, value } of more) Object.assign(settings, { [option]: value });
  };
  const reading = chooseInputSteps(dataset, rows, fixed, auto);
  adopt(reading.choices);
  const input = yield* fitInput(dataset, rows, settings, Boolean(image));
  if (!auto) return { input, choices: [], notes: reading.notes };

  const warmup = readInput(input, dataset, rows);
  const weighed = Boolean(input.counts ?? input.reduction);
  if (!weighed) adopt(chooseCleaningSteps(warmup, dataset, fixed));
  yield;
  // The trials share one cleaning, and must not scale away the weights that their samples have been given.
  const cleaned = clean(fitCleaning(warmup, settings, image), warmup);
  const scaled = (settings.mixed || weighed) && fixed.scaling === undefined;
  const done = { repairImpulses: false, unskew: false, mixed: false, discount: false };
  adopt(yield* chooseSettings(cleaned, { ...fixed, ...done, ...(scaled && { scaling: "none" }) }, image));
  return { input, choices, notes: reading.notes };
}
