import { expose, wrap } from "comlink";
import { describe, expect, onTestFinished, test } from "vitest";
import { generateSubspaces } from "../data/generated.ts";
import { runJob } from "../engine/parallel/jobs.ts";
import { mean } from "../linalg/elementwise.ts";
import { pickRows, range, stack, zeros } from "../linalg/matrix.ts";
import { assign } from "../engine/model.ts";
import { complete, drive } from "../linalg/work.ts";
import { Run, runToEnd } from "./run.ts";
import { helperOf, jobServer, pooled } from "./second-thread.ts";
import { DEFAULT_SETTINGS } from "./settings.ts";

const stream = (overrides = {}) =>
  generateSubspaces({ ...DEFAULT_SETTINGS, ...overrides }, overrides.seed ?? 0);
const play = (overrides, playing?) => complete(runToEnd(stream(overrides), overrides, playing));
const table = (matrix) => ({
  name: "table",
  samples: matrix.rows,
  features: matrix.cols,
  fingerprint: "",
  notes: [],
  read: (rows) => pickRows(matrix, rows),
});

/** All but one of `count` threads, each at the end of a real line. `jobs` gets the names of each one's jobs. */
function otherThreads(count, jobs = []) {
  const helpers = Array.from({ length: count - 1 }, (_, i) => {
    const [serve, { port1, port2 }] = [jobServer(), new MessageChannel()];
    jobs[i] = new Set();
    expose((request) => serve(jobs[i].add(request.name) && request), port1);
    onTestFinished(() => port1.close());
    return helperOf(wrap(port2));
  });
  return count > 1 ? pooled(helpers) : undefined;
}

/** Streams in blocks of one size, with a change of every live option on the way. */
function* inBlocks(overrides, size, context?) {
  const run = yield* Run.start(stream(overrides), overrides, context);
  const arrival = [];
  for (const [until, change] of [
    [900, { lambda1: 0.01, delta: 0.5 }],
    [1700, { atoms: 45, lambda2: 1 }],
    [overrides.samples, {}],
  ]) {
    while (run.position < until) {
      arrival.push(...(yield* run.advance(Math.min(size, until - run.position))).labels);
      if (size === 333) yield* run.engine.encode(run.read(range(0, 50)));
    }
    yield* run.change(change);
  }
  const { labels, distances, updates } = yield* run.finish();
  return { arrival, labels, distances, updates, atoms: run.engine.atoms, stats: run.engine.stats };
}

describe.each([
  { method: "oensc" },
  { method: "oensc-s" },
  { method: "oensc-b", clusters: "auto" },
  { method: "oensc-b", clusters: "auto", graph: "codes", lambda1: 1e-5 },
  { method: "oensc-b", ambient: 130, components: 20, center: true, dimension: 4, softness: 1, merge: true },
])("with %o", (given) => {
  const overrides = { samples: 2500, ...given };
  const whole = complete(inBlocks(overrides, 5000));

  test("the result is the same at any block size, and whether or not it is looked at", () => {
    expect(whole.updates > 0).toBe(given.method !== "oensc");
    for (const size of [1, 333]) expect(complete(inBlocks(overrides, size))).toEqual(whole);
  });

  test("the result is the same with a second thread", async () => {
    const jobs = [];
    expect(await drive(inBlocks(overrides, 5000, { helper: otherThreads(2, jobs) }))).toEqual(whole);
    expect([...jobs[0]]).toEqual(
      expect.arrayContaining([
        "assign",
        given.graph ? "directions" : "link",
        ...(given.dimension ? ["refineStart", "project"] : []),
      ]),
    );
  });

  test("the result is the same on three threads that skip the labels on arrival", async () => {
    const hurried = await drive(inBlocks(overrides, 700, { helper: otherThreads(3), finalOnly: true }));
    expect(hurried.arrival.includes(-1)).toBe(given.method !== "oensc");
    expect({ ...hurried, arrival: whole.arrival }).toEqual(whole);
  });
});

