import type { Dataset } from "../data/dataset.ts";
import { chooseSettings, type Choice, type Decision } from "../engine/auto/choose-settings.ts";
import type { Context } from "../engine/auto/election.ts";
import { noClustersNote } from "../engine/auto/reasons.ts";
import { clean, fitCleaning } from "../engine/features/cleaning.ts";
import { fitInput, readInput, type InputMap } from "../engine/features/input.ts";
import type { Work } from "../linalg/work.ts";
import { chooseCleaningSteps, chooseInputSteps } from "./feature-steps.ts";
import type { Overrides, Settings } from "./settings.ts";

export interface Settled extends Decision {
  input: InputMap;
  notes: string[];
}

/** Completes `settings` from the warm-up's rows: how samples are read, how they are cleaned, and under `auto` the rest. */
export function* settleOnWarmup(
  dataset: Dataset,
  rows: Int32Array,
  settings: Settings,
  fixed: Overrides,
  auto: boolean,
  context: Context = {},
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
  if (!auto) return { input, choices: [], counts: [], clustered: true, notes: reading.notes };

  const warmup = readInput(input, dataset, rows);
  const weighed = Boolean(input.counts ?? input.reduction);
  if (!weighed) adopt(chooseCleaningSteps(warmup, dataset, fixed));
  yield;
  // The views share one cleaning, and must not scale away the weights that their samples have been given.
  const cleaned = clean(fitCleaning(warmup, settings, image), warmup);
  const scaled = (settings.mixed || weighed) && fixed.scaling === undefined;
  const done = { repairImpulses: false, unskew: false, mixed: false, discount: false };
  const decision = yield* chooseSettings(
    cleaned,
    { ...fixed, ...done, ...(scaled && { scaling: "none" }) },
    { ...context, image },
  );
  adopt(decision.choices);
  return {
    ...decision,
    input,
    choices,
    notes: [...reading.notes, ...(decision.clustered ? [] : [noClustersNote(settings.clusters)])],
  };
}
