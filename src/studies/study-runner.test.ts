import { expect, test } from "vitest";
import { StudyRunner, type StudyWorker } from "./study-runner.ts";
import { planned, userData } from "./fixtures/finished-study.ts";
import { JobRunner } from "./jobs/job-runner.ts";
import { planStudy } from "./plan.ts";
import { STUDIES } from "./studies.ts";

const dataset = userData({ scatter: 1, samples: 150 });
const sixRuns = () =>
  planned(STUDIES.methods, dataset, { recipe: "paper" }, { seeds: 3, methods: ["oensc", "kmeans"] });
const accuracies = ({ plan, outcomes }: StudyRunner) =>
  plan.jobs.map(({ key }) => outcomes.get(key)?.measures.acc);

function counting(jobRunner: JobRunner): StudyWorker & { jobs: number } {
  return {
    jobs: 0,
    run(...job) {
      this.jobs++;
      return jobRunner.run(...job);
    },
    cancel: () => jobRunner.cancel(),
  };
}

test("cancelling keeps what is done, and going on with more workers gives the results of one", async () => {
  const whole = await sixRuns();
  await whole.studyRunner.run([whole.jobRunner], () => {});

  const { jobRunner, studyRunner } = await sixRuns();
  const abort = new AbortController();
  await studyRunner.run([jobRunner], () => studyRunner.outcomes.size === 2 && abort.abort(), abort.signal);
  expect([studyRunner.outcomes.size, studyRunner.complete]).toEqual([2, false]);
  expect(studyRunner.about).toContain("Incomplete: 2 of 6 runs");
  expect(studyRunner.report().tables[0].rows[0].cells[0]).toEqual({
    mean: 100 * accuracies(whole.studyRunner)[0]!,
  });

  const workers = [jobRunner, new JobRunner(dataset)].map(counting);
  await studyRunner.run(workers, () => {});
  expect(workers[0].jobs + workers[1].jobs).toBe(4);
  expect(accuracies(studyRunner)).toEqual(accuracies(whole.studyRunner));
  expect(studyRunner.fraction).toBeCloseTo(1);
});

test("cancelling drops a run in the middle", async () => {
  const jobRunner = new JobRunner(userData({ samples: 10_000_000 }));
  const running = jobRunner.run({ kind: "run", overrides: { recipe: "paper" } }, () => jobRunner.cancel());
  await expect(running).rejects.toThrow(/abort/i);
});

test("raising the seeds does only the new runs", async () => {
  const { jobRunner, studyRunner } = await sixRuns();
  await studyRunner.run([jobRunner], () => {});
  const { study, setup } = studyRunner.plan;
  const worker = counting(jobRunner);
  await new StudyRunner(
    planStudy(study, setup.survey, { seeds: 4, methods: setup.methods }),
    studyRunner,
  ).run([worker], () => {});
  expect(worker.jobs).toBe(2);
});

test("a run that fails is reported, and the others go on", async () => {
  const { jobRunner, studyRunner } = await sixRuns();
  studyRunner.plan.jobs[1].overrides.cells = 4;
  await studyRunner.run([jobRunner], () => {});
  expect(studyRunner.failures()).toEqual([expect.stringMatching(/^k-means failed: .*pictures/)]);
  expect(accuracies(studyRunner).filter(Boolean)).toHaveLength(5);
});

test("a worker that breaks ends the study with its error, and what is done stays", async () => {
  const { jobRunner, studyRunner } = await sixRuns();
  const worker: StudyWorker = {
    run: (job) => (studyRunner.outcomes.size < 3 ? jobRunner.run(job) : Promise.reject(new Error("gone"))),
    cancel() {},
  };
  await expect(studyRunner.run([worker], () => {})).rejects.toThrow("gone");
  expect(studyRunner.outcomes.size).toBe(3);
});
