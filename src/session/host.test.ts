import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { generateSubspaces } from "../data/generated.ts";
import { complete, nextTask } from "../linalg/work.ts";
import { runToEnd } from "../run/run.ts";
import { DEFAULT_SETTINGS, type Overrides } from "../run/settings.ts";
import { csvSource, Page } from "./fixtures/drive-host.ts";
import type { Move } from "./snapshot.ts";

const OVERRIDES: Overrides = { samples: 1500, clusters: "auto" };

function unwatched(changes: Move[]) {
  const dataset = generateSubspaces({ ...DEFAULT_SETTINGS, ...OVERRIDES }, 0);
  return complete(runToEnd(dataset, OVERRIDES, { changes }));
}

async function exportedLabels(page: Page): Promise<number[][]> {
  const lines = (await (await page.host.file("labels", "")).text()).trim().split("\n");
  return lines.slice(1).map((line) => line.split(",").slice(1, 3).map(Number));
}

test("a run that is paused, stepped, inspected and steered ends as the same run unwatched", async () => {
  const page = new Page();
  await page.start({ overrides: OVERRIDES, goal: 400 });
  await page.settled("paused");
  page.host.select({ kind: "atom", index: 3 });
  page.host.change({ lambda1: 0.004, atoms: 45 });
  page.host.setView({ projection: "pca", gallery: true });
  page.host.aim("step");
  await page.until(({ position }) => position === 401);
  page.host.setSpeed(3000);
  page.host.aim("play");
  await page.until(({ position }) => position > 700);
  page.host.change({ delta: 0.5 });
  const { moves, updates } = await page.settled("finished");

  expect(moves.map(({ values }) => values)).toEqual([{ lambda1: 0.004 }, { atoms: 45 }, { delta: 0.5 }]);
  const expected = unwatched(moves);
  expect(updates).toBe(expected.updates);
  expect(await exportedLabels(page)).toEqual(
    Array.from(expected.labels, (label, i) => [label, Number(expected.distances![i].toPrecision(6))]),
  );
});

test("a link's moves are made at their positions, and the curve does not depend on the speed", async () => {
  const moves = [{ at: 333, values: { lambda2: 4 } }];
  const curves = [];
  for (const speed of ["max", 2500] as const) {
    const page = new Page();
    await page.start({ overrides: OVERRIDES, moves, speed });
    const end = await page.settled("finished");
    expect(end.curves.moves.map(({ position }) => position)).toEqual([333]);
    expect(end.scene.lambda2).toBe(4);
    curves.push(end.curves.points.map(({ position, value }) => [position, value]));
  }
  expect(curves[0].length).toBeGreaterThan(200);
  expect(curves[1]).toEqual(curves[0]);
});

test("a dragged slider shows in the figures, and only its release reaches the run", async () => {
  const page = new Page();
  await page.start({ overrides: OVERRIDES, goal: 300 });
  await page.settled("paused");
  page.host.preview({ lambda1: 0.05 });
  page.host.aim(600);
  await page.until(({ position }, { scene }) => position === 600 && scene?.lambda1 === 0.05);
  page.host.change({ lambda1: 0.004 });
  page.host.preview({});
  page.host.aim("play");
  const { moves, scene } = await page.settled("finished");
  expect(moves).toEqual([{ at: 600, values: { lambda1: 0.004 } }]);
  expect(scene.lambda1).toBe(0.004);
  expect((await exportedLabels(page)).map(([label]) => label)).toEqual([...unwatched(moves).labels]);
});

test("the user's own move drops those that a link still had in store", async () => {
  const page = new Page();
  await page.start({ moves: [{ at: 900, values: { lambda2: 4 } }], goal: 300 });
  await page.settled("paused");
  page.host.change({ lambda1: 0.01 });
  page.host.aim("play");
  expect((await page.settled("finished")).moves).toEqual([{ at: 300, values: { lambda1: 0.01 } }]);
});

