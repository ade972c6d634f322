import { count, grouped } from "../data/wording.ts";
import { clamp, sum } from "../linalg/elementwise.ts";
import { isOurs, methodCost, type Cost } from "../run/methods.ts";
import type { MethodId, Overrides, Settings } from "../run/settings.ts";
import { keyOf, type Job } from "./job.ts";
import { EXCERPT } from "./jobs/coefficients.ts";
import { MOST_POOLED } from "./jobs/convergence.ts";
import type { Survey } from "./jobs/survey.ts";
import { settingsFor, type Setup, type Study } from "./study.ts";

export const MOST_SEEDS = 30;

/** What the user asked for. The rest is chosen so that the study ends within a minute. */
export interface StudyOptions {
  seeds?: number;
  /** The samples that each run takes; 0 is all. */
  limit?: number;
  methods?: readonly MethodId[];
}

export interface PlannedJob extends Job {
  key: string;
  /** The key of the study's own job, which all its seeds share. */
  slot: string;
  /** Estimated seconds on one core. */
  cost: number;
}

export interface Plan {
  study: Study;
  setup: Setup;
  seeds: number;
  /** All of the first seed's come first, so that every figure fills in early. */
  jobs: PlannedJob[];
  /** What to know before it starts: the methods that are too costly for the data. */
  warnings: string[];
}

/** Seconds on one core, so half as many on two. */
const BUDGET = { seconds: 60, samples: 2000 };
const SIZES = [200_000, 100_000, 50_000, 20_000, 10_000, 5000, 3000, 2000];
/** A set is not cut for less than this gain. */
const WORTH_CUTTING = 1.5;
/** Runs are left out only when the budget is exceeded this many times over. */
const TOLERATED = 1.5;

/** The plan depends on the data and the settings alone, never on the machine, so its results can be repeated. */
export function planStudy(study: Study, survey: Survey, studyOptions: StudyOptions = {}): Plan {
  const usual = defaultSize(study, survey);
  const { limit = usual.samples, methods = study.methods ?? [] } = studyOptions;
  const samples = study.ownSize ? survey.samples : Math.min(limit || Infinity, survey.samples);
  const seeds = study.seeds ? (studyOptions.seeds ?? usual.seeds) : 1;
  const setup = {
    survey,
    methods,
    samples,
    coarse: usual.coarse && study.whenCoarse !== undefined && studyOptions.limit === undefined,
  };
  const listed = listJobs(study, setup);
  const jobs = Array.from({ length: seeds }, (_, turn) =>
    listed.map(({ job, slot, cost }) => {
      const own = seeded(job, setup, turn);
      return { ...own, key: keyOf(own), slot, cost };
    }),
  ).flat();
  const warnings = listed.flatMap(({ warning }) => warning ?? []);
  return { study, setup, seeds, jobs, warnings: study.methods ? [...new Set(warnings)] : [] };
}

/** Gives up samples first, then seeds, then runs. */
function defaultSize(study: Study, survey: Survey): { samples: number; seeds: number; coarse: boolean } {
  const { budget = BUDGET, seeds = 1, methods = [] } = study;
  const fewest = Math.max(budget.samples, 20 * survey.clusters);
  const sizes = [
    survey.samples,
    ...SIZES.filter((size) => size >= fewest && size * WORTH_CUTTING <= survey.samples),
  ];
  const cost = (samples: number) => totalCost(listJobs(study, { survey, methods, samples, coarse: false }));
  const samples = sizes.find((size) => seeds * cost(size) <= budget.seconds) ?? sizes[sizes.length - 1];
  const share = cost(samples) / budget.seconds;
  return { samples, seeds: clamp(Math.floor(1 / share), 1, seeds), coarse: share > TOLERATED };
}

export function totalCost(jobs: readonly { cost: number }[]): number {
  return sum(jobs.map(({ cost }) => cost));
}

