import { sampleKind } from "../../data/dataset.ts";
import type { Schema } from "../../data/understand/schema.ts";
import { InputError } from "../../engine/errors.ts";
import type { Work } from "../../linalg/work.ts";
import type { Run } from "../../run/run.ts";
import { parseSavedModel, resumeSavedModel, savedModelOf } from "../../run/saved-model.ts";
import { merged, NO_NAMING, renamed, type Naming } from "../clusters/naming.ts";

// The library's saved model, with what it takes to label another file: the columns, and the user's names and merges.

/** Stands in users' files. Never rename or remove a field. */
interface Additions {
  schema?: Schema;
  naming?: { names: Record<number, string>; merges: Record<number, number> };
}

export interface ModelFile {
  run: Run;
  schema?: Schema;
  naming: Naming;
}

/** `schema` is that of the data set as it was opened. */
export function* modelText(run: Run, schema?: Schema, { names, merges }: Naming = NO_NAMING): Work<string> {
  const { engine, dataset } = run;
  if (!engine) throw new InputError("Only the models of OENSC, OENSC-S and OENSC-B can be saved.");
  const { image } = dataset;
  const given = { method: engine.variant, ...(image && { image: `${image.height}x${image.width}` }) };
  const additions: Additions = {
    schema: sampleKind(dataset) === "rows" ? schema : undefined,
    naming: { names, merges },
  };
  return JSON.stringify({ ...(yield* savedModelOf(run, given)), ...additions });
}

export function* readModel(text: string): Work<ModelFile> {
  const saved = parseSavedModel(
    text,
    "This is not a whole saved model. Save one with --save-model, or under Results.",
  );
  const { schema, naming: stored } = saved as Additions;
  if (!saved.model)
    throw new InputError("This model was saved before its warm-up was full, so it cannot label anything.");
  const run = yield* resumeSavedModel(saved);
  if (schema && !fits(schema, run.input.features))
    throw new InputError("The saved model's columns are damaged. Save it again.");
  const isCluster = (cluster: number) =>
    Number.isInteger(cluster) && cluster >= 0 && cluster < (run.engine?.clusters ?? 0);
  let naming = NO_NAMING;
  for (const [from, into] of Object.entries(stored?.merges ?? {}))
    if (isCluster(Number(from)) && isCluster(into)) naming = merged(naming, Number(from), into);
  for (const [cluster, name] of Object.entries(stored?.names ?? {}))
    naming = renamed(naming, Number(cluster), String(name));
  return { run, schema, naming };
}

function fits({ columns }: Schema, features: number): boolean {
  return (
    Array.isArray(columns) &&
    columns.every(
      (column) =>
        typeof column?.name === "string" && Number.isFinite(column.fill + column.exactFill + column.place),
    ) &&
    columns.reduce((all, { values }) => all + (values?.length ?? 1), 0) === features
  );
}
