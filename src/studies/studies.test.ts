import { describe, expect, test } from "vitest";
import { ENGINE_OPTIONS } from "../engine/options.ts";
import { studyFigure } from "../figures/charts/study-figure.ts";
import { figureToSvg } from "../figures/render/svg.ts";
import { LIGHT } from "../figures/theme.ts";
import { complete } from "../linalg/work.ts";
import { PRESETS } from "../run/presets.ts";
import { runToEnd } from "../run/run.ts";
import type { Overrides } from "../run/settings.ts";
import { StudyRunner } from "./study-runner.ts";
import { stepsOf } from "./designs/ablation.ts";
import { comparison } from "./designs/compare.ts";
import { finishedStudy, planned, userData } from "./fixtures/finished-study.ts";
import { surveyed } from "./fixtures/surveyed.ts";
import { planStudy } from "./plan.ts";
import type { Chart, Report } from "./report.ts";
import { STUDIES } from "./studies.ts";
import { settingsFor } from "./study.ts";

const QUICK: Overrides = { recipe: "paper", lambda1: 1e-3, lambda2: 0.5 };

function chartOf<Kind extends Chart["kind"]>({ charts }: Report, kind: Kind, name: string) {
  return charts.find((chart) => chart.kind === kind && chart.name === name) as Extract<Chart, { kind: Kind }>;
}

function column({ tables }: Report, table: string, label: string): number[] {
  const { columns, rows } = tables.find(({ name }) => name === table)!;
  return rows.map(({ cells }) => cells[columns.findIndex((heading) => heading.label === label)]?.mean ?? NaN);
}

describe.each([
  ["with", userData({ samples: 120 })],
  ["without", { ...userData({ samples: 120 }), truth: undefined }],
])("on a user's data %s labels", (_, dataset) => {
  test.each(Object.entries({ ...STUDIES, comparison }))(
    "%s fills every table and figure",
    async (_name, study) => {
      const methods = study.methods && (["oensc-b", "lsr"] as const);
      const studyRunner = await finishedStudy(
        study,
        dataset,
        { ...QUICK, atoms: 12, clusters: 3 },
        { seeds: 1, methods },
      );
      const { tables, charts, notes } = studyRunner.report();
      expect(studyRunner.failures()).toEqual([]);
      for (const { columns, rows } of tables) {
        expect(rows.map(({ cells }) => cells.length)).toEqual(rows.map(() => columns.length));
        expect(rows.map(({ cells }) => Number.isFinite(cells[0]?.mean))).not.toContain(false);
        if (!dataset.truth) expect(columns.map(({ label }) => label).join()).not.toContain("ACC");
      }
      for (const chart of charts)
        expect(figureToSvg(studyFigure(chart)!)).not.toMatch(/NaN|undefined|Infinity/);
      const names = [...tables, ...charts].map(({ name }) => name);
      expect(new Set(names).size).toBe(names.length);
      expect(notes.join().includes("no true labels")).toBe(!dataset.truth && study !== STUDIES.convergence);
    },
  );
});

describe("a cell of the grid equals the run that it opens", () => {
  const drifting = userData({ scenario: "arriving", subspaces: 4, scatter: 0.9, samples: 1500 });
  const stream: Overrides = { order: "file", warmup: 200, period: 30, recent: 200, atoms: 24, seed: 3 };
  test.each<[string, Overrides]>([
    [
      "OENSC-B with new features and refinement",
      { recipe: "paper", components: 10, center: true, dimension: 3 },
    ],
    ["OENSC-S under noise", { recipe: "paper", method: "oensc-s", noise: "speckle" }],
    ["the settings that auto chose", { recipe: "auto" }],
  ])("for %s", async (_, overrides) => {
    const { jobRunner, studyRunner } = await planned(
      STUDIES.tuning,
      drifting,
      { ...stream, ...overrides },
      { limit: 900 },
    );
    const some = new StudyRunner({
      ...studyRunner.plan,
      jobs: studyRunner.plan.jobs.filter((_job, i) => i % 45 === 20),
    });
    await some.run([jobRunner], () => {});
    const cells = chartOf(some.report(), "grid", "tuning-nmi").cells.filter(({ value }) => value);
    const alone = cells.map((cell) => complete(runToEnd(drifting, cell.overrides)));
    expect(cells.map(({ value }) => value?.mean)).toEqual(alone.map(({ scores }) => 100 * scores!.nmi));
    expect(new Set(cells.map(({ value }) => value?.mean)).size).toBeGreaterThan(1);
    expect(alone[0].updates).toBeGreaterThan(0);
    expect(alone[0].labels).toHaveLength(900);
    expect(alone[0].run.choices).toEqual([]);
  });
});

