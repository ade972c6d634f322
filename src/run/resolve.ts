import { classCount, type Dataset } from "../data/dataset.ts";
import { parseValues } from "../engine/declaration.ts";
import { MAX_CLUSTERS } from "../engine/options.ts";
import { editionOf } from "./editions.ts";
import { methodPreset } from "./method-presets.ts";
import { clamp } from "../linalg/elementwise.ts";
import { paperRule } from "./presets.ts";
import { DEFAULT_SETTINGS, SETTINGS, type Overrides, type Recipe, type Settings } from "./settings.ts";

export interface Resolved {
  /** Complete but for what the auto recipe has yet to choose. */
  settings: Settings;
  /** What the user, the data set or a preset has settled. */
  fixed: Overrides;
  tunedWithLabels: boolean;
  notes: string[];
}

/** The recipes that have something to offer for a data set, its default first. */
export function recipesFor({ id }: Pick<Dataset, "id">, overrides: Overrides = {}): Recipe[] {
  return id && editionOf(overrides).ours[id]?.best ? ["best", "paper", "auto"] : ["auto", "paper"];
}

/** Lays the user's settings over the recipe's, and those over the defaults. */
export function resolveSettings(dataset: Pick<Dataset, "id" | "truth">, given: Overrides): Resolved {
  const overrides = parseValues(SETTINGS, given);
  const notes: string[] = [];
  const offered = recipesFor(dataset, overrides);
  const edition = editionOf(overrides);
  const recipe = offered.find((name) => name === overrides.recipe) ?? offered[0];
  if (overrides.recipe && overrides.recipe !== recipe)
    notes.push("This data set has no best preset, so the settings were chosen automatically.");

  const classes = dataset.truth ? classCount(dataset.truth) : Infinity;
  const clusters = overrides.clusters ?? (classes <= MAX_CLUSTERS ? classes : "auto");
  const preset = recipe === "auto" || !dataset.id ? undefined : edition.ours[dataset.id]?.[recipe];
  if (overrides.presets === 1) notes.push(...firstEditionNotes(dataset.id, recipe));
  const fixed: Overrides = {
    // A generated stream's scenario lies in its order.
    ...(dataset.id === "subspaces" && { order: "file" }),
    ...(preset ?? (recipe === "paper" && paperRule(clusters))),
    ...(preset && dataset.id === "subspaces" && forScenario({ ...DEFAULT_SETTINGS, ...overrides })),
    ...overrides,
    clusters,
    recipe,
  };
  // A compared method was tuned for itself, so its preset goes over ours.
  const compared = methodPreset(edition, dataset.id, recipe, overrides);
  return {
    settings: { ...DEFAULT_SETTINGS, ...fixed, ...compared, ...overrides, clusters, recipe },
    fixed,
    tunedWithLabels: preset !== undefined,
    notes,
  };
}

function firstEditionNotes(id: string | undefined, recipe: Recipe): string[] {
  if (recipe === "auto")
    return [
      "Links of the first release do not record what Auto chose. It has chosen afresh, so the clusters may differ.",
    ];
  const [then, now] = [{ presets: 1 }, {}].map((given) =>
    JSON.stringify(id && editionOf(given).ours[id]?.[recipe]),
  );
  return then === now ? [] : [`This is the first release's ${recipe} preset, which has been improved since.`];
}

/** The generated streams' preset follows the generator's controls. */
function forScenario({ scenario, subspaces, subspaceDimension }: Settings): Overrides {
  // The last subspace to arrive holds only 2/c² of the stream, and needs atoms in the final dictionary too.
  const each = scenario === "arriving" ? clamp(0.8 * subspaces, 4, 8) : 4;
  const atoms = clamp(Math.round(each * subspaces * subspaceDimension), 60, 1000);
  const warmup = Math.max(500, 6 * atoms);
  return { atoms, warmup, ...((scenario === "rotating" || scenario === "switching") && { forget: 800 }) };
}
