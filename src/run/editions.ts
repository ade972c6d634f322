import FIRST from "./presets-v1.json" with { type: "json" };
import { METHOD_DEFAULTS } from "./method-presets.ts";
import { PRESETS } from "./presets.ts";
import type { Overrides } from "./settings.ts";
import { TUNED } from "./tuned-methods.ts";

/** All that a release lays under the user's settings. Links name their edition, so a released one never changes. */
export interface Edition {
  ours: typeof PRESETS;
  compared: typeof TUNED;
  methodDefaults: typeof METHOD_DEFAULTS;
}

export function editionOf({ presets }: Overrides): Edition {
  return presets === 1
    ? (FIRST as Edition)
    : { ours: PRESETS, compared: TUNED, methodDefaults: METHOD_DEFAULTS };
}
