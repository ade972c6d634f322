import { count } from "../data/wording.ts";
import { DECIDERS } from "../engine/options.ts";
import { sum } from "../linalg/elementwise.ts";
import { METHODS } from "../run/methods.ts";
import { keyOf, type CurvePoint, type Job, type Outcome } from "./job.ts";
import type { OnProgress } from "./jobs/job-runner.ts";
import { describePlan, seeded, totalCost, type Plan, type PlannedJob } from "./plan.ts";
import type { Report } from "./report.ts";

/** A job runner, on this thread or another. */
export interface StudyWorker {
  run(job: Job, onProgress: OnProgress): Promise<Outcome>;
  cancel(): void;
}

const LABEL_FREE =
  "The data has no true labels, so quality is neighbour agreement: how often a sample shares its cluster with its five nearest neighbours, where 0 is chance and 100 is always. It can rank runs, but it is not accuracy.";

const CODES_USED =
  "Elsewhere, auto lets a vote of many methods, or a model of tracks or scenes, overrule the codes. The studies keep the codes.";
const codesUnused = (decider: string) =>
  `As you have set it, the clusters of OENSC and its variants come from ${decider}, not from the codes.`;

const ALL_WARMUP =
  "The subsample is no longer than the warm-up, so the first dictionary has seen all of it. Take more samples to see what updates do on a stream.";

/** The share of a run's time that its stream is taken to need; the final fit takes the rest. */
const STREAMING = 0.5;

/** A plan under way: it gives the jobs to workers, and holds what has come back. */
export class StudyRunner {
  readonly outcomes = new Map<string, Outcome>();
  private readonly running = new Map<PlannedJob, { fraction: number; curve?: CurvePoint[] }>();
  private began = 0;
  private doneBefore = 0;

  /** The runs that an `earlier` study of the same data has in common with this one are not done again. */
  constructor(
    readonly plan: Plan,
    earlier?: StudyRunner,
  ) {
    for (const { key } of plan.jobs) {
      const outcome = earlier?.outcomes.get(key);
      if (outcome && !outcome.failure) this.outcomes.set(key, outcome);
    }
  }

  /**
   * Runs the jobs that have no outcome yet. An abort ends it at once, and a worker that breaks makes it reject;
   * either way what is done stays, and a second call goes on from there.
   */
  async run(
    workers: readonly (StudyWorker | Promise<StudyWorker>)[],
    onChange: () => void,
    signal?: AbortSignal,
  ): Promise<void> {
    const waiting = this.plan.jobs.filter(({ key }) => !this.outcomes.has(key));
    const busy = new Set<StudyWorker>();
    let left = waiting.length;
    let ended = false;
    this.running.clear();
    this.began = performance.now();
    this.doneBefore = this.fraction;

    const work = async (worker: StudyWorker, end: () => void) => {
      for (let next = waiting.shift(); next && !ended; next = waiting.shift()) {
        const job = next;
        busy.add(worker);
        const outcome = await worker.run({ kind: job.kind, overrides: job.overrides }, (fraction, curve) => {
          if (ended || this.outcomes.has(job.key)) return;
          this.running.set(job, { fraction, curve });
          onChange();
        });
        busy.delete(worker);
        if (ended) return;
        this.running.delete(job);
        this.outcomes.set(job.key, outcome);
        onChange();
        if (--left === 0) end();
      }
    };
    // A worker that is still opening the data when the last job ends is not waited for.
    await new Promise<void>((resolve, reject) => {
      if (left === 0 || signal?.aborted) return resolve();
      signal?.addEventListener("abort", () => resolve(), { once: true });
      for (const worker of workers)
        Promise.resolve(worker)
          .then((ready) => work(ready, resolve))
          .catch(reject);
    }).finally(() => {
      ended = true;
      for (const worker of busy) worker.cancel();
    });
  }

  get complete(): boolean {
    return this.outcomes.size === this.plan.jobs.length;
  }

  /** What the results so far rest on, for whatever leaves the page with them. */
  get about(): string {
    const partial = ` Incomplete: ${this.outcomes.size} of ${this.plan.jobs.length} runs.`;
    return describePlan(this.plan) + (this.complete ? "" : partial);
  }

  /** What an exported figure carries, so that it can be made again. */
  get metadata(): object {
    const { study, setup, seeds } = this.plan;
    const { survey, samples, methods } = setup;
    return {
      study: study.title,
      about: this.about,
      samples,
      seeds,
      methods,
      settings: { ...survey.settings, ...survey.chosen },
    };
  }

  /** The share of the estimated work that is done. */
  get fraction(): number {
    const { jobs } = this.plan;
    const partly = sum(Array.from(this.running, ([{ cost }, { fraction }]) => cost * fraction * STREAMING));
    return (totalCost(jobs.filter(({ key }) => this.outcomes.has(key))) + partly) / totalCost(jobs);
  }

  /** At the pace so far, once there is one. */
  get secondsLeft(): number | undefined {
    const { fraction } = this;
    const [gained, elapsed] = [fraction - this.doneBefore, (performance.now() - this.began) / 1000];
    return gained > 0 && (gained > 0.05 || elapsed > 5) ? (elapsed * (1 - fraction)) / gained : undefined;
  }

  report(): Report {
    const { study, setup, jobs } = this.plan;
    const ended = new Map<string, Outcome[]>();
    for (const { key, slot } of jobs) {
      const outcome = this.outcomes.get(key);
      if (outcome) ended.set(slot, [...(ended.get(slot) ?? []), outcome]);
    }
    const live = new Map(Array.from(this.running, ([{ slot }, { curve }]) => [slot, curve]));
    const report = study.report(setup, {
      of: (job) => ended.get(keyOf(job)) ?? [],
      curveOf: (job) => ended.get(keyOf(job))?.[0].curve ?? live.get(keyOf(job)),
      repeat: (job) => seeded(job, setup, 0).overrides,
    });
    const { classes, given, chosen, settings } = setup.survey;
    const notes = [
      ...(classes || (!study.seeds && !study.methods) ? [] : [LABEL_FREE]),
      ...(chosen.clusters
        ? [
            `Every run looks for ${count(Number(chosen.clusters), "cluster")}, the number estimated from the warm-up.`,
          ]
        : []),
      ...[DECIDERS[given.start ?? "codes"] ?? []].flat().map(codesUnused),
      ...(settings.recipe === "auto" && !given.start ? [CODES_USED] : []),
      ...(setup.samples < setup.survey.samples && setup.samples <= settings.warmup ? [ALL_WARMUP] : []),
      ...(setup.coarse
        ? [`These settings are costly, so ${study.whenCoarse}. Set the number of samples to get every run.`]
        : []),
      ...report.notes,
    ];
    return { ...report, notes };
  }

  /** Why some runs gave no result. */
  failures(): string[] {
    const messages = this.plan.jobs.flatMap(({ key, overrides: { method } }) => {
      const failure = this.outcomes.get(key)?.failure;
      return failure ? `${method ? METHODS[method].name : "A run"} failed: ${failure}` : [];
    });
    return [...new Set(messages)];
  }
}
