// Measures the tables of docs/results.md and rewrites them in place. Name data sets to measure only those.
import { existsSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { cpus } from "node:os";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { openInNode, sourceFrom } from "../src/cli/open.ts";
import { withWorkers } from "../src/cli/pool.ts";
import { CATALOGUE, EXCERPTS } from "../src/data/catalogue.ts";
import { clamp } from "../src/linalg/elementwise.ts";
import { METHODS } from "../src/run/methods.ts";
import { METHOD_IDS, type MethodId, type Overrides } from "../src/run/settings.ts";
import { StudyRunner, type StudyWorker } from "../src/studies/study-runner.ts";
import { ablationStudy } from "../src/studies/designs/ablation.ts";
import { JobRunner } from "../src/studies/jobs/job-runner.ts";
import { planStudy, type Plan } from "../src/studies/plan.ts";
import { published, PUBLISHED_ABLATION } from "../src/studies/published.ts";
import type { ResultTable } from "../src/studies/report.ts";
import { STUDIES } from "../src/studies/studies.ts";
import type { Study } from "../src/studies/study.ts";
import { tableToMarkdown } from "../src/studies/table-formats.ts";

const PAGE = "docs/results.md";
const SETS = ["yale-b", "ar", "usps", "cifar-10", "network", "mnist", "usps-300"];
const THREADS = 2;
const SEEDS = 5;
/** A method gets as many seeds as fit in this many estimated seconds, and at least the fewest. */
const OURS = { seconds: 15, fewest: 3 };
const COMPARED = { seconds: 6, fewest: 1 };

/** The ablation study without our own steps: its first three runs and its first table. */
const penalties: Study = {
  ...ablationStudy,
  survey: undefined,
  jobs: (setup) => ablationStudy.jobs(setup).slice(0, 3),
};

type Measure = (study: Study, overrides: Overrides, methods?: MethodId[]) => Promise<ResultTable>;

/** Every job of the first seed, and of the later ones those that fit. The longest start first. */
function thinned(plan: Plan): Plan {
  const perSeed = plan.jobs.length / plan.seeds;
  const jobs = plan.jobs.filter(({ cost, overrides: { method = "oensc-b" } }, i) => {
    const { seconds, fewest } = METHODS[method].family === "ours" ? OURS : COMPARED;
    return Math.floor(i / perSeed) < clamp(Math.floor(seconds / cost), fewest, SEEDS);
  });
  return { ...plan, jobs: jobs.sort((a, b) => b.cost - a.cost) };
}

/** Gives a study's first table, which has a row for each job, with the number of seeds behind each row. */
function measurer(jobRunner: JobRunner, workers: Promise<StudyWorker>[]): Measure {
  return async (study, overrides, methods) => {
    const survey = await jobRunner.survey({ overrides: { recipe: "paper", ...overrides } });
    const whole = planStudy(study, survey, { seeds: SEEDS, limit: 0, methods });
    const studyRunner = new StudyRunner(thinned(whole));
    await studyRunner.run(workers, () => {});
    if (studyRunner.failures().length) throw new Error(studyRunner.failures().join(" "));
    const [table] = studyRunner.report().tables;
    const seeds = (row: number) =>
      studyRunner.plan.jobs.filter(({ slot }) => slot === whole.jobs[row].slot).length;
    return {
      ...table,
      columns: [{ label: "Seeds", digits: 0 }, ...table.columns],
      rows: table.rows.map(({ label, cells }, row) => ({ label, cells: [{ mean: seeds(row) }, ...cells] })),
    };
  };
}

/** Batch methods run where the paper ran them. */
async function comparison(id: string, measure: Measure): Promise<ResultTable> {
  const methods = METHOD_IDS.filter(
    (method) => METHODS[method].family !== "batch" || published(id, "ssc", "acc"),
  );
  const table = await measure(STUDIES.methods, {}, methods);
  const best = await measure(STUDIES.methods, { recipe: "best" }, ["oensc-b"]);
  const cells = table.columns.map((column) =>
    column.published
      ? undefined
      : best.rows[0].cells[best.columns.findIndex(({ label }) => label === column.label)],
  );
  // With other features, this row is not a rival to the others, so nothing is set in bold.
  const columns = table.columns.map((column) => ({ ...column, best: undefined }));
  return { ...table, columns, rows: [...table.rows, { label: "OENSC-B, recipe best", cells }] };
}

async function tablesOf(id: string, path: string): Promise<Record<string, ResultTable>> {
  const opening = { names: [path], flags: {} };
  const jobRunner = new JobRunner(await openInNode(await sourceFrom(opening.names, {}), {}));
  return withWorkers(THREADS, opening, async (workers) => {
    const measure = measurer(jobRunner, workers);
    if (id === "usps-300") return { [id]: await measure(STUDIES.coefficients, {}) };
    const tables = { [id]: await comparison(id, measure) };
    if (PUBLISHED_ABLATION[id]) tables[`${id}-ablation`] = await measure(penalties, { method: "oensc-s" });
    return tables;
  });
}

function pathOf(id: string): string | undefined {
  if (id === "mnist") return "builtin:mnist";
  const entry = [...CATALOGUE, ...EXCERPTS].find((known) => known.id === id);
  const path = process.env.OENSC_DATA && entry && join(process.env.OENSC_DATA, entry.file.name);
  return path && existsSync(path) ? path : undefined;
}

async function rewrite(blocks: Record<string, string>): Promise<void> {
  let page = await readFile(PAGE, "utf8");
  for (const [name, text] of Object.entries(blocks)) {
    const marked = new RegExp(`(<!-- results: ${name} -->)[^]*?(<!-- end -->)`);
    if (!marked.test(page)) throw new Error(`${PAGE} has no mark for ${name}.`);
    page = page.replace(marked, (_, start: string, end: string) => `${start}\n\n${text}\n\n${end}`);
  }
  await writeFile(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
}

const asked = process.argv.slice(2);
const unknown = asked.find((id) => !SETS.includes(id));
if (unknown) throw new Error(`There is no data set "${unknown}". They are ${SETS.join(", ")}.`);
for (const id of asked.length ? asked : SETS) {
  const path = pathOf(id);
  if (!path) {
    console.error(`${id}: skipped, as its file is not in the folder named by OENSC_DATA.`);
    continue;
  }
  const began = performance.now();
  const tables = Object.entries(await tablesOf(id, path));
  await rewrite({
    ...Object.fromEntries(tables.map(([name, table]) => [name, tableToMarkdown(table)])),
    machine: `Measured on ${cpus()[0].model.trim()} with Node ${process.versions.node}, ${THREADS} runs at a time.`,
  });
  console.error(`${id}: ${((performance.now() - began) / 1000).toFixed(0)} s`);
}
