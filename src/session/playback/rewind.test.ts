import { expect, test } from "vitest";
import { generateSubspaces } from "../../data/generated.ts";
import { saveModel } from "../../engine/saved-model/saved-model.ts";
import { complete } from "../../linalg/work.ts";
import { Run, runToEnd } from "../../run/run.ts";
import { DEFAULT_SETTINGS, type Overrides } from "../../run/settings.ts";
import { Driver } from "../fixtures/drive-playback.ts";
import type { Move } from "../snapshot.ts";
import { Checkpoints, MOST_CHECKPOINTS } from "./checkpoints.ts";
import { History } from "./history.ts";

const OVERRIDES: Overrides = { samples: 1500, clusters: "auto", subspaces: 3, atoms: 30 };
const MOVES: Move[] = [
  { at: 300, values: { lambda1: 0.004 } },
  { at: 700, values: { atoms: 24 } },
  { at: 700, values: { delta: 0.5 } },
  { at: 1100, values: { lambda1: 0.002 } },
];
const dataset = generateSubspaces({ ...DEFAULT_SETTINGS, ...OVERRIDES }, 0);

/** The model of a plain run that has come to a position, with no playback and no checkpoint. */
function plainModel(position: number, moves: Move[], overrides = OVERRIDES): string {
  const run = complete(Run.start(dataset, overrides));
  for (const { at, values } of [...moves.filter((move) => move.at <= position), { at: position }] as Move[]) {
    if (at > run.position) complete(run.advance(at - run.position));
    if (values) complete(run.change(values));
  }
  return saveModel(run.engine!.model());
}

const curveOf = ({ playback }: Driver) =>
  playback.history.curves().points.map(({ position, value }) => [position, value]);

test("a rewind shows the model and the curve as they were, whatever way it goes", async () => {
  const driver = new Driver(dataset, OVERRIDES, MOVES);
  await driver.play();
  const curve = curveOf(driver);
  for (const position of [900, 1, 700, 699, 1499]) {
    await driver.seek(position);
    expect(driver.playback.result).toBeUndefined();
    expect(saveModel(driver.playback.moment.model)).toBe(plainModel(position, MOVES));
    expect(curveOf(driver)).toEqual(curve.filter(([at]) => at <= position));
    expect(driver.playback.takeStatus()).toMatchObject({ position, reached: 1500, moves: MOVES });
  }
});

test.each([
  ["with slider moves", OVERRIDES, MOVES],
  ["under auto, which chooses again", { ...OVERRIDES, recipe: "auto", warmup: 300 } as const, []],
])("going on after a rewind ends as never having gone back, %s", async (_, overrides, moves) => {
  const driver = new Driver(dataset, overrides, moves);
  const arrivals: number[] = [];
  const expected = complete(
    runToEnd(dataset, overrides, { changes: moves, onBlock: (_run, { labels }) => arrivals.push(...labels) }),
  );
  await driver.seek(1400);
  await driver.seek(250);
  // Short of the furthest point, so that it is the restored run that has got here.
  await driver.play(1399);
  expect(saveModel(driver.playback.moment.model)).toBe(plainModel(1399, moves, overrides));
  await driver.play();
  const { result, log, run } = driver.playback;
  expect(result).toMatchObject({ labels: expected.labels, distances: expected.distances });
  expect([...log.labelsFrom(0)]).toEqual(arrivals);
  expect(log.updates.filter(({ kind }) => kind !== "resized")).toHaveLength(expected.updates);
  expect(expected.updates).toBeGreaterThan(0);
  expect(run.changes).toEqual(moves);
});

test("a slider moved after a rewind starts a new course, which ends as a run with those moves", async () => {
  const driver = new Driver(dataset, OVERRIDES, MOVES);
  const { playback } = driver;
  await driver.play();
  playback.seek(500);
  // It is made where the rewind ends, not where the run stood.
  playback.change({ lambda2: 4 });
  await driver.until(() => playback.run.changes.at(-1)?.values.lambda2 === 4);
  expect(playback.log.reached).toBe(500);
  expect(playback.log.updates.filter(({ at }) => at > 500)).toEqual([]);
  await driver.play();
  const changes = [MOVES[0], { at: 500, values: { lambda2: 4 } }];
  const { labels, distances } = complete(runToEnd(dataset, OVERRIDES, { changes }));
  expect(playback.takeStatus().moves).toEqual(changes);
  expect(playback.result).toMatchObject({ labels, distances });
  await driver.seek(1200);
  expect(saveModel(playback.moment.model)).toBe(plainModel(1200, changes));
});

test("a slider moved just before a rewind keeps its place, and the sliders go back with the run", async () => {
  const driver = new Driver(dataset, OVERRIDES, MOVES.slice(0, 1));
  const { playback } = driver;
  await driver.seek(600);
  playback.takeStatus();
  playback.change({ lambda1: 0.02, lambda2: 3 });
  await driver.seek(400);
  const { moves, replayed } = playback.takeStatus();
  expect(moves.map(({ at }) => at)).toEqual([300, 600, 600]);
  expect(replayed).toStrictEqual({ lambda1: 0.004, lambda2: undefined });
});

test("the end keeps its result, a move after the final fit included", async () => {
  const moves = [{ at: 1500, values: { atoms: 12 } }];
  const driver = new Driver(dataset, OVERRIDES, moves);
  await driver.play();
  const { result } = driver.playback;
  expect(driver.playback.moment.dictionary.atoms.rows).toBe(12);
  await driver.seek(1450);
  expect(driver.playback.moment.dictionary.atoms.rows).toBe(30);
  await driver.play();
  expect(driver.playback.result).toBe(result);
  expect(driver.playback.takeStatus()).toMatchObject({ phase: "finished", moves });
});

test("checkpoints stay few and spread out, and each goes on as the run did", () => {
  const run = complete(Run.start(dataset, OVERRIDES));
  const place = { run, history: new History(run) };
  const checkpoints = new Checkpoints(10);
  while (!run.done) {
    complete(checkpoints.offer(place));
    complete(run.advance(10));
  }
  const { positions } = checkpoints;
  expect([positions.length, positions[0], positions.at(-1)]).toEqual([MOST_CHECKPOINTS.count, 0, 1490]);
  const gaps = positions.slice(1).map((at, i) => at - positions[i]);
  expect(Math.max(...gaps)).toBeLessThan((2.5 * 1500) / MOST_CHECKPOINTS.count);

  const restored = checkpoints.nearest(800, run).run;
  expect(restored.position).toBe(positions.findLast((at) => at <= 800));
  complete(restored.advance(1500));
  expect(saveModel(restored.engine!.model())).toBe(saveModel(run.engine!.model()));
});
