import { availableParallelism } from "node:os";
import { oneLine } from "../data/wording.ts";
import { parseValue } from "../engine/declaration.ts";
import { InputError } from "../engine/errors.ts";
import { FIGURE_OPTIONS } from "../figures/print/style.ts";
import { isOurs } from "../run/methods.ts";
import { SETTINGS, type MethodId, type Overrides } from "../run/settings.ts";
import { JobRunner } from "../studies/jobs/job-runner.ts";
import { describePlan, MOST_SEEDS, planStudy, workersFor, type StudyOptions } from "../studies/plan.ts";
import { STUDIES, STUDY_NAMES, type StudyName } from "../studies/studies.ts";
import { StudyRunner } from "../studies/study-runner.ts";
import { describeProgress } from "../studies/time-left.ts";
import { parseArguments, wholeNumber } from "./arguments.ts";
import { splitStyle } from "./figure-flags.ts";
import { writeFigures } from "./figures.ts";
import { LAYOUT_FLAGS, STUDY_FLAGS } from "./flags.ts";
import { openDataset } from "./open.ts";
import { makeFolder } from "./out.ts";
import { withWorkers } from "./pool.ts";
import { filesApart, studyFiles } from "./study-files.ts";
import { figuresOf, studyToJson, studyToText, writeStudy } from "./study-output.ts";
import { threadCount } from "./thread.ts";

const INTERRUPTED = 130;

export async function study(args: string[]): Promise<void> {
  const {
    positionals,
    values: all,
    flags,
  } = parseArguments(args, { ...SETTINGS, ...FIGURE_OPTIONS }, { ...STUDY_FLAGS, ...LAYOUT_FLAGS });
  const { overrides: values, style } = splitStyle(all, (flags.figures ?? flags.out) !== undefined);
  const [asked, ...names] = positionals;
  const paths = await filesApart(positionals, flags);
  if (paths) {
    if (flags.figures !== undefined)
      throw new InputError("A study of several files has a table and no figures. Use --out.");
    const { seeds, methods } = studyOptionsOf("methods", flags.methods === undefined ? {} : values, flags);
    if (flags.out !== undefined) makeFolder(flags.out);
    return studyFiles(paths, { values, flags, seeds, methods, showProgress });
  }
  const name = STUDY_NAMES.find((known) => known === asked);
  if (!name)
    throw new InputError(
      `${asked ? `There is no study "${asked}"` : "Name a study"}. The studies are ${STUDY_NAMES.join(", ")} and files.`,
    );
  if (names[0] === "-")
    throw new InputError(
      "A study reads its data many times, so it cannot take standard input. Save the rows to a file and name that.",
    );
  const studyOptions = studyOptionsOf(name, values, flags);
  const threads = threadCount(flags.threads);

  const dataset = await openDataset(names, flags, values);
  const jobRunner = new JobRunner(dataset);
  if (flags.out !== undefined) makeFolder(flags.out);
  if (flags.figures !== undefined) makeFolder(flags.figures, "--figures");
  const survey = await jobRunner.survey({ overrides: values, ...STUDIES[name].survey });
  const plan = planStudy(STUDIES[name], survey, studyOptions);
  for (const line of [describePlan(plan), ...plan.warnings]) console.error(oneLine(line));

  const studyRunner = new StudyRunner(plan);
  const workers = Math.min(threads ?? workersFor(survey, availableParallelism()), plan.jobs.length);
  const interrupt = new AbortController();
  const stop = () => interrupt.abort();
  process.once("SIGINT", stop);
  try {
    await withWorkers(workers - 1, dataset, (others) =>
      studyRunner.run(
        [jobRunner, ...others],
        () => showProgress(describeProgress(studyRunner)),
        interrupt.signal,
      ),
    );
  } finally {
    process.off("SIGINT", stop);
    showProgress("");
    const report = studyRunner.report();
    for (const note of report.notes) console.error(note);
    console.log(flags.json === "true" ? studyToJson(name, studyRunner, report) : studyToText(report));
    if (flags.out !== undefined) writeStudy(flags.out, studyRunner, report, style);
    if (flags.figures !== undefined)
      await writeFigures(flags.figures, figuresOf(studyRunner, report), style, studyRunner.metadata);
  }
  if (!studyRunner.complete) {
    console.error(`oensc: Stopped after ${studyRunner.outcomes.size} of ${plan.jobs.length} runs.`);
    process.exitCode = INTERRUPTED;
  } else if (studyRunner.failures().length) {
    console.error(`oensc: ${studyRunner.failures().join(" ")}`);
    process.exitCode = 1;
  }
}

/** A flag that the study has no use for is refused, not ignored. */
function studyOptionsOf(
  name: StudyName,
  { limit, method }: Overrides,
  flags: { seeds?: string; methods?: string },
): StudyOptions {
  const { seeds, methods, ownSize } = STUDIES[name];
  const unused = [
    !seeds && flags.seeds !== undefined && flags.seeds !== "1" && "--seeds",
    !methods && flags.methods !== undefined && "--methods",
    ownSize && limit !== undefined && "--limit",
  ].find(Boolean);
  if (unused) throw new InputError(`The study ${name} takes no ${unused}. Leave it out.`);
  if (method && methods)
    throw new InputError(`The study ${name} runs several methods. Name them with --methods.`);
  if (method && !isOurs(method))
    throw new InputError(
      `The study ${name} is about oensc, oensc-s and oensc-b. Give --method one of those.`,
    );
  const picked = flags.methods
    ?.split(",")
    .map((id) => parseValue(SETTINGS.method, id, "Each of --methods") as MethodId);
  return {
    limit,
    seeds: flags.seeds === undefined ? undefined : wholeNumber(flags.seeds, "--seeds", MOST_SEEDS),
    methods: picked && [...new Set(picked)],
  };
}

function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\u001b[K${text}`);
}