test("a row is the mean and sample deviation of the runs by themselves, seed by seed", async () => {
  const dataset = userData({ scatter: 1.2 });
  const studyRunner = await finishedStudy(
    STUDIES.methods,
    dataset,
    { ...QUICK, seed: 5 },
    { seeds: 2, limit: 200, methods: ["oensc"] },
  );
  const [a, b] = [5, 6].map(
    (seed) => 100 * complete(runToEnd(dataset, { ...QUICK, method: "oensc", limit: 200, seed })).scores!.acc,
  );
  const [cell] = studyRunner.report().tables[0].rows[0].cells;
  expect(a).not.toBe(b);
  expect(cell?.mean).toBeCloseTo((a + b) / 2, 9);
  expect(cell?.sd).toBeCloseTo(Math.abs(a - b) / Math.SQRT2, 9);
});

test("published figures stand in columns marked as such, beside their method", () => {
  const plan = planStudy(STUDIES.methods, surveyed("mnist"), { methods: ["oensc-s", "ssc", "oensc-b"] });
  const { columns, rows } = new StudyRunner(plan).report().tables[0];
  const printed = rows.map(({ cells }) =>
    cells.filter((_, j) => columns[j].published).map((cell) => cell?.mean),
  );
  const none = [undefined, undefined, undefined, undefined];
  expect(printed).toEqual([[58.81, 54.27, 59.74, 90.78], none, none]);
  expect(rows.flatMap(({ cells }) => cells.filter((cell, j) => cell && !columns[j].published))).toEqual([]);
});

test("a compared method keeps its own penalties when auto has chosen ours", async () => {
  const { studyRunner } = await planned(STUDIES.methods, userData(), {}, { methods: ["ensc"], seeds: 1 });
  const { survey } = studyRunner.plan.setup;
  const settings = settingsFor(survey, studyRunner.plan.jobs[0].overrides);
  expect(settings.enscLambda1).toBe(settingsFor(survey, { method: "ensc" }).enscLambda1);
  expect(settings.components).toBe(survey.settings.components);
});

test.each(Object.keys(PRESETS).filter((id) => PRESETS[id]?.best))(
  "the steps on %s lead from paper to best",
  (id) => {
    const survey = surveyed(id);
    const steps = stepsOf(survey).map(({ overrides }) => settingsFor(survey, overrides));
    const engine = (settings: object) =>
      Object.entries(settings).filter(([name]) => name in ENGINE_OPTIONS || name === "method");
    expect(steps[0]).toEqual(settingsFor(survey, { recipe: "paper", method: "oensc" }));
    expect(engine(steps.at(-1)!)).toEqual(engine(settingsFor(survey, { recipe: "best" })));
    expect(new Set(steps.map((settings) => JSON.stringify(settings))).size).toBe(steps.length);
  },
);

test("the ablation's codes are dense without the ℓ0 term, and k-means cannot part subspaces", async () => {
  const report = (
    await finishedStudy(STUDIES.ablation, userData(), { ...QUICK, lambda1: 5e-3, atoms: 30 }, { seeds: 1 })
  ).report();
  const [both, , dense] = column(report, "terms", "Non-zeros");
  expect(dense).toBeCloseTo(30, 1);
  expect(both).toBeLessThan(15);
  expect(column(report, "steps", "ACC (%)")[0]).toBeGreaterThan(95);
  expect(column(report, "steps", "ACC with k-means (%)")[0]).toBeLessThan(75);
});

