import { isOurs, METHODS } from "../run/methods.ts";
import { resolveSettings } from "../run/resolve.ts";
import type { MethodId, Overrides, Settings } from "../run/settings.ts";
import type { Job, Outcome } from "./job.ts";
import type { Survey } from "./jobs/survey.ts";
import type { Measure, Report } from "./report.ts";

export interface Setup {
  survey: Survey;
  /** The methods to set side by side, for the studies that do. */
  methods: readonly MethodId[];
  /** How many samples each run takes. */
  samples: number;
  /** Even the smallest size would take too long, so the study leaves out some of its runs. */
  coarse: boolean;
}

export interface Results {
  /** The outcomes of a job over the seeds that have ended. */
  of(job: Job): Outcome[];
  /** The curve of its first seed, also while that runs. */
  curveOf(job: Job): Outcome["curve"];
  /** The settings that repeat its first seed. */
  repeat(job: Job): Overrides;
}

/** A list of runs and their summary. */
export interface Study {
  title: string;
  /** One or two sentences on what it does. */
  summary: string;
  /** The table or figure of the paper that it repeats, if any. */
  inPaper?: string;
  /** The default number of seeds; without it, there is always one. */
  seeds?: number;
  /** The default methods, where the user may pick them. */
  methods?: readonly MethodId[];
  /** It takes a set number of samples, whatever the data has. */
  ownSize?: true;
  /** Where it differs from the usual: the compute time that the default size aims for, and the fewest samples. */
  budget?: { seconds: number; samples: number };
  /** What it leaves out of a `coarse` set-up, if it can leave anything out. */
  whenCoarse?: string;
  /** What is shown first, where that is not its plots. */
  leadsWith?: "tables" | "heatmaps";
  survey?: { drift?: true; improved?: true; penalties?: true };
  /** The runs of one seed, in the order in which they should start. */
  jobs(setup: Setup): Job[];
  report(setup: Setup, results: Results): Report;
}

/** The measures of quality that the data allows, the main one first. */
export function qualities({ classes }: Survey): Measure[] {
  return classes ? ["acc", "nmi", "purity"] : ["agreement"];
}

export function settingsFor({ id, classes }: Survey, overrides: Overrides): Settings {
  return resolveSettings({ id, truth: classes && { names: classes, of: (rows) => rows } }, overrides)
    .settings;
}

/** The surveyed run, with some settings changed. */
export function jobFor(survey: Survey, changes: Overrides, kind: Job["kind"] = "run"): Job {
  const { given, chosen } = survey;
  const { method } = changes;
  // Some compared methods follow a λ that the user gives. They must not follow the one that auto chose for ours.
  const compared = method && !isOurs(method) && settingsFor(survey, { ...given, method });
  const own =
    compared && chosen.lambda1 !== undefined
      ? METHODS[method].options.map((name) => [name, compared[name]])
      : [];
  return { kind, overrides: { ...given, ...Object.fromEntries(own), ...chosen, ...changes } };
}

export function methodLine(method: MethodId): { name: string; method: MethodId } {
  return { name: METHODS[method].name, method };
}
