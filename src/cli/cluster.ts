import { availableParallelism } from "node:os";
import { count, grouped } from "../data/wording.ts";
import { InputError } from "../engine/errors.ts";
import { USEFUL_THREADS, type Helper } from "../engine/parallel/jobs.ts";
import { FIGURE_OPTIONS } from "../figures/print/style.ts";
import { drive } from "../linalg/work.ts";
import { likelyWidth } from "../run/feature-steps.ts";
import { isOurs, methodCost } from "../run/methods.ts";
import { resolveSettings } from "../run/resolve.ts";
import { runToEnd, type Run, type RunResult } from "../run/run.ts";
import { SETTINGS } from "../run/settings.ts";
import { clusterLine, type Description } from "../session/clusters/describe.ts";
import { NO_NAMING } from "../session/clusters/naming.ts";
import { ClusterService } from "../session/clusters/service.ts";
import { parseArguments } from "./arguments.ts";
import { checkOutputs, outputWriter } from "./cluster-outputs.ts";
import { splitStyle } from "./figure-flags.ts";
import type { NamedFigure } from "./figures.ts";
import { CLUSTER_FLAGS, LAYOUT_FLAGS } from "./flags.ts";
import { openDataset } from "./open.ts";
import { explainSettings, printSummary, type Summary } from "./summary.ts";
import { threadCount, withThreads } from "./thread.ts";

const OPTIONS = { ...SETTINGS, ...FIGURE_OPTIONS };

export async function cluster(args: string[]): Promise<void> {
  const { positionals, values, flags } = parseArguments(args, OPTIONS, { ...CLUSTER_FLAGS, ...LAYOUT_FLAGS });
  const { overrides, style } = splitStyle(values, flags.figures !== undefined);
  if (flags.saveModel !== undefined && overrides.method && !isOurs(overrides.method))
    throw new InputError("--save-model needs the method oensc, oensc-s or oensc-b.");
  checkOutputs(flags, [...positionals, flags.labels ?? ""]);
  if (positionals.length === 1 && positionals[0] === "-")
    return (await import("./stdin.ts")).clusterStdin(overrides, flags);
  const threads = threadCount(flags.threads);
  const dataset = await openDataset(positionals, flags, overrides);
  const writeOutputs = await outputWriter(flags, dataset, style);
  const width = likelyWidth(dataset, overrides);
  const { warning } = methodCost(resolveSettings(dataset, overrides).settings, {
    features: width,
    samples: Math.min(dataset.samples, overrides.limit || Infinity),
  });
  if (warning) console.error(warning);

  const outliers = flags.out !== undefined ? "final" : flags.saveModel !== undefined ? "later" : undefined;
  const start = flags.figures === undefined ? runToEnd : (await import("./run-figures.ts")).runWithFigures;
  const finalOnly = flags.figures === undefined;
  const playing = { outliers, finalOnly, onChoosing: showChoosing, onBlock: showProgress } as const;
  const play = (helper?: Helper): Promise<RunResult & { run: Run; figures?: NamedFigure[] }> =>
    drive(start(dataset, overrides, { ...playing, helper }));
  const {
    run,
    figures = [],
    ...result
  } = await withThreads(threads ?? threadsFor(dataset.samples, width), play);
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
  explainSettings(run);
  for (const note of result.notes) console.error(note);

  const clusters = new ClusterService(run, result);
  await writeOutputs({ run, result, clusters, figures });
  printSummary(runSummary(run, result), flags.json === "true");
  if (flags.json !== "true") printClusters(await clusters.describe(NO_NAMING));
}

function runSummary({ dataset, settings }: Run, result: RunResult): Summary {
  const { clusters, updates, seconds, scores, windowAcc, windowPurity } = result;
  const { samples, columns, features } = dataset;
  const { method, recipe, seed } = settings;
  return {
    samples,
    features: columns ?? features,
    clusters,
    updates,
    seconds,
    ...scores,
    windowAcc,
    windowPurity,
    method,
    recipe,
    seed,
  };
}

function printClusters({ clusters }: Description): void {
  for (const summary of clusters) console.log(clusterLine(summary));
}

/** Each thread takes time to start, so a small set gets fewer. */
function threadsFor(samples: number, features: number): number {
  if (samples < 1000 || samples * features < 1e6) return 1;
  return Math.min(samples * features < 5e6 ? 2 : USEFUL_THREADS, availableParallelism());
}

const CLEAR_LINE = "\r\u001b[K";

function showChoosing(share: number): void {
  if (process.stderr.isTTY)
    process.stderr.write(`${CLEAR_LINE}Choosing the settings: ${Math.round(100 * share)} %`);
}

function showProgress({ position, dataset, done }: Run): void {
  if (!process.stderr.isTTY) return;
  const streamed = `${grouped(position)} of ${count(dataset.samples, "sample")}`;
  process.stderr.write(CLEAR_LINE + (done ? "Fitting the final labels" : streamed));
}
