// Runs for docs/results.md: one at a time, timed by the processor, and kept in a file if one is named.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import type { Dataset } from "../src/data/dataset.ts";
import { isOurs, METHODS } from "../src/run/methods.ts";
import { resolveSettings } from "../src/run/resolve.ts";
import { DEFAULT_SETTINGS, SETTINGS, type Settings } from "../src/run/settings.ts";
import type { Job, Outcome } from "../src/studies/job.ts";
import { JobRunner } from "../src/studies/jobs/job-runner.ts";

/** The settings that a run depends on. Those at their default are left out, so that a new option loses no run. */
function keyOf(dataset: Dataset, { kind, overrides }: Job): string {
  const { settings } = resolveSettings(dataset, overrides);
  const { method } = settings;
  const shared: (keyof Settings)[] = ["clusters", "seed", "warmup", "positive", ...METHODS[method].options];
  const matters = (name: keyof Settings) =>
    isOurs(method) || shared.includes(name) || ["Run", "Features"].includes(SETTINGS[name].group);
  const names = (Object.keys(SETTINGS) as (keyof Settings)[]).filter(
    (name) => matters(name) && settings[name] !== DEFAULT_SETTINGS[name],
  );
  return [kind, ...names.sort().map((name) => `${name}=${settings[name]}`)].join(" ");
}

/** Leaves out of a run's seconds the share of the time that the processor gave to other programs. */
async function timedAlone(jobRunner: JobRunner, job: Job): Promise<Outcome> {
  const [began, used] = [performance.now(), process.cpuUsage()];
  const outcome = await jobRunner.run(job);
  const { user, system } = process.cpuUsage(used);
  if (outcome.failure) throw new Error(outcome.failure);
  const share = Math.min(1, (user + system) / 1000 / (performance.now() - began));
  const { measures } = outcome;
  return { ...outcome, measures: { ...measures, seconds: measures.seconds && measures.seconds * share } };
}

export function keptRuns(file?: string) {
  const kept: Record<string, Outcome | undefined> =
    file && existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {};
  return (dataset: Dataset, name: string) => {
    const jobRunner = new JobRunner(dataset);
    return async (job: Job): Promise<Outcome> => {
      // The others bring matrices, and are quick.
      if (job.kind !== "run") return timedAlone(jobRunner, job);
      const outcome = (kept[`${name}: ${keyOf(dataset, job)}`] ??= await timedAlone(jobRunner, job));
      if (file) writeFileSync(file, JSON.stringify(kept));
      return outcome;
    };
  };
}
