import { BASELINE_IDS, BASELINE_OPTIONS } from "../baselines/options.ts";
import { GENERATOR_OPTIONS } from "../data/generated.ts";
import { NOISES } from "../data/noise.ts";
import { ORDERS } from "../data/order.ts";
import { defaultsOf, type Declarations, type Values } from "../engine/declaration.ts";
import { ENGINE_OPTIONS, VARIANTS } from "../engine/options.ts";

export const RECIPES = ["auto", "paper", "best"] as const;
export type Recipe = (typeof RECIPES)[number];

export const METHOD_IDS = [...VARIANTS, ...BASELINE_IDS] as const;
export type MethodId = (typeof METHOD_IDS)[number];

/** Every setting of a run, declared once. */
// prettier-ignore
export const SETTINGS = {
  method: { group: "Run", kind: "choice", label: "Method", default: "oensc-b", choices: METHOD_IDS,
    help: "OENSC keeps its first dictionary, OENSC-S updates it after every mm distant samples, and OENSC-B only when they come in a burst." },
  recipe: { group: "Run", kind: "choice", label: "Recipe", default: "auto", choices: RECIPES,
    help: "auto chooses settings without labels; paper has the paper's features and m; best, the default for a known data set, adds our steps." },
  presets: { group: "Run", kind: "number", label: "Presets edition", default: 2, integer: true, min: 1, max: 2,
    help: "Which release's values paper and best stand for; 1, as in version 1 links, is the first release's." },
  order: { group: "Run", kind: "choice", label: "Order", default: "shuffled", choices: ORDERS,
    help: "Samples come shuffled, as in the file, or with the true classes arriving one after another." },
  limit: { group: "Run", kind: "number", label: "Sample limit", default: 0, integer: true, min: 0, max: 1e8, scale: "log", slider: [100, 1e5],
    help: "Clusters a seeded subsample of this many samples; 0 takes them all." },
  noise: { group: "Run", kind: "choice", label: "Noise", default: "none", choices: NOISES,
    help: "Corrupts the samples before they are clustered." },
  noiseLevel: { group: "Run", kind: "number", label: "Noise level", default: 0.1, min: 0, max: 1, slider: [0, 0.2],
    help: "The share of values that salt and pepper replaces, or the variance of speckle." },
  ...ENGINE_OPTIONS,
  ...GENERATOR_OPTIONS,
  ...BASELINE_OPTIONS,
} as const satisfies Declarations;

export type Settings = Values<typeof SETTINGS>;
/** Only what the user set. The rest comes from the recipe, and then from the defaults. */
export type Overrides = Partial<Settings>;

export const DEFAULT_SETTINGS = defaultsOf(SETTINGS);