test("the ℓ0 study goes from ridge codes down to a handful of non-zeros, which take less room", async () => {
  const report = (
    await finishedStudy(STUDIES.sparsity, userData(), { ...QUICK, atoms: 30 }, { seeds: 1 })
  ).report();
  const [nonZeros, bytes] = ["Non-zeros", "Bytes a code"].map((label) => column(report, "sparsity", label));
  const last = nonZeros.length / 2 - 1;
  expect(last).toBeGreaterThan(2);
  expect(nonZeros[0]).toBeCloseTo(30, 1);
  expect(nonZeros[last]).toBeLessThan(6);
  expect(nonZeros.slice(0, last + 1)).toEqual(nonZeros.slice(last + 1).sort((a, b) => b - a));
  expect([bytes[0], bytes[last]]).toEqual([120, 6 * nonZeros[last]]);
  expect(chartOf(report, "lines", "sparsity-acc").lines).toHaveLength(2);
  expect(report.notes.join()).toMatch(/code graph: ridge codes reach [\d.]+ % with 30 non-zeros/);
});

test("a row is marked where its method gets a step, or lacks samples, that the others do not", () => {
  const survey = surveyed("mnist");
  const refining = { ...survey, given: { ...survey.given, recipe: "best" }, settings: survey.improved };
  const reportOf = (of, methods, limit = 500) =>
    new StudyRunner(planStudy(STUDIES.methods, of, { methods, limit })).report();
  const labels = (...what) => reportOf(...what).tables[0].rows.map(({ label }) => label);
  expect(labels(refining, ["oensc", "lsr"])).toEqual(["OENSC + refinement", "LSR"]);
  expect(reportOf(refining, ["oensc", "lsr"]).notes.join()).toContain("--dimension 0");
  expect(labels(refining, ["oensc", "oensc-s"])).toEqual(["OENSC", "OENSC-S"]);
  expect(labels(survey, ["oensc", "lsr"], 0)).toEqual(["OENSC", "LSR (subsample)"]);
});

test("a method with no curve has no entry in the legend", async () => {
  // The stream ends before TSSRC's first window does.
  const studyRunner = await finishedStudy(comparison, userData(), QUICK, { methods: ["oensc", "tssrc"] });
  const svg = figureToSvg(studyFigure(chartOf(studyRunner.report(), "lines", "by-sample")));
  expect(svg).toContain(">OENSC<");
  expect(svg).not.toContain("TSSRC");
});

test("the grid marks the cells whose codes are all zero", async () => {
  const { jobRunner, studyRunner } = await planned(STUDIES.tuning, userData(), QUICK);
  const corners = studyRunner.plan.jobs.filter(({ overrides }) =>
    ["1,128", "0.00001,1"].includes(`${overrides.lambda1},${overrides.lambda2}`),
  );
  const some = new StudyRunner({ ...studyRunner.plan, jobs: corners });
  await some.run([jobRunner], () => {});
  const grid = chartOf(some.report(), "grid", "tuning-acc");
  const emptyAt = (lambda1, lambda2) =>
    grid.cells.find(({ overrides }) => overrides.lambda1 === lambda1 && overrides.lambda2 === lambda2)
      .emptyCodes;
  expect([emptyAt(1, 128), emptyAt(1e-5, 1)]).toEqual([100, 0]);
  const { marks, targets } = studyFigure(grid).draw({ width: 640, height: 340, theme: LIGHT });
  expect(marks.filter(({ kind }) => kind === "clip")).toHaveLength(1);
  expect(targets.describe(14).label).toContain("100 % of the codes are all zero");
});

