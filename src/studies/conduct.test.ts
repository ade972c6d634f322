import { expect, test } from "vitest";
import { Conductor, type Hand } from "./conduct.ts";
import { planned, userData } from "./fixtures/conducted.ts";
import { Performer } from "./perform/performer.ts";
import { planStudy } from "./plan.ts";
import { STUDIES } from "./studies.ts";

const dataset = userData({ scatter: 1, samples: 150 });
const sixRuns = () =>
  planned(STUDIES.methods, dataset, { recipe: "paper" }, { seeds: 3, methods: ["oensc", "kmeans"] });
const accuracies = ({ plan, outcomes }: Conductor) =>
  plan.jobs.map(({ key }) => outcomes.get(key)?.measures.acc);

function counting(performer: Performer): Hand & { jobs: number } {
  return {
    jobs: 0,
    perform(...job) {
      this.jobs++;
      return performer.perform(...job);
    },
    cancel: () => performer.cancel(),
  };
}

test("cancelling keeps what is done, and going on with more hands gives the results of one", async () => {
  const whole = await sixRuns();
  await whole.conductor.conduct([whole.performer], () => {});

  const { performer, conductor } = await sixRuns();
  const abort = new AbortController();
  await conductor.conduct([performer], () => conductor.outcomes.size === 2 && abort.abort(), abort.signal);
  expect([conductor.outcomes.size, conductor.complete]).toEqual([2, false]);
  expect(conductor.about).toContain("Incomplete: 2 of 6 runs");
  expect(conductor.report().tables[0].rows[0].cells[0]).toEqual({
    mean: 100 * accuracies(whole.conductor)[0]!,
  });

  const hands = [performer, new Performer(dataset)].map(counting);
  await conductor.conduct(hands, () => {});
  expect(hands[0].jobs + hands[1].jobs).toBe(4);
  expect(accuracies(conductor)).toEqual(accuracies(whole.conductor));
  expect(conductor.fraction).toBeCloseTo(1);
});

test("cancelling drops a run in the middle", async () => {
  const performer = new Performer(userData({ samples: 10_000_000 }));
  const running = performer.perform({ kind: "run", overrides: { recipe: "paper" } }, () =>
    performer.cancel(),
  );
  await expect(running).rejects.toThrow(/abort/i);
});

test("raising the seeds does only the new runs", async () => {
  const { performer, conductor } = await sixRuns();
  await conductor.conduct([performer], () => {});
  const { study, setup } = conductor.plan;
  const hand = counting(performer);
  await new Conductor(
    planStudy(study, setup.survey, { seeds: 4, methods: setup.methods }),
    conductor,
  ).conduct([hand], () => {});
  expect(hand.jobs).toBe(2);
});

test("a run that fails is reported, and the others go on", async () => {
  const { performer, conductor } = await sixRuns();
  conductor.plan.jobs[1].overrides.cells = 4;
  await conductor.conduct([performer], () => {});
  expect(conductor.failures()).toEqual([expect.stringMatching(/^k-means failed: .*pictures/)]);
  expect(accuracies(conductor).filter(Boolean)).toHaveLength(5);
});

test("a hand that breaks ends the study with its error, and what is done stays", async () => {
  const { performer, conductor } = await sixRuns();
  const hand: Hand = {
    perform: (job) =>
      conductor.outcomes.size < 3 ? performer.perform(job) : Promise.reject(new Error("gone")),
    cancel() {},
  };
  await expect(conductor.conduct([hand], () => {})).rejects.toThrow("gone");
  expect(conductor.outcomes.size).toBe(3);
});
