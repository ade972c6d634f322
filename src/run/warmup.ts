import type { Dataset } from "../data/dataset.ts";
import { chooseSettings, type Choice, type Decision } from "../engine/auto/choose-settings.ts";
import type { Context } from "../engine/auto/election.ts";
import { clean, fitCleaning } from "../engine/features/cleaning.ts";
import { fitInput, readInput, type InputMap } from "../engine/features/input.ts";
import { choicesForKind } from "../kinds/settings.ts";
import { pickRows, type Matrix } from "../linalg/matrix.ts";
import type { Work } from "../linalg/work.ts";
import { chooseCleaningSteps, chooseInputSteps } from "./feature-steps.ts";
import type { Overrides, Settings } from "./settings.ts";

export interface Settled extends Decision {
  input: InputMap;
  /** The settings with the steps of `input`, but none of the other choices. */
  base: Settings;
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
  const reading = chooseInputSteps(dataset, rows, fixed, auto);
  adopt(settings, reading.choices);
  const input = yield* fitInput(dataset, rows, settings, Boolean(dataset.image));
  const base = { ...settings };
  if (!auto) return { input, base, choices: [], counts: [], clustered: true, notes: reading.notes };

  const decision = yield* chooseOnSamples(
    readInput(input, dataset, rows),
    dataset,
    input,
    settings,
    fixed,
    context,
  );
  const choices = [...reading.choices, ...decision.choices];
  return { ...decision, input, base, choices, notes: reading.notes };
}

/** What is known of samples beside their values. */
export type Described = Pick<Dataset, "image" | "tracks" | "scene" | "featureNames">;

/** Completes `settings`, but for how samples are read, from samples that were read through `input`. */
export function* chooseOnSamples(
  samples: Matrix,
  described: Described,
  input: InputMap,
  settings: Settings,
  fixed: Overrides,
  context: Context,
): Work<Decision> {
  const known = choicesForKind(described, fixed);
  if (known) {
    adopt(settings, known);
    return { choices: known, counts: [], clustered: true };
  }
  const { image } = described;
  const source = {
    ...described,
    features: samples.cols,
    read: (rows: Int32Array) => pickRows(samples, rows),
  };
  const weighed = Boolean(input.counts ?? input.reduction);
  const cleaning = weighed ? [] : chooseCleaningSteps(samples, source, fixed);
  adopt(settings, cleaning);
  yield;
  // The views share one cleaning, and must not scale away the weights that their samples have been given.
  const cleaned = clean(fitCleaning(samples, settings, image), samples);
  const scaled = (settings.mixed || weighed) && fixed.scaling === undefined;
  const done = { repairImpulses: false, unskew: false, mixed: false, discount: false };
  const decision = yield* chooseSettings(
    cleaned,
    { ...fixed, ...done, ...(scaled && { scaling: "none" }) },
    { ...context, image, mixed: settings.mixed },
  );
  adopt(settings, decision.choices);
  return { ...decision, choices: [...cleaning, ...decision.choices] };
}

function adopt(settings: Settings, choices: Choice[]): void {
  for (const { option, value } of choices) Object.assign(settings, { [option]: value });
}