test("λ1 and δ act on the figures while the stream is paused", async () => {
  const page = new Page();
  await page.start({ goal: 300 });
  const before = await page.settled("paused");
  page.host.change({ lambda1: 0.03, delta: 0.2 });
  const after = await page.until((_, { scene }) => scene?.lambda1 === 0.03);
  expect(after.position).toBe(300);
  expect(after.scene.nonZeros).toBeLessThan(before.scene.nonZeros / 2);
  expect(after.scene.delta).toBe(0.2);
});

test("a slider is answered in the middle of a refresh, on the samples that the page has", async () => {
  const page = new Page();
  await page.start({ overrides: { samples: 3000, ambient: 800, atoms: 300 }, goal: 300 });
  await page.settled("paused");
  page.host.aim(900);
  for (const lambda1 of [0.002, 0.004, 0.008, 0.016]) {
    const coming = page.host.next();
    await nextTask();
    page.host.change({ lambda1 });
    Object.assign(page.figureData, (await coming).figureData);
    const { scene, plane } = await page.until((_, figureData) => figureData.scene.lambda1 === lambda1);
    expect(plane.samples.length).toBe(2 * scene.positions.length);
  }
  // No refresh that began before a move may bring the old value back.
  await page.until(({ position }, { scene }) => {
    expect(scene.lambda1).toBe(0.016);
    return position === 900 && scene.positions.at(-1) === 899;
  });
});

test("a slider is answered when the dictionary is too large to code against without pauses", async () => {
  const page = new Page();
  await page.start({ overrides: { samples: 2000, ambient: 500, atoms: 600 }, goal: 300 });
  await page.settled("paused");
  page.host.change({ lambda1: 0.03 });
  const { scene, position } = await page.until((_, figureData) => figureData.scene.lambda1 === 0.03);
  expect([position, scene.codes.cols]).toEqual([300, 600]);
});

test("a move after the end fits the final model again, and its link gives the same labels", async () => {
  const page = new Page();
  await page.start({ overrides: OVERRIDES });
  await page.settled("finished");
  const first = await exportedLabels(page);
  page.host.change({ atoms: 12 });
  const { moves } = await page.until(({ phase, moves: made }) => phase === "finished" && made.length === 1);
  const replay = new Page();
  await replay.start({ overrides: OVERRIDES, moves });
  await replay.settled("finished");
  expect(await exportedLabels(page)).not.toEqual(first);
  expect(await exportedLabels(replay)).toEqual(await exportedLabels(page));
});

test("next update stops on the very sample that brings it, with a new dictionary on show", async () => {
  const page = new Page();
  await page.start({ overrides: OVERRIDES, goal: 200 });
  const before = await page.settled("paused");
  page.host.aim("update");
  await page.until(({ updates }) => updates > before.updates);
  const after = await page.until(
    ({ phase }, { plane }) => phase === "paused" && plane!.dictionary > before.plane.dictionary,
  );
  expect(after.updates).toBe(before.updates + 1);
  expect(after.position - after.curves.updates.at(-1)!.position).toBeLessThanOrEqual(1);
  expect(new Set(after.plane.predecessors).size).toBe(60);
});

test("a selected sample stays on display after the window has passed it", async () => {
  const page = new Page();
  await page.start({ goal: 200 });
  await page.settled("paused");
  page.host.select({ kind: "sample", index: 7 });
  page.host.aim(1400);
  await page.until(({ position }) => position === 1400);
  const { scene, detail } = await page.until((_, figureData) => figureData.scene!.positions.at(-1) === 1399);
  expect(scene.positions[0]).toBe(7);
  expect(scene.positions[1]).toBeGreaterThan(300);
  expect(detail.tiles[0]).toMatchObject({ kind: "sample", index: 7, name: "Row 8" });
});

