import { expect, test } from "vitest";
import { comparison } from "./designs/compare.ts";
import { surveyed } from "./fixtures/surveyed.ts";
import { describePlan, workersFor, planStudy, totalCost } from "./plan.ts";
import { STUDIES } from "./studies.ts";

const mnist = surveyed("mnist");

test.each(Object.entries(STUDIES))("by its estimate, %s takes under a minute on two cores", (_, study) => {
  for (const samples of [70_000, 10_000_000]) {
    expect(totalCost(planStudy(study, surveyed("mnist", samples)).jobs) / 2).toBeLessThan(60);
  }
});

test("a subsample is announced, and the user can have every sample and 30 seeds", () => {
  expect(describePlan(planStudy(STUDIES.methods, mnist))).toMatch(
    /a seeded subsample of [\d,]+ of its 70,000/,
  );
  const plan = planStudy(STUDIES.methods, mnist, { limit: 0, seeds: 30, methods: ["oensc"] });
  expect(describePlan(plan)).toContain("all 70,000 samples; 30 seeds; recipe paper, tuned on this data");
  expect(plan.jobs.map(({ overrides }) => [overrides.seed, overrides.limit])).toEqual(
    Array.from({ length: 30 }, (_, seed) => [seed, undefined]),
  );
});

test("the grid is the paper's, and is thinned only for costly settings at the default size", () => {
  const values = (name: "lambda1" | "lambda2") =>
    new Set(planStudy(STUDIES.tuning, mnist).jobs.map(({ overrides }) => overrides[name]));
  expect(values("lambda1")).toEqual(new Set([1e-5, 5e-5, 1e-4, 5e-4, 1e-3, 5e-3, 1e-2, 5e-2, 0.1, 0.5, 1]));
  expect(values("lambda2")).toEqual(new Set(Array.from({ length: 15 }, (_, i) => 2 ** i / 128)));
  const costly = { ...mnist, given: { ...mnist.given, atoms: 600 } };
  expect(planStudy(STUDIES.tuning, costly).jobs).toHaveLength(6 * 8);
  expect(planStudy(STUDIES.tuning, costly, { limit: 2000 }).jobs).toHaveLength(11 * 15);
});

test("a method that is too costly for the data says so in the plan", () => {
  expect(planStudy(comparison, mnist).warnings).toEqual([]);
  expect(planStudy(comparison, mnist, { methods: ["oensc", "ssc"] }).warnings).toEqual([
    expect.stringContaining("SSC is too costly"),
  ]);
});

test("a huge data set is held by fewer workers", () => {
  expect([1, 2, 4, 64].map((cores) => workersFor(mnist, cores))).toEqual([1, 2, 3, 8]);
  expect(workersFor(surveyed("mnist", 1_000_000), 64)).toBe(1);
});