/** A study's job as it runs in the given turn, counted from 0. */
export function seeded({ kind, overrides }: Job, { survey, samples }: Setup, turn: number): Job {
  const size: Overrides = samples < survey.samples ? { limit: samples } : {};
  return { kind, overrides: { ...overrides, ...size, seed: (survey.settings.seed + turn) % 2 ** 32 } };
}

/** The jobs of one seed, each once. */
function listJobs(study: Study, setup: Setup) {
  const distinct = new Map(study.jobs(setup).map((job) => [keyOf(job), job]));
  let ofCell: Cost | undefined;
  return Array.from(distinct, ([slot, job]) => {
    // The penalties do not enter the estimate, so all cells have the same.
    const { seconds, warning } = job.kind === "cell" ? (ofCell ??= costOf(job, setup)) : costOf(job, setup);
    return { job, slot, cost: seconds, warning };
  });
}

const TAKEN: Partial<Record<Job["kind"], number>> = { excerpt: EXCERPT.samples, convergence: MOST_POOLED };

/** Seconds for each sample beside the products, which is most of the time on narrow data. */
const OVERHEAD = 1e-5;
/** Times the clusters squared: the seconds that a compared method spends in k-means. */
const CUTTING = 2.5e-4;

function costOf({ kind, overrides }: Job, { survey, samples }: Setup): Cost {
  const taken = Math.min(samples, TAKEN[kind] ?? Infinity);
  const settings = settingsFor(survey, overrides);
  const cost = methodCost(settings, { samples: taken, features: survey.features });
  if (kind !== "cell") {
    const cutting = isOurs(settings.method) || kind === "excerpt" ? 0 : CUTTING * survey.clusters ** 2;
    const beside = OVERHEAD * (taken + 5000) + cutting + updatingSeconds(settings, survey, taken);
    return { ...cost, seconds: cost.seconds + beside };
  }
  // A cell is spared the dictionary and the refits, which weigh most on a short stream, but not the refinement.
  const share = (1.6 * (taken + 1500)) / (taken + 15_000);
  return { seconds: cost.seconds * share * (settings.dimension ? 1.5 : 1) };
}

/** An update's cost, as a share of that of starting a run. OENSC-B also fits its labels again. */
const UPDATE_COST: Partial<Record<MethodId, number>> = { "oensc-b": 0.2, "oensc-s": 0.04 };

/** What a fixed δ adds, by the distant samples it makes. */
function updatingSeconds(
  settings: Settings,
  { distances: [near, far], features }: Survey,
  samples: number,
): number {
  const { delta, method, period } = settings;
  if (delta === "auto") return 0;
  const distant = samples * clamp((0.7 * (far - delta)) / (far - near) || 0, 0, 1);
  const starting = methodCost(settings, { samples: 0, features }).seconds;
  return (distant / period) * ((UPDATE_COST[method] ?? 0) * starting + OVERHEAD * 500);
}

const MOST_HANDS = 8;
/** Each worker holds the data set, and together they should stay below this many values (2 GB). */
const MOST_VALUES = 2 ** 29;

/** How many runs to do at once. Beyond two cores, one is left for everything else. */
export function workersFor({ samples, features }: Survey, cores: number): number {
  const fitting = Math.floor(MOST_VALUES / (samples * features));
  return Math.max(1, Math.min(cores > 2 ? cores - 1 : cores, MOST_HANDS, fitting));
}

/** The data, the size and the recipe, as a sentence for captions and files. */
export function describePlan({ study, setup: { survey, samples }, seeds }: Plan): string {
  const all = count(survey.samples, "sample");
  const size =
    samples < survey.samples ? `, a seeded subsample of ${grouped(samples)} of its ${all}` : `, all ${all}`;
  const { recipe, order } = survey.settings;
  const drift = order === "arriving" ? "; classes arriving" : "";
  const tuned = survey.tunedWithLabels ? ", tuned on this data with its true labels" : "";
  const unlabelled = survey.classes ? "" : "; no true labels";
  return `${survey.name}${study.ownSize ? "" : size}${drift}${unlabelled}; ${count(seeds, "seed")}; recipe ${recipe}${tuned}.`;
}
