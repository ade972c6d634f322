import { availableParallelism } from "node:os";
import { count, grouped } from "../data/wording.ts";
import { labelsCsv } from "../data/writers/labels.ts";
import { InputError } from "../engine/errors.ts";
import type { Helper } from "../engine/parallel/jobs.ts";
import { FIGURE_OPTIONS } from "../figures/print/style.ts";
import { drive } from "../linalg/work.ts";
import { likelyWidth } from "../run/feature-steps.ts";
import { methodCost } from "../run/methods.ts";
import { resolveSettings } from "../run/resolve.ts";
import { runToEnd, type Run, type RunResult } from "../run/run.ts";
import { SETTINGS } from "../run/settings.ts";
import { parseArguments } from "./arguments.ts";
import { splitStyle } from "./figure-flags.ts";
import { writeFigures, type NamedFigure } from "./figures.ts";
import { CLUSTER_FLAGS, LAYOUT_FLAGS } from "./flags.ts";
import { openDataset } from "./open.ts";
import { checkWritable, makeFolder, writeWhole } from "./out.ts";
import { explainSettings, printSummary } from "./summary.ts";
import { withHelper } from "./thread.ts";

export async function cluster(args: string[]): Promise<void> {
  const {
    positionals,
    values: all,
    flags,
  } = parseArguments(
    args,
    { ...SETTINGS, ...FIGURE_OPTIONS },
    {
      ...CLUSTER_FLAGS,
      ...LAYOUT_FLAGS,
    },
  );
  const { overrides: values, style } = splitStyle(all, flags.figures !== undefined);
  if (flags.figures !== undefined && positionals[0] === "-")
    throw new InputError("--figures cannot go with standard input. Save the rows to a file and name that.");
  if (flags.figures !== undefined) makeFolder(flags.figures, "--figures");
  if (flags.out !== undefined) checkWritable(flags.out, [...positionals, flags.labels ?? ""]);
  if (flags.map !== undefined && positionals[0] === "-")
    throw new InputError("--map needs a scene, which cannot come on standard input. Name its file.");
  if (positionals.length === 1 && positionals[0] === "-")
    return (await import("./stdin.ts")).clusterStdin(values, flags);
  const dataset = await openDataset(positionals, flags, values);
  const writeMap =
    flags.map === undefined
      ? undefined
      : (await import("./map.ts")).mapWriter(flags.map, dataset, [...positionals, flags.labels ?? ""]);
  const { warning } = methodCost(resolveSettings(dataset, values).settings, {
    features: likelyWidth(dataset, values),
    samples: Math.min(dataset.samples, values.limit || Infinity),
  });
  if (warning) console.error(warning);
  const outliers = flags.out === undefined ? undefined : "final";
  const start = flags.figures === undefined ? runToEnd : (await import("./run-figures.ts")).runWithFigures;
  const play = (helper?: Helper): Promise<RunResult & { run: Run; figures?: NamedFigure[] }> =>
    drive(start(dataset, values, { helper, outliers, onChoosing: showChoosing, onBlock: showProgress }));
  const {
    run,
    figures = [],
    ...result
  } = await (threadsFor(dataset.samples, likelyWidth(dataset, values), flags.threads) > 1
    ? withHelper(play)
    : play());
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
  explainSettings(run);
  for (const note of result.notes) console.error(note);
  if (flags.out !== undefined)
    writeWhole(flags.out, labelsCsv(result, run.dataset.truth, run.dataset.rows, dataset));
  writeMap?.(run, result);
  if (flags.figures !== undefined) {
    const { settings, tunedWithLabels } = run;
    await writeFigures(flags.figures, figures, style, { data: dataset.name, tunedWithLabels, settings });
  }
  const { clusters, updates, seconds, scores, windowAcc, windowPurity } = result;
  const { method, recipe, seed } = run.settings;
  const features = dataset.columns ?? dataset.features;
  printSummary(
    {
      samples: run.dataset.samples,
      features,
      clusters,
      updates,
      seconds,
      ...scores,
      windowAcc,
      windowPurity,
      method,
      recipe,
      seed,
    },
    flags.json === "true",
  );
}

function threadsFor(samples: number, features: number, asked?: string): number {
  if (asked === undefined)
    return samples >= 1000 && samples * features >= 1e6 ? Math.min(2, availableParallelism()) : 1;
  if (asked === "1" || asked === "2") return Number(asked);
  throw new InputError(`--threads must be 1 or 2, not "${asked}".`);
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
