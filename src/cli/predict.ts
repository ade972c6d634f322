import { readFile } from "node:fs/promises";
import { summaryOf } from "../data/summary.ts";
import { count, oneLine } from "../data/wording.ts";
import { labelsCsv } from "../data/writers/labels.ts";
import { InputError } from "../engine/errors.ts";
import { drive } from "../linalg/work.ts";
import { percent } from "../session/clusters/traits.ts";
import { predictFiles } from "../session/prediction.ts";
import { readModel } from "../session/stored/model-file.ts";
import { parseArguments } from "./arguments.ts";
import { checkOutputs, writeAnnotated } from "./cluster-outputs.ts";
import { LAYOUT_FLAGS, PREDICT_FLAGS } from "./flags.ts";
import { sourceFrom } from "./open.ts";
import { writeWhole } from "./out.ts";
import { scoresLine } from "./summary.ts";

/** `oensc predict`. The labels go to stdout, unless a file takes them or --json wants it for itself. */
export async function predict(args: string[]): Promise<void> {
  const { positionals, flags } = parseArguments(args, {}, { ...PREDICT_FLAGS, ...LAYOUT_FLAGS });
  const [path, ...names] = positionals;
  if (names.length === 0)
    throw new InputError("Name a saved model, and then the file to label: oensc predict MODEL FILE.");
  if (names.includes("-")) throw new InputError("predict reads a whole file. For a pipe, name /dev/stdin.");
  checkOutputs(flags, [...positionals, flags.labels ?? ""]);
  const text = await readFile(path, "utf8").catch(() => {
    throw new InputError(`The model "${path}" cannot be read. Check the path.`);
  });
  const model = await drive(readModel(text)).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  });
  const source = await sourceFrom(names, flags);
  if (source.kind !== "files") throw new InputError("predict labels files, not built-in data. Name a file.");

  const prediction = await predictFiles(model, source);
  const { dataset, scores, sizes, notes, outliers } = prediction;
  const { samples, truth, ids } = dataset;
  console.error(`${oneLine(dataset.name)}: ${summaryOf(dataset)}.`);
  for (const note of notes) console.error(note);
  const csv = labelsCsv({ ...prediction, ids }, truth, undefined, dataset);
  const toStdout = (flags.out ?? flags.annotate ?? flags.json) === undefined;
  if (flags.out !== undefined) writeWhole(flags.out, csv);
  if (flags.annotate !== undefined) await writeAnnotated(flags.annotate, dataset, prediction);
  if (toStdout) for (const piece of csv) await new Promise((done) => process.stdout.write(piece, done));

  const clusters = model.run.engine!.clusters - Object.keys(model.naming.merges).length;
  const features = model.schema?.columns.length ?? dataset.features;
  if (flags.json === "true")
    return console.log(JSON.stringify({ samples, features, clusters, outliers: outliers?.size, ...scores }));
  const print = toStdout ? console.error : console.log;
  for (const { name, size } of sizes)
    print(`${oneLine(name)}: ${count(size, "sample")} (${percent(size / samples)})`);
  if (scores) print(scoresLine(scores));
}