test("noise lowers the accuracy from the clean run that both kinds share", async () => {
  const studyRunner = await finishedStudy(STUDIES.noise, userData(), QUICK, { seeds: 1, methods: ["oensc"] });
  const [salt, speckle] = studyRunner
    .report()
    .tables.map(({ rows }) => rows[0].cells.map((cell) => cell!.mean));
  expect(studyRunner.plan.jobs).toHaveLength(9);
  expect(salt[0]).toBe(speckle[0]);
  expect(salt[4]).toBeLessThan(salt[0] - 5);
});

test("under auto, the noise study leaves the repair of impulses to each run, unless the user has set it", () => {
  const survey = { ...surveyed("mnist"), chosen: { repairImpulses: false, cells: 6 } };
  const last = (given) => planStudy(STUDIES.noise, { ...survey, given }).jobs.at(-1).overrides;
  expect(last({ recipe: "auto" })).toMatchObject({ cells: 6, repairImpulses: undefined });
  expect(last({ recipe: "auto", repairImpulses: false }).repairImpulses).toBe(false);
});

test("a larger δ brings fewer updates", async () => {
  const report = (
    await finishedStudy(
      STUDIES.dictionary,
      userData({ samples: 400 }),
      { ...QUICK, period: 20 },
      { seeds: 1 },
    )
  ).report();
  const { points } = chartOf(report, "lines", "delta-updates").lines.find(({ name }) => name === "OENSC-S")!;
  expect(points[0].y!.mean).toBeGreaterThan(10);
  expect(points.at(-1)!.y!.mean).toBe(0);
});

test("the heatmaps take 60 samples from each of five classes, and sort both axes alike", async () => {
  const dataset = userData({ subspaces: 7, ambient: 30, samples: 900, scatter: 0, angle: 90 });
  const report = (
    await finishedStudy(STUDIES.coefficients, dataset, QUICK, { methods: ["lsr", "oensc"] })
  ).report();
  const [batch, ours] = ["lsr", "oensc"].map(
    (method) => chartOf(report, "coefficients", `coefficients-${method}`).coefficients!,
  );
  expect(Array.from(batch.sampleGroups)).toEqual(Array.from({ length: 300 }, (_, i) => Math.floor(i / 60)));
  expect([batch.square, batch.matrix.rows, ours.square, ours.matrix.rows]).toEqual([true, 300, false, 50]);
  // Orthogonal subspaces have no coefficient outside their blocks.
  const outside = batch.matrix.data.filter(
    (_, at) => Math.floor(at / 300 / 60) !== Math.floor((at % 300) / 60),
  );
  expect(outside.reduce((most, value) => Math.max(most, Math.abs(value)))).toBeLessThan(1e-4);
  expect(batch.share).toBeGreaterThan(0.999);
});

test("CCP's energy falls at every step, and so does the Lagrangian with the guaranteed σ", async () => {
  const report = (await finishedStudy(STUDIES.convergence, userData(), QUICK)).report();
  const energies = chartOf(report, "lines", "ccp-energy").lines[0].points.map(({ y }) => y!.mean);
  expect(energies).toEqual(energies.toSorted((a, b) => b - a));
  expect(energies.at(-1)).toBeGreaterThan(0);
  expect(column(report, "admm", "Lagrangian rose (%)").slice(2)).toEqual([0, 0]);
});

test("the comparison makes classes arrive, and its curve ends on the run's own accuracy on arrival", async () => {
  const dataset = userData({ samples: 900, scatter: 0.8 });
  const studyRunner = await finishedStudy(
    comparison,
    dataset,
    { ...QUICK, warmup: 200 },
    { methods: ["oensc-s"] },
  );
  const { overrides } = studyRunner.plan.jobs[0];
  const { run } = complete(runToEnd(dataset, overrides));
  expect(overrides.order).toBe("arriving");
  expect(chartOf(studyRunner.report(), "lines", "by-sample").lines[0].points.at(-1)).toEqual({
    x: 900,
    y: { mean: 100 * run.arrivalScores()!.acc },
  });
});
