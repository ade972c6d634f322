import { resolve } from "node:path";
import type { Dataset } from "../data/dataset.ts";
import { count } from "../data/wording.ts";
import type { Annotation } from "../data/writers/annotated.ts";
import { labelsCsv } from "../data/writers/labels.ts";
import { InputError } from "../engine/errors.ts";
import type { FigureStyle } from "../figures/print/style.ts";
import { drive } from "../linalg/work.ts";
import type { Run, RunResult } from "../run/run.ts";
import { NO_NAMING } from "../session/clusters/naming.ts";
import type { ClusterService } from "../session/clusters/service.ts";
import { flagName } from "./arguments.ts";
import { writeFigures, type NamedFigure } from "./figures.ts";
import { checkWritable, makeFolder, writeWhole } from "./out.ts";

// The files that `oensc cluster` writes: each is checked before the work and written after it.

const FILE_FLAGS = ["out", "annotate", "map", "report", "saveModel"] as const;
export type OutputFlags = Partial<Record<(typeof FILE_FLAGS)[number] | "figures", string>>;

/** `inputs` are the paths that the command reads; standard input is "-". */
export function checkOutputs(flags: OutputFlags, inputs: string[]): void {
  const given = [...FILE_FLAGS, "figures" as const].filter((name) => flags[name] !== undefined);
  const whole = given.find((name) => name !== "out");
  if (whole && inputs[0] === "-")
    throw new InputError(
      `${flagName(whole)} cannot go with standard input. Save the rows to a file and name that.`,
    );
  for (const name of given) {
    const path = flags[name] ?? "";
    const twin = given.find((other) => other !== name && resolve(flags[other] ?? "") === resolve(path));
    if (twin)
      throw new InputError(`${flagName(name)} and ${flagName(twin)} both name "${path}". Give each its own.`);
    if (
      name === "annotate" &&
      /\.(xlsx?|parquet|feather|arrow|json|jsonl|h5ad|mat|np[yz]|gz|zip)$/i.test(path)
    )
      throw new InputError(`--annotate writes plain text, not "${path}". End its name in .csv.`);
    if (name === "figures") makeFolder(path, "--figures");
    else checkWritable(path, inputs, flagName(name));
  }
}

export interface Finished {
  run: Run;
  result: RunResult;
  clusters: ClusterService;
  /** Those of the Model view, where --figures asked for them. */
  figures: NamedFigure[];
}

/** Checks that the data suits the files that are asked for, and gives what writes them. */
export async function outputWriter(
  flags: OutputFlags,
  dataset: Dataset,
  style: FigureStyle,
): Promise<(finished: Finished) => Promise<void>> {
  const writeMap =
    flags.map === undefined ? undefined : (await import("./map.ts")).mapWriter(flags.map, dataset);
  return async ({ run, result, clusters, figures }) => {
    const { ids, truth, rows } = run.dataset;
    if (flags.out !== undefined) writeWhole(flags.out, labelsCsv({ ...result, ids }, truth, rows, dataset));
    if (flags.annotate !== undefined) await writeAnnotated(flags.annotate, dataset, { ...result, rows });
    if (flags.saveModel !== undefined) {
      const { modelText } = await import("../session/stored/model-file.ts");
      writeWhole(flags.saveModel, await drive(modelText(run, dataset.schema?.())), "--save-model");
    }
    writeMap?.(run, result);
    const findings = () => clusters.findings(NO_NAMING);
    if (flags.report !== undefined) {
      const { reportHtml } = await import("../figures/report/report.ts");
      writeWhole(flags.report, reportHtml(await findings()), "--report");
    }
    if (flags.figures !== undefined) {
      const { overviewFigures } = await import("../figures/clusters/overview.ts");
      const { settings, tunedWithLabels } = run;
      const all = [...figures, ...overviewFigures(await findings(), NO_NAMING)];
      await writeFigures(flags.figures, all, style, { data: dataset.name, tunedWithLabels, settings });
    }
  };
}

export async function writeAnnotated(path: string, dataset: Dataset, annotation: Annotation): Promise<void> {
  const { annotatedTable, annotatesFeatures } = await import("../data/writers/annotated.ts");
  if (!annotatesFeatures(dataset))
    console.error("--annotate leaves out the features, which are no table's columns.");
  const unlabelled = dataset.samples - annotation.labels.length;
  if (unlabelled > 0)
    console.error(
      `--annotate leaves the cluster empty in the ${count(unlabelled, "row")} that --limit left out.`,
    );
  const pieces: Uint8Array[] = [];
  for await (const text of annotatedTable(dataset, annotation)) pieces.push(Buffer.from(text));
  writeWhole(path, pieces, "--annotate");
}
