import type { Dataset } from "../../data/dataset.ts";
import { spreadRows } from "../../data/subsample.ts";
import { assign } from "../../engine/model.ts";
import { ENGINE_OPTIONS } from "../../engine/options.ts";
import { quantile } from "../../linalg/elementwise.ts";
import type { Work } from "../../linalg/work.ts";
import { isOurs } from "../../run/methods.ts";
import { recipesFor, resolveSettings } from "../../run/resolve.ts";
import { Run } from "../../run/run.ts";
import { DEFAULT_SETTINGS, type Overrides, type Settings } from "../../run/settings.ts";
import { PROBED_SAMPLES, thinningPenalties } from "./sparsity.ts";

/** What a study needs to know of the data before it can list its runs. Plain data. */
export interface Survey extends Pick<Dataset, "name" | "id" | "samples" | "features"> {
  /** The names of the true classes. */
  classes?: readonly string[];
  /** What the user set, with the recipe and one of our three methods. */
  given: Overrides;
  /** What was chosen from the data. It is chosen once, and every run takes it as given. */
  chosen: Overrides;
  settings: Settings;
  /** The settings of the recipe with all our steps, if the study asked for them. */
  improved?: Settings;
  /** Values of λ1 that thin the codes step by step, from 0, if the study asked for them. */
  penalties?: number[];
  clusters: number;
  tunedWithLabels: boolean;
  /** From the first dictionary: three samples in ten are nearer than the first, and hardly any beyond the second. */
  distances: [number, number];
}

export interface SurveyRequest {
  overrides: Overrides;
  /** Makes the classes arrive one after another, unless the user or the generator has set the order. */
  drift?: boolean;
  improved?: boolean;
  penalties?: boolean;
}

export function* surveyOf(dataset: Dataset, request: SurveyRequest): Work<Survey> {
  const { name, id, samples, features, truth } = dataset;
  // The plan sets the size.
  const { limit: _limit, method = DEFAULT_SETTINGS.method, ...overrides } = request.overrides;
  const [top] = recipesFor(dataset);
  const given: Overrides = {
    // The studies are the paper's, so its settings come first wherever it has some.
    recipe: top === "best" || id === "usps-300" ? "paper" : top,
    ...(request.drift && truth && id !== "subspaces" && { order: "arriving" }),
    ...overrides,
    method: isOurs(method) ? method : DEFAULT_SETTINGS.method,
  };
  // The studies are about the codes, so auto must choose the settings under which those do best.
  const run = yield* Run.start(dataset, { ...(given.recipe === "auto" && { start: "codes" }), ...given });
  const clusters = run.counts[0]?.clusters ?? run.engine!.clusters;
  const { settings, tunedWithLabels } = run;
  const engine = run.engine!;
  const { distances } = yield* assign(run.read(spreadRows(samples, 1000)), engine.model());
  const improved = request.improved
    ? yield* settingsWith(dataset, { ...given, recipe: top }, run)
    : undefined;
  return {
    name,
    id,
    samples,
    features,
    classes: truth?.names,
    given: { ...given, recipe: settings.recipe },
    chosen: {
      ...(settings.recipe === "auto" && pinned(run)),
      ...(settings.start !== "codes" && !given.start && { start: "codes" }),
      // Methods can be compared only at one number of clusters.
      ...(settings.clusters === "auto" && { clusters }),
    },
    settings,
    improved,
    penalties: request.penalties
      ? yield* thinningPenalties(run.read(spreadRows(samples, PROBED_SAMPLES)), engine.model())
      : undefined,
    clusters,
    tunedWithLabels,
    distances: [quantile(distances, 0.3), quantile(distances, 0.995)],
  };
}

/** What auto chose, and what it chose to leave at its default: with either left open, it would search again. */
function pinned({ choices, settings }: Run): Overrides {
  const names = Object.keys(ENGINE_OPTIONS) as (keyof typeof ENGINE_OPTIONS)[];
  const shaping = names.filter((name) => ["Features", "Labels"].includes(ENGINE_OPTIONS[name].group));
  const all = [...shaping, "atoms", "lambda1", "lambda2", ...choices.map(({ option }) => option)] as const;
  return Object.fromEntries(all.map((name) => [name, settings[name]]));
}

/** Only auto needs a run to settle its settings, and the surveyed one may be that run. */
function* settingsWith(dataset: Dataset, overrides: Overrides, surveyed: Run): Work<Settings> {
  if (overrides.recipe !== "auto") return resolveSettings(dataset, overrides).settings;
  return (surveyed.settings.recipe === "auto" ? surveyed : yield* Run.start(dataset, overrides)).settings;
}