describe("the current run stays when the next", () => {
  async function pausedPage() {
    const page = new Page();
    await page.start({ goal: 250 });
    await page.settled("paused");
    return page;
  }
  async function expectStillThere(page: Page) {
    page.host.aim("step");
    expect((await page.until(({ position }) => position > 250)).position).toBe(251);
  }

  test("has impossible settings", async () => {
    const page = await pausedPage();
    await expect(page.start({ overrides: { samples: 3, clusters: 9 } })).rejects.toThrow(/3 samples/);
    await expectStillThere(page);
  });

  test("cannot load its data", async () => {
    const page = await pausedPage();
    await expect(page.start({ source: { kind: "builtin", id: "mnist" } })).rejects.toThrow(
      /could not be loaded/,
    );
    await expectStillThere(page);
  });

  test("is cancelled", async () => {
    const page = await pausedPage();
    const starting = page.start();
    page.host.cancel();
    await expect(starting).rejects.toMatchObject({ name: "AbortError" });
    await expectStillThere(page);
  });

  test("was saved on other data", async () => {
    const page = await pausedPage();
    await expect(page.start({ expected: { name: "a.csv", fingerprint: "other" } })).rejects.toThrow(
      /Open a\.csv/,
    );
    await expectStillThere(page);
  });
});

test("what is chosen while a run is starting holds for it", async () => {
  const page = new Page();
  const starting = page.start({ goal: 200 });
  page.host.setView({ projection: "pca", gallery: false });
  await starting;
  expect((await page.settled("paused")).plane.projection).toBe("pca");
});

test("the stream runs on while nobody asks for snapshots, and its records stay bounded", async () => {
  const page = new Page();
  const overrides: Overrides = {
    samples: 1200,
    ambient: 8,
    subspaces: 2,
    atoms: 6,
    period: 2,
    delta: 0,
    method: "oensc-s",
  };
  await page.start({ overrides });
  await expect
    .poll(() => page.host.file("labels", "").then(Boolean, () => false), { timeout: 100_000 })
    .toBe(true);
  const { updates, curves } = await page.settled("finished");
  expect(updates).toBe(600);
  expect(curves.updates.length).toBeLessThanOrEqual(150);
  expect(curves.updates.at(-1)!.position).toBeGreaterThan(1150);
});

test("without true labels the curve is label-free, and tells clean subspaces from noise", async () => {
  const quality = async (scatter: number) => {
    const { data, cols } = generateSubspaces({ ...DEFAULT_SETTINGS, scenario: "steady", scatter }, 1).read(
      Int32Array.from({ length: 400 }, (_, i) => i),
    );
    const rows = Array.from({ length: 400 }, (_, i) => [...data.subarray(i * cols, (i + 1) * cols)]);
    const page = new Page();
    const about = await page.start({ source: csvSource(rows), overrides: { recipe: "paper", clusters: 5 } });
    expect(about.classes).toBeUndefined();
    return (await page.settled("finished")).curves.points.at(-1)!.value;
  };
  expect(await quality(0.05)).toBeGreaterThan((await quality(2)) + 0.25);
});

test("the exported codes rebuild the samples from the exported dictionary", async () => {
  const overrides: Overrides = { samples: 300, scenario: "steady", scatter: 0, lambda1: 0, lambda2: 0.001 };
  const page = new Page();
  await page.start({ overrides });
  await page.settled("finished");
  const files = unzipSync(new Uint8Array(await (await page.host.file("codes", "")).arrayBuffer()));
  const [codes, atoms] = ["codes", "dictionary"].map((name) => {
    const bytes = files[`${name}.npy`];
    return new Float32Array(bytes.slice(10 + bytes[8] + 256 * bytes[9]).buffer);
  });
  const [m, p, sample] = [60, 40, 299];
  expect(codes.length).toBe(300 * m);
  const original = generateSubspaces({ ...DEFAULT_SETTINGS, ...overrides }, 0).read(
    Int32Array.of(sample),
  ).data;
  original.forEach((value, k) => {
    const rebuilt = codes.subarray(sample * m).reduce((sum, weight, j) => sum + weight * atoms[j * p + k], 0);
    expect(rebuilt).toBeCloseTo(value, 2);
  });
});