describe("pictures with gradient features", () => {
  const samples = 5000;
  const overrides = {
    samples,
    scenario: "steady",
    warmup: 2000,
    ambient: 64,
    cells: 3,
    bins: 16,
    components: 20,
    dimension: 3,
  };
  const pictures = { ...stream(overrides), image: { height: 8, width: 8 } };
  const outcome = ({ labels, confidence, distances, run }) => ({
    labels,
    confidence,
    distances,
    stats: run.engine.stats,
  });
  const alone = complete(runToEnd(pictures, overrides));

  test("are labelled at the end from their cached features, as a second reading would label them", () => {
    let read = 0;
    const counting = { ...pictures, read: (rows) => ((read += rows.length), pictures.read(rows)) };
    const run = complete(Run.start(counting, overrides));
    const first = run.engine.model().features.projection;
    read = 0;
    while (!run.done) complete(run.advance(333));
    const result = complete(run.finish());
    expect(read).toBe(samples);
    expect(run.engine.model().features.projection).not.toEqual(first);
    expect(result).toMatchObject(complete(assign(run.read(range(0, samples)), run.engine.model())));
  });

  test.each([1, 2, 3, 4])("give the same result on %i threads, each of which has work", async (count) => {
    const jobs = [];
    const helper = otherThreads(count, jobs);
    expect(outcome(await drive(runToEnd(pictures, overrides, { helper, finalOnly: true })))).toEqual(
      outcome(alone),
    );
    for (const names of jobs) expect([...names]).toEqual(expect.arrayContaining(["measure", "assignCached"]));
  });
});

test("coding beside the stream gives the same labels and totals", async () => {
  const overrides = { scenario: "steady", samples: 9000, dimension: 3, recent: 4000 };
  const jobs = new Set();
  const helper = async (name, args) => runJob(jobs.add(name) && name, structuredClone(args));
  const [alone, shared] = [play(overrides), await drive(runToEnd(stream(overrides), overrides, { helper }))];
  expect(jobs).toContain("effort");
  expect([shared.labels, shared.run.engine.stats]).toEqual([alone.labels, alone.run.engine.stats]);
});

test("another seed gives another dictionary", () => {
  const data = stream({ samples: 600 });
  const [a, b] = [0, 1].map((seed) => complete(Run.start(data, { seed })).engine.atoms);
  expect(a).not.toEqual(b);
});

test("recorded changes replay to the same labels", () => {
  const changes = [
    { at: 700, values: { atoms: 20 } },
    { at: 1500, values: { lambda1: 0.05 } },
  ];
  const first = play({ samples: 2000 }, { changes });
  expect(first.run.changes).toEqual(changes);
  expect(play({ samples: 2000 }, { changes: first.run.changes }).distances).toEqual(first.distances);
  expect(play({ samples: 2000 }).distances).not.toEqual(first.distances);
});

test("on the opening stream the default exceeds 98 %, and a fixed dictionary is 20 points worse", () => {
  const accuracy = (method) => mean([0, 1, 2, 3, 4].map((seed) => play({ seed, method }).scores.acc));
  const updating = accuracy("oensc-b");
  expect(updating).toBeGreaterThan(0.98);
  expect(accuracy("oensc")).toBeLessThan(updating - 0.2);
});

describe.each([0, 1, 2])("accuracy on arrival, seed %i", (seed) => {
  function lowestFrom(scenario, from) {
    const run = complete(Run.start(stream({ scenario, seed }), { scenario, seed }));
    complete(run.advance(from));
    let lowest = run.arrivalScores().acc;
    while (!run.done) lowest = Math.min(lowest, complete(run.advance(100)) && run.arrivalScores().acc);
    return lowest;
  }

  test("falls at a switch and is back above 95 % within 2,000 samples", () => {
    expect(lowestFrom("switching", 4000)).toBeLessThan(0.9);
    expect(lowestFrom("switching", 6000)).toBeGreaterThan(0.95);
  });

  test("stays above 95 % under slow rotation, so no two clusters ever swap numbers", () => {
    expect(lowestFrom("rotating", 500)).toBeGreaterThan(0.95);
  });
});

