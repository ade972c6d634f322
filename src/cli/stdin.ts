import { open, type FileHandle } from "node:fs/promises";
import type { Layout } from "../data/layout.ts";
import { LIMITS } from "../data/limits.ts";
import { readStream } from "../data/stream.ts";
import { labelsHeader, labelsLine } from "../data/writers/labels.ts";
import { InputError } from "../engine/errors.ts";
import { warmupSize } from "../engine/dictionary/codebook.ts";
import { readInput } from "../engine/features/input.ts";
import { drive } from "../linalg/work.ts";
import { ArrivalWindow } from "../run/arrival-window.ts";
import { isOurs } from "../run/methods.ts";
import { Run } from "../run/run.ts";
import { DEFAULT_SETTINGS, type Overrides } from "../run/settings.ts";
import { layoutFrom, type LayoutFlags } from "./open.ts";
import { failedWriting } from "./out.ts";
import { explainSettings, printSummary, type Summary } from "./summary.ts";

/** Scores cover the latest samples only, so that their memory is constant too. */
const SCORED_SAMPLES = 100_000;

/** `oensc cluster -`. The labels go to stdout, unless --out takes them or --json wants it for itself. */
export async function clusterStdin(
  overrides: Overrides,
  flags: LayoutFlags & { out?: string; json?: string },
): Promise<void> {
  if (flags.labels !== undefined)
    throw new InputError("--labels cannot go with standard input. Use --label-column.");
  const layout = layoutFrom(flags);
  checkStreamable(overrides, layout);
  if (process.stdin.isTTY) console.error("Reading rows of CSV from standard input; Ctrl-D ends them.");
  const json = flags.json === "true";
  let file: FileHandle | undefined;
  // Opened with the first labels, so that a stream that is refused leaves an earlier result as it was.
  const save = async (path: string, text: string) => (file ??= await open(path, "w")).writeFile(text);
  const write = async (text: string) => {
    if (flags.out !== undefined) await save(flags.out, text).catch(failedWriting(flags.out));
    else if (!json) await new Promise((resolve) => process.stdout.write(text, resolve));
  };
  try {
    const summary = await labelStream(process.stdin, overrides, layout, write);
    printSummary(summary, json, file || json ? console.log : console.error);
  } finally {
    await file?.close();
  }
}

function checkStreamable(overrides: Overrides, layout: Layout): void {
  const { method, order = "file", noise = "none", limit = 0 } = overrides;
  const refused = [
    method && !isOurs(method) && `--method ${method}`,
    order !== "file" && `--order ${order}`,
    limit > 0 && "--limit",
    noise !== "none" && `--noise ${noise}`,
    layout.orientation === "columns" && "--orientation columns",
  ].find(Boolean);
  if (refused)
    throw new InputError(`${refused} cannot go with standard input. Save the rows to a file and name that.`);
}

/** Labels rows as they come, and writes each block before it reads on. */
export async function labelStream(
  input: AsyncIterable<Uint8Array>,
  overrides: Overrides,
  layout: Layout,
  write: (text: string) => Promise<void>,
): Promise<Summary> {
  const window = new ArrivalWindow(SCORED_SAMPLES);
  const classes = new Map<string, number>();
  const classOf = (label: string) =>
    classes.get(label) ?? (classes.size > LIMITS.categories ? -1 : classes.set(label, classes.size).size - 1);
  let run: Run | undefined;
  let samples = 0;
  for await (const block of readStream(input, layout, warmupSize({ ...DEFAULT_SETTINGS, ...overrides }))) {
    for (const note of block.notes) console.error(note);
    if (!run) {
      run = await drive(Run.start(block.warmup, { ...overrides, order: "file" }, { outliers: "arrival" }));
      explainSettings(run);
      await write(labelsHeader(block.labels !== undefined, false, true));
    }
    const { labels: clusters, outliers } = await drive(
      run.take(readInput(run.input, block.source, block.rows)),
    );
    const { lastDistances, lastConfidence } = run.engine!;
    await write(
      Array.from(clusters, (cluster, i) =>
        labelsLine({
          row: samples + i,
          cluster,
          distance: lastDistances[i],
          label: block.labels?.[i],
          confidence: lastConfidence[i],
          outlier: { score: outliers!.scores[i], columns: outliers!.flagged.get(i), naming: block.warmup },
        }),
      ).join(""),
    );
    if (block.labels) window.add(Int32Array.from(block.labels, classOf), clusters);
    samples += clusters.length;
  }
  if (!run?.engine) throw new InputError("standard input: it has no rows of data.");
  const { dataset, engine, seconds, settings } = run;
  const scores = window.scores();
  for (const note of run.notes()) console.error(note);
  if (scores)
    console.error(
      `A stream has no second pass: the scores are for the labels that its last ${Math.min(samples, SCORED_SAMPLES)} samples got on arrival.`,
    );
  const { method, recipe, seed } = settings;
  const features = dataset.columns ?? dataset.features;
  return {
    samples,
    features,
    clusters: engine.clusters,
    updates: engine.updates,
    seconds,
    ...scores,
    method,
    recipe,
    seed,
  };
}
