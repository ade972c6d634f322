// The compared methods beside figures from their authors' own MATLAB code, for docs/results.md.
import type { Dataset } from "../src/data/dataset.ts";
import { withRows } from "../src/data/subsample.ts";
import { range } from "../src/linalg/matrix.ts";
import { METHODS } from "../src/run/methods.ts";
import { resolveSettings } from "../src/run/resolve.ts";
import type { MethodId, Overrides } from "../src/run/settings.ts";
import type { Job, Outcome } from "../src/studies/job.ts";
import { measured, MEASURES, type ResultTable } from "../src/studies/report.ts";

interface Check {
  method: MethodId;
  set: string;
  /** The file's first rows, its first classes, or a seeded subsample. */
  part: { rows: number } | { classes: number } | { limit: number };
  label: string;
  settings: Overrides;
  /** Matched ACC in percent, of one run under Octave with this project's spectral clustering. */
  authors: number;
}

// prettier-ignore
const CHECKS: Check[] = [
  { method: "tssrc", set: "usps", part: { rows: 1000 }, label: "USPS, 1,000; λ 0.005, β 0.005", settings: { tssrcLambda: 0.005, tssrcBeta: 0.005 }, authors: 72.8 },
  { method: "tssrc", set: "yale-b", part: { limit: 2000 }, label: "Yale B, 2,000; λ 0.5, β 0.005", settings: { tssrcLambda: 0.5, tssrcBeta: 0.005 }, authors: 69.8 },
  { method: "tssrc", set: "ar", part: { classes: 40 }, label: "AR, 560; λ 0.5, β 0.5", settings: { tssrcLambda: 0.5, tssrcBeta: 0.5 }, authors: 83.6 },
  { method: "tssrc", set: "network", part: { rows: 1000 }, label: "Network, 1,000; λ 0.005, β 0.5", settings: { tssrcLambda: 0.005, tssrcBeta: 0.5 }, authors: 81.5 },
  { method: "osrc", set: "usps", part: { rows: 2000 }, label: "USPS, 2,000; λ 0.0005", settings: { osrcLambda: 5e-4 }, authors: 74.9 },
  { method: "osrc", set: "yale-b", part: { classes: 10 }, label: "Yale B, 640; λ 10,000", settings: { osrcLambda: 1e4 }, authors: 74.8 },
  { method: "osrc", set: "ar", part: { classes: 40 }, label: "AR, 560; λ 10,000", settings: { osrcLambda: 1e4 }, authors: 70.2 },
  { method: "lrr", set: "yale-b", part: { classes: 10 }, label: "Yale B, 640; λ 2", settings: { lrrLambda: 2 }, authors: 81.2 },
  { method: "ssc", set: "usps", part: { rows: 500 }, label: "USPS, 500; α 5", settings: { sscAlpha: 5, affinity: "raw", affinityPower: 1 }, authors: 56.6 },
  { method: "ssc", set: "yale-b", part: { classes: 10 }, label: "Yale B, 640; α 20", settings: { sscAlpha: 20, affinity: "raw", affinityPower: 1 }, authors: 48.8 },
];

export const CHECKED_SETS = [...new Set(CHECKS.map(({ set }) => set))];
const SEEDS = [0, 1, 2];

/** It has no id, so that no tuned preset applies. */
function partOf(whole: Dataset, part: Check["part"]): Dataset {
  const { truth, samples } = whole;
  if (!truth || "limit" in part) return { ...whole, id: undefined };
  if ("rows" in part) return { ...withRows(whole, range(0, part.rows), "first"), id: undefined };
  const classes = truth.of(range(0, samples));
  const rows = range(0, samples).filter((row) => classes[row] < part.classes);
  const few = withRows(whole, rows, "classes");
  return {
    ...few,
    id: undefined,
    truth: few.truth && { ...few.truth, names: truth.names.slice(0, part.classes) },
  };
}

export async function besideAuthors(
  open: (set: string) => Promise<Dataset>,
  runnerOn: (dataset: Dataset, name: string) => (job: Job) => Promise<Outcome>,
): Promise<ResultTable> {
  const rows = [];
  for (const { method, set, part, label, settings, authors } of CHECKS) {
    const whole = await open(set);
    const { resize, scaling } = resolveSettings(whole, { recipe: "paper" }).settings;
    const run = runnerOn(partOf(whole, part), label);
    const limit = "limit" in part ? part.limit : 0;
    const outcomes = [];
    for (const seed of SEEDS)
      outcomes.push(
        await run({
          kind: "run",
          overrides: { recipe: "paper", resize, scaling, method, limit, seed, ...settings },
        }),
      );
    const ours = measured(outcomes, "windowAcc") ?? measured(outcomes, "acc");
    const cells = [{ mean: authors }, ours, ours && { mean: ours.mean - authors }];
    rows.push({ label: `${METHODS[method].name} on ${label}`, cells });
  }
  const columns = ["Authors' code, ACC (%)", "Ours, ACC (%)", "Difference"].map((label) => ({
    label,
    digits: MEASURES.acc.digits,
  }));
  return { name: "authors", title: "Beside the authors' code", caption: "", corner: "Run", columns, rows };
}