describe.each(["oensc", "oensc-s", "oensc-b"])("%s at the edges", (method) => {
  const steady = stream({ scenario: "steady" }).read(range(0, 700));

  function survive(matrix, overrides = {}) {
    const result = complete(
      runToEnd(table(matrix), { method, recipe: "paper", clusters: 5, warmup: 300, ...overrides }),
    );
    expect(result.labels.every((label) => label >= 0 && label < result.clusters)).toBe(true);
    expect(
      result.distances.every(Number.isFinite) && result.run.engine.atoms.data.every(Number.isFinite),
    ).toBe(true);
    return result;
  }

  test.each([
    {},
    { components: 8, center: true, whiten: 1, dimension: 3, softness: 1, merge: true },
    { clusters: "auto" },
  ])("zero and duplicate samples get labels, alike for alike, with %o", (overrides) => {
    const { labels } = survive(
      stack([steady, zeros(100, 40), pickRows(steady, new Int32Array(300))]),
      overrides,
    );
    expect(new Set(labels.subarray(700, 800)).size).toBe(1);
    expect(new Set([labels[0], ...labels.subarray(800)]).size).toBe(1);
    for (const alike of [zeros(400, 40), pickRows(steady, new Int32Array(400))])
      expect(new Set(survive(alike, overrides).labels).size).toBe(1);
  });

  test("m gives way to few samples and to many clusters, and says so", () => {
    expect(survive(pickRows(steady, range(0, 30)), { atoms: 100 }).notes.join()).toMatch(
      /m is 15 in place of 100/,
    );
    expect(survive(steady, { atoms: 2 }).notes.join()).toMatch(/m is 5 in place of 2/);
    expect(survive(pickRows(steady, [0]), { clusters: "auto" }).clusters).toBe(1);
    expect(() => survive(pickRows(steady, range(0, 3)))).toThrow(/3 samples cannot form 5 clusters/);
  });

  test("clusters that stay empty are reported", () => {
    expect(survive(pickRows(steady, new Int32Array(50))).notes.join()).toMatch(
      /Only 1 of the 5 clusters got samples/,
    );
  });

  test("one cluster takes every sample", () => {
    expect(new Set(survive(steady, { clusters: 1 }).labels)).toEqual(new Set([0]));
  });

  test.each([{ lambda1: 0 }, { lambda2: 0 }, { lambda1: 0, lambda2: 0 }])(
    "%o still finds five clusters",
    (overrides) => {
      expect(new Set(survive(steady, overrides).labels).size).toBe(5);
    },
  );

  test("a λ1 that zeroes every code is reported", () => {
    expect(survive(steady, { lambda1: 1000 }).notes.join()).toMatch(/100 % of the codes were all zero/);
  });

  test("δ = 0 makes every sample distant, and a huge δ none", () => {
    const [all, none] = [0, 1e9].map((delta) => survive(steady, { delta }));
    expect([all.run.engine.detector.total, all.updates]).toEqual([700, method === "oensc" ? 0 : 7]);
    expect([none.run.engine.detector.total, none.updates]).toEqual([0, 0]);
  });
});

describe("the links cached on arrival", () => {
  const overrides = { method: "oensc", scenario: "steady", samples: 3000, order: "shuffled" };
  const afresh = ({ run }) => complete(assign(run.read(range(0, 3000)), run.engine.model()));

  test("give the final labels and distances of a second pass, without reading a sample again", () => {
    const data = stream(overrides);
    let read = 0;
    const counting = { ...data, read: (rows) => ((read += rows.length), data.read(rows)) };
    const run = complete(Run.start(counting, overrides));
    read = 0;
    while (!run.done) complete(run.advance());
    const result = complete(run.finish());
    expect(read).toBe(3000);
    expect(result).toMatchObject(afresh({ run }));
  });

  test.each([
    ["a slider moves on the way", overrides, 1000],
    ["a slider moves at the end", overrides, 3000],
    ["the dictionary is updated", { ...overrides, method: "oensc-s" }, undefined],
    ["the codes are too dense to keep", { ...overrides, atoms: 100, lambda1: 0, power: 1 }, undefined],
  ])("are not used when %s", (_, given, at) => {
    const result = play(given, { changes: at && [{ at, values: { lambda1: 0.05 } }] });
    const { engine } = result.run;
    expect(complete(engine.arrivals.cached(engine.model()))).toBeUndefined();
    expect(result).toMatchObject(afresh(result));
  });
});
