import { expect, test } from "vitest";
import { generateSubspaces } from "../../data/generated.ts";
import { runJob } from "../../engine/parallel/jobs.ts";
import { complete, drive } from "../../linalg/work.ts";
import { Run } from "../run.ts";
import { DEFAULT_SETTINGS } from "../settings.ts";
import { restoreRun, takeCheckpoint } from "./checkpoint.ts";
import { copyGraph, restoreGraph } from "./object-graph.ts";
import { readState, storeState } from "./stored-state.ts";

const shape = { ...DEFAULT_SETTINGS, subspaces: 3, ambient: 12, scatter: 0.4, samples: 1800 };
const generate = (scenario, more) => ({
  ...generateSubspaces({ ...shape, scenario, ...more }, 4),
  id: undefined,
});
const small = { order: "file", warmup: 300, recent: 300, reservoir: 600, period: 40 };
const given = { ...small, recipe: "paper" };

/** All that can be seen of a run from here to its end. */
function* rest(run) {
  const blocks = [];
  while (!run.done) {
    if (run.position === 1200) yield* run.change({ lambda1: 1e-3, atoms: 40 });
    const arrivals = yield* run.advance(300);
    blocks.push({ ...arrivals, distances: run.engine.lastDistances, scores: run.arrivalScores() });
  }
  const { seconds: _, ...result } = yield* run.finish();
  return { blocks, result, model: run.engine.model(), stats: run.engine.stats, settings: run.settings };
}

test.each([
  ["switching", { ...given, components: 8, center: true, dimension: 3, forget: 500 }],
  ["switching", { ...given, method: "oensc-s", graph: "codes", scaling: "standard", lift: 1 }],
  ["steady", { ...given, method: "oensc" }],
  ["arriving", { ...given, clusters: "auto", start: "kmeans", counts: "none", reduce: 8 }],
  ["arriving", { ...small, recipe: "auto" }],
])("a %s stream with %j goes on bit for bit from memory and from text", (scenario, overrides) => {
  const run = complete(Run.start(generate(scenario), overrides, { outliers: "arrival" }));
  complete(run.advance(900));
  const checkpoint = complete(takeCheckpoint(run));
  const text = JSON.stringify(storeState(checkpoint.graph));
  const unbroken = complete(rest(run));
  expect(complete(rest(restoreRun(checkpoint, run)))).toEqual(unbroken);
  expect(complete(rest(restoreRun({ graph: readState(JSON.parse(text)) }, run)))).toEqual(unbroken);
  // Neither the run nor its copy has changed the checkpoint.
  expect(JSON.stringify(storeState(checkpoint.graph))).toBe(text);
});

test("a run with a second thread is taken between its jobs, and goes on with that thread", async () => {
  let jobs = 0;
  const helper = async (name, args) => (jobs++, structuredClone(runJob(name, structuredClone(args))));
  const run = await drive(Run.start(generate("switching"), { ...given, dimension: 3 }, { helper }));
  await drive(run.advance(600));
  const restored = restoreRun(await drive(takeCheckpoint(run)), run);
  const unbroken = await drive(rest(run));
  const before = jobs;
  expect(await drive(rest(restored))).toEqual(unbroken);
  expect(jobs).toBeGreaterThan(before);
});

test("a checkpoint shares what has not changed with the one before", () => {
  const run = complete(
    Run.start(generate("steady", { ambient: 512, samples: 4000 }), { ...given, reservoir: 4000 }),
  );
  complete(run.advance(3000));
  const first = complete(takeCheckpoint(run));
  complete(run.advance(50));
  const pagesOf = ({ graph }) => Object.values(graph.pages).flat();
  const [old, pages] = [new Set(pagesOf(first)), pagesOf(complete(takeCheckpoint(run, first)))];
  expect(pages.filter((page) => !old.has(page)).length).toBeLessThan(0.1 * pages.length);
});

test("state that cannot be copied is refused by its path, not left out", () => {
  class Unlisted {
    count = 0;
  }
  expect(() => copyGraph({ engine: { part: new Unlisted() } }, {})).toThrow(/Unlisted, at ".engine.part"/);
  expect(() => copyGraph({ rules: [() => 1] }, {})).toThrow(/function, at ".rules.0"/);
});

test("odd numbers, maps and shared parts survive the text", () => {
  const shared = { bytes: Uint8Array.of(1, 0, 0), zeros: new Float64Array(3) };
  const state = {
    odd: [NaN, -0, 0, -Infinity, undefined, 0.1],
    map: new Map([["a", new Set([shared])]]),
    shared,
  };
  const back = restoreGraph(readState(JSON.parse(JSON.stringify(storeState(copyGraph(state, {}))))), {});
  expect(back).toStrictEqual(state);
  expect(back.map.get("a").has(back.shared)).toBe(true);
});
