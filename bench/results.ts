// Measures the tables of docs/results.md and rewrites them in place.
//   npm run results [-- PART …] [--keep FILE]
import { readFile, writeFile } from "node:fs/promises";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { format, resolveConfig } from "prettier";
import { openInNode, sourceFrom } from "../src/cli/open.ts";
import { CATALOGUE, EXCERPTS } from "../src/data/catalogue.ts";
import type { Dataset } from "../src/data/dataset.ts";
import { publicData } from "../src/data/fixtures/public-data.ts";
import { clamp } from "../src/linalg/elementwise.ts";
import { METHODS } from "../src/run/methods.ts";
import { METHOD_IDS, type MethodId, type Overrides } from "../src/run/settings.ts";
import { ablationStudy } from "../src/studies/designs/ablation.ts";
import { graphsInUse } from "../src/studies/designs/by-method.ts";
import { JobRunner } from "../src/studies/jobs/job-runner.ts";
import { planStudy, type Plan } from "../src/studies/plan.ts";
import { published, PUBLISHED_ABLATION } from "../src/studies/published.ts";
import type { ResultTable } from "../src/studies/report.ts";
import { STUDIES } from "../src/studies/studies.ts";
import { StudyRunner } from "../src/studies/study-runner.ts";
import type { Setup, Study } from "../src/studies/study.ts";
import { tableToMarkdown } from "../src/studies/table-formats.ts";
import { besideAuthors, CHECKED_SETS } from "./authors.ts";
import { keptRuns } from "./kept-runs.ts";

const PAGE = "docs/results.md";
const PARTS = ["yale-b", "ar", "usps", "cifar-10", "network", "mnist", "usps-300", "authors"];
/** The sets that the study of sparsity is shown for: faces and digits. */
const THINNED_SETS = ["yale-b", "usps"];
const SEEDS = 5;
/** A method gets as many seeds as fit in this many estimated seconds, and at least the fewest. */
const OURS = { seconds: 15, fewest: 3 };
const COMPARED = { seconds: 6, fewest: 1 };

const { positionals: asked, values: flags } = parseArgs({
  allowPositionals: true,
  options: { keep: { type: "string" } },
});
const runnerOn = keptRuns(flags.keep);

/** The ablation study without our own steps: its first three runs and its first table. */
const penalties: Study = {
  ...ablationStudy,
  survey: undefined,
  jobs: (setup) => ablationStudy.jobs(setup).slice(0, 3),
};

/** Every job of the first seed, and of the later ones those that fit. */
function affordable(plan: Plan): Plan {
  const perSeed = plan.jobs.length / plan.seeds;
  const jobs = plan.jobs.filter(({ cost, overrides: { method = "oensc-b" } }, i) => {
    const { seconds, fewest } = METHODS[method].family === "ours" ? OURS : COMPARED;
    return Math.floor(i / perSeed) < clamp(Math.floor(seconds / cost), fewest, SEEDS);
  });
  return { ...plan, jobs };
}

/** A study's first table, which has a row for each job, with the number of seeds behind each row. */
async function measure(
  dataset: Dataset,
  study: Study,
  overrides: Overrides,
  { methods, seeds = SEEDS }: { methods?: MethodId[]; seeds?: number } = {},
): Promise<ResultTable & { setup: Setup }> {
  const survey = await new JobRunner(dataset).survey({
    overrides: { recipe: "paper", ...overrides },
    ...study.survey,
  });
  const whole = planStudy(study, survey, { seeds, limit: 0, methods });
  const studyRunner = new StudyRunner(affordable(whole));
  await studyRunner.run([{ run: runnerOn(dataset, dataset.id ?? dataset.name), cancel() {} }], () => {});
  const [table] = studyRunner.report().tables;
  const seedsOf = (row: number) =>
    studyRunner.plan.jobs.filter(({ slot }) => slot === whole.jobs[row].slot).length;
  return {
    ...table,
    setup: whole.setup,
    columns: [{ label: "Seeds", digits: 0 }, ...table.columns],
    rows: table.rows.map(({ label, cells }, row) => ({ label, cells: [{ mean: seedsOf(row) }, ...cells] })),
  };
}

/** Batch methods run where the paper ran them. */
async function comparison(dataset: Dataset): Promise<string> {
  const methods = METHOD_IDS.filter(
    (method) => METHODS[method].family !== "batch" || published(dataset.id, "ssc", "acc"),
  );
  const table = await measure(dataset, STUDIES.methods, {}, { methods });
  const best = await measure(dataset, STUDIES.methods, { recipe: "best" }, { methods: ["oensc-b"] });
  const cells = table.columns.map((column) =>
    column.published
      ? undefined
      : best.rows[0].cells[best.columns.findIndex(({ label }) => label === column.label)],
  );
  const label = `OENSC-B, recipe best: other features${best.setup.survey.settings.dimension ? " + refinement" : ""}`;
  // That row is not a rival to the others, so nothing is set in bold.
  const columns = table.columns.map((column) => ({ ...column, best: undefined }));
  const shown = tableToMarkdown({ ...table, columns, rows: [...table.rows, { label, cells }] });
  return `${shown}\n\nWhat is clustered: ${graphsInUse(table.setup).join("; ")}.`;
}

/** The page's blocks of one part, by the names of their marks. */
async function blocksOf(part: string): Promise<Record<string, string>> {
  if (part === "authors") return { authors: tableToMarkdown(await besideAuthors(open, runnerOn)) };
  const dataset = await open(part);
  const tableOf = async (study: Study, overrides: Overrides = {}, seeds = SEEDS) =>
    tableToMarkdown(await measure(dataset, study, overrides, { seeds }));
  if (part === "usps-300") return { [part]: await tableOf(STUDIES.coefficients) };
  const blocks = { [part]: await comparison(dataset) };
  if (PUBLISHED_ABLATION[part]) blocks[`${part}-ablation`] = await tableOf(penalties, { method: "oensc-s" });
  if (THINNED_SETS.includes(part)) blocks[`${part}-sparsity`] = await tableOf(STUDIES.sparsity, {}, 2);
  return blocks;
}

function pathOf(id: string): string | undefined {
  if (id === "mnist") return "builtin:mnist";
  const entry = [...CATALOGUE, ...EXCERPTS].find((known) => known.id === id);
  return entry && publicData(entry.file.name);
}

async function open(id: string): Promise<Dataset> {
  return openInNode(await sourceFrom([pathOf(id) ?? id], {}), {});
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

const unknown = asked.find((part) => !PARTS.includes(part));
if (unknown) throw new Error(`There is no part "${unknown}". They are ${PARTS.join(", ")}.`);
for (const part of asked.length ? asked : PARTS) {
  if (!(part === "authors" ? CHECKED_SETS : [part]).every(pathOf)) {
    console.error(`${part}: skipped, as its data is not in the folder named by OENSC_DATA.`);
    continue;
  }
  const began = performance.now();
  await rewrite({
    ...(await blocksOf(part)),
    machine: `Measured on ${cpus()[0].model.trim()} with Node ${process.versions.node}.`,
  });
  console.error(`${part}: ${((performance.now() - began) / 1000).toFixed(0)} s`);
}
