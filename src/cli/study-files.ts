import { basename, join } from "node:path";
import { count, oneLine } from "../data/wording.ts";
import { InputError } from "../engine/errors.ts";
import { drive } from "../linalg/work.ts";
import { runToEnd } from "../run/run.ts";
import { DEFAULT_SETTINGS, type MethodId, type Overrides } from "../run/settings.ts";
import { filesTable, type FileRun } from "../studies/files-table.ts";
import { tableToLatex } from "../studies/latex-table.ts";
import { STUDY_NAMES } from "../studies/studies.ts";
import { tableToCsv, tableToText, tableValues } from "../studies/table-formats.ts";
import { isFile, isFolder, pathsIn } from "./files.ts";
import { openInNode, sourceFrom, type LayoutFlags } from "./open.ts";
import { writeWhole } from "./out.ts";

/** What else lies in a folder of data sets, such as films and notes, is passed over. */
const DATA_ENDING = /\.(?:mat|np[yz]|h5|h5ad|hdf5|hdr|csv|tsv|arff|parquet|feather|xlsx|zip)(?:\.gz)?$/i;

interface FilesStudy {
  values: Overrides;
  flags: LayoutFlags & { json?: string; out?: string };
  seeds?: number;
  methods?: readonly MethodId[];
  showProgress(text: string): void;
}

/** The files to cluster one by one: in the study files, and wherever several films are named, as they cannot be joined. */
export async function filesApart(
  positionals: readonly string[],
  flags: LayoutFlags,
): Promise<string[] | undefined> {
  const [asked, ...names] = positionals;
  if (asked === "files") return dataFilesAt(names);
  if (asked !== "methods" && STUDY_NAMES.some((name) => name === asked)) return undefined;
  const paths = await dataFilesAt(asked === "methods" ? names : positionals).catch(() => []);
  if (paths.length < 2 || flags.labels !== undefined || !(await isFile(paths[0]))) return undefined;
  if (asked !== "methods") return paths;
  const first = await openInNode(await sourceFrom([paths[0]], flags), {}).catch(() => undefined);
  return first?.tracks && paths;
}

/** The data files that were named, and those inside the folders that were. */
async function dataFilesAt(names: readonly string[]): Promise<string[]> {
  const paths: string[] = [];
  for (const name of names) {
    if (!(await isFolder(name))) paths.push(name);
    else
      for (const inside of await pathsIn(name)) if (DATA_ENDING.test(inside)) paths.push(join(name, inside));
  }
  return paths;
}

/** Clusters each file by itself. One that fails is named, and the others go on. */
export async function studyFiles(paths: readonly string[], study: FilesStudy): Promise<void> {
  const {
    values,
    flags,
    seeds = 1,
    methods = [values.method ?? DEFAULT_SETTINGS.method],
    showProgress,
  } = study;
  if (paths.length === 0) throw new InputError("Name the data files, or a folder that has some.");
  if (flags.labels !== undefined)
    throw new InputError(
      "Each file is clustered by itself, so its labels must be inside it. Leave out --labels.",
    );
  const distinct = new Set(paths.map((path) => basename(path))).size === paths.length;
  const runs: FileRun[] = [];
  const failures: { file: string; error: string }[] = [];
  const notes = new Set<string>();
  for (const [done, path] of paths.entries()) {
    const file = distinct ? basename(path) : path;
    showProgress(`${done} of ${count(paths.length, "file")}`);
    try {
      const dataset = await openInNode(await sourceFrom([path], flags), values);
      for (const note of dataset.notes) if (note.startsWith("Warning:")) notes.add(`${file}: ${note}`);
      for (const method of methods) {
        for (let seed = values.seed ?? 0, left = seeds; left > 0; seed++, left--) {
          const { run, clusters, seconds, scores, ...result } = await drive(
            runToEnd(dataset, { ...values, method, seed }),
          );
          runs.push({ file, method, seed, samples: run.dataset.samples, clusters, seconds, ...scores });
          for (const note of result.notes) if (note.includes("come from")) notes.add(note);
        }
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.push({ file, error: error.message });
    }
  }
  showProgress("");

  const table = filesTable(runs);
  for (const note of notes) console.error(oneLine(note));
  const complete = failures.length === 0;
  if (flags.json === "true")
    console.log(
      JSON.stringify({
        study: "files",
        seeds,
        complete,
        tables: { files: tableValues(table) },
        runs: [...runs, ...failures],
      }),
    );
  else if (runs.length > 0) console.log(tableToText(table));
  if (flags.out !== undefined) {
    writeWhole(join(flags.out, "files.csv"), tableToCsv(table));
    writeWhole(join(flags.out, "files.tex"), tableToLatex(table, `${count(seeds, "seed")} a file.`));
  }
  if (complete) return;
  for (const { file, error } of failures)
    console.error(oneLine(error.startsWith(basename(file)) ? error : `${file}: ${error}`));
  console.error(
    `oensc: ${failures.length} of ${count(paths.length, "file")} failed; the mean and the median are of the rest.`,
  );
  process.exitCode = 1;
}
