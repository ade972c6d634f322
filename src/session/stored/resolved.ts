import { BASELINE_OPTIONS } from "../../baselines/options.ts";
import { DEFAULT_SETTINGS, type Overrides, type Settings } from "../../run/settings.ts";

// A link to a run records what the recipe settled, so that a later release can give the same settings whatever its
// own recipes say. Values at their defaults are left out, as a default never changes.

/** Explore runs none of the compared methods. */
function leftToRecipe(overrides: Overrides): (keyof Settings)[] {
  return (Object.keys(DEFAULT_SETTINGS) as (keyof Settings)[]).filter(
    (name) => overrides[name] === undefined && !(name in BASELINE_OPTIONS),
  );
}

/** What a link records of the settings that a run started with. */
export function resolvedPart(settings: Settings, overrides: Overrides): Overrides {
  const settled = leftToRecipe(overrides).filter((name) => settings[name] !== DEFAULT_SETTINGS[name]);
  return { recipe: settings.recipe, ...Object.fromEntries(settled.map((name) => [name, settings[name]])) };
}

/** The recorded values that a run did not arrive at by itself, and must be given. */
export function missedValues(resolved: Overrides, settings: Settings, overrides: Overrides): Overrides {
  // An address that was edited to name another recipe asks for that recipe's values.
  if (overrides.recipe && overrides.recipe !== resolved.recipe) return {};
  const recorded = { ...DEFAULT_SETTINGS, ...resolved };
  const missed = leftToRecipe(overrides).filter((name) => settings[name] !== recorded[name]);
  return Object.fromEntries(missed.map((name) => [name, recorded[name]]));
}
