import { describe, expect, test } from "vitest";
import { FAULTS, sensorText } from "../fixtures/sensor.ts";
import { csv, open } from "../../data/fixtures/helpers.ts";
import { generateSubspaces } from "../../data/generated.ts";
import { unusualColumnsText } from "../../data/writers/outlier-text.ts";
import { range } from "../../linalg/matrix.ts";
import { complete } from "../../linalg/work.ts";
import { runToEnd } from "../../run/run.ts";
import { DEFAULT_SETTINGS, type Overrides } from "../../run/settings.ts";
import type { Dataset } from "../../data/dataset.ts";
import { csvSource, Page } from "../fixtures/drive-host.ts";
import { Driver } from "../fixtures/drive-playback.ts";
import type { Move } from "../snapshot.ts";
import { MOST_OUTLIERS } from "./outlier-rows.ts";
import { MOST_EVENTS, StreamService, type StreamQuery } from "./service.ts";

const generated = (overrides: Overrides) => generateSubspaces({ ...DEFAULT_SETTINGS, ...overrides }, 0);
const cells = (text: string) => text.split("\n").map((line) => line.split(","));
const total = (values: ArrayLike<number> = []) => Array.from(values).reduce((a, b) => a + b, 0);

async function summaryOf(service: StreamService, query: Partial<StreamQuery> = {}) {
  for (;;) {
    const summary = await service.summary({ falseAlarms: 0.01, order: "highest", merges: {}, ...query });
    if (summary.unscored === 0) return summary;
  }
}

/** What the command line would flag on arrival, by stream position. */
function flaggedOnArrival(dataset: Dataset, overrides: Overrides, changes: Move[] = []) {
  const flagged: { position: number; row: number; score: number; cluster: number; columns: string }[] = [];
  complete(
    runToEnd(dataset, overrides, {
      changes,
      outliers: "arrival",
      onBlock(run, { rows, labels, outliers }) {
        for (const [i, columns] of outliers!.flagged) {
          const [position, score] = [run.position - rows.length + i, outliers!.scores[i]];
          flagged.push({
            position,
            row: rows[i],
            score,
            cluster: labels[i],
            columns: unusualColumnsText(columns, dataset),
          });
        }
      },
    }),
  );
  return flagged;
}

describe("on subspaces that arrive", () => {
  const overrides: Overrides = { samples: 2400, subspaces: 3, clusters: "auto", atoms: 36 };
  const dataset = generated(overrides);

  test("the outliers are those of the run itself, at any rate, however late one looks and after a new course", async () => {
    const driver = new Driver(dataset, overrides);
    const service = new StreamService(driver.playback);
    await driver.seek(777);
    await summaryOf(service);
    await driver.play();
    await driver.seek(600);
    for (const falseAlarms of [0.01, 0.002]) {
      const expected = flaggedOnArrival(dataset, { ...overrides, falseAlarms });
      const { outliers, outlierCount, timeline } = await summaryOf(service, { falseAlarms });
      expect([outlierCount, total(timeline.outliers)]).toEqual([expected.length, expected.length]);
      expect(outliers).toMatchObject(expected.toSorted((a, b) => b.score - a.score).slice(0, MOST_OUTLIERS));
    }

    driver.playback.change({ atoms: 9 });
    await driver.until(() => driver.playback.run.changes.length > 0);
    await driver.play();
    const expected = flaggedOnArrival(dataset, overrides, [{ at: 600, values: { atoms: 9 } }]);
    const { outliers, events } = await summaryOf(service, { order: "latest" });
    expect(outliers).toMatchObject(expected.toReversed().slice(0, MOST_OUTLIERS));
    expect(events).toContainEqual({ at: 600, kind: "resized" });
  });

  test("the new cluster appears soon after its subspace, by an update that brings atoms nearer", async () => {
    const driver = new Driver(dataset, overrides);
    const service = new StreamService(driver.playback);
    await driver.play();
    const { events, timeline } = await summaryOf(service);
    const arrives = dataset.truth!.of(range(0, dataset.samples)).indexOf(2);
    const appeared = events.filter(({ cluster }) => cluster !== undefined);
    expect(appeared).toMatchObject([{ kind: "appeared", cluster: 2 }]);
    expect(appeared[0].at - arrives).toBeGreaterThan(0);
    expect(appeared[0].at - arrives).toBeLessThan(400);
    expect(total(timeline.counts.map(total))).toBe(2400);

    const { at } = events.find((event) => event.kind === "update" && event.at > arrives)!;
    const { before, after, newFeatures } = (await service.comparison(at))!;
    expect(newFeatures).toBe(false);
    expect(after.latestDistance).toBeLessThan(0.9 * before.latestDistance);
    expect(driver.playback.result).toBeDefined();
    // The event names the very sample.
    await driver.seek(at - 1);
    const updates = driver.playback.takeStatus().updates;
    await driver.seek(at);
    expect(driver.playback.takeStatus().updates).toBe(updates + 1);

    const merged = await summaryOf(service, { merges: { 2: 0 } });
    expect(merged.timeline.counts.map(total)).toEqual([
      total(timeline.counts[0]) + total(timeline.counts[2]),
      total(timeline.counts[1]),
    ]);
    expect(merged.events.filter(({ cluster }) => cluster === 2)).toEqual([]);
  });
});

test("a comparison tells when an update brought new features too", async () => {
  const overrides: Overrides = {
    samples: 1500,
    scenario: "switching",
    subspaces: 2,
    components: 12,
    recent: 300,
    warmup: 300,
  };
  const driver = new Driver(generated(overrides), overrides);
  await driver.play();
  const { at } = driver.playback.log.updates.find((update) => update.at > 750)!;
  expect(await new StreamService(driver.playback).comparison(at)).toMatchObject({ newFeatures: true });
});

test("a stream of many updates lists the latest, and marks them all along", async () => {
  const overrides: Overrides = {
    samples: 900,
    ambient: 8,
    subspaces: 2,
    atoms: 6,
    period: 2,
    delta: 0,
    method: "oensc-s",
  };
  const driver = new Driver(generated(overrides), overrides);
  await driver.play();
  const { events, eventCount, timeline } = await summaryOf(new StreamService(driver.playback));
  expect([eventCount, events.length, events.at(-1)!.at]).toEqual([450, MOST_EVENTS, 900]);
  expect([timeline.updates.length, timeline.updates[0]]).toEqual([timeline.edges.length - 1, 2]);
});

describe("a time column", () => {
  const plain: Overrides = { recipe: "paper", clusters: 3, atoms: 12 };
  async function summaryOfFile(rows: string[][], overrides: Overrides = { order: "file" }) {
    const driver = new Driver(await open(csv(rows)), { ...plain, ...overrides });
    await driver.play();
    return summaryOf(new StreamService(driver.playback));
  }

  test("becomes the axis, and the faults are listed with their times and their column", async () => {
    const { timeline, outliers } = await summaryOfFile(cells(sensorText()));
    const minute = (i: number) => Date.UTC(2026, 2, 1, 0, i);
    expect(timeline.times).toMatchObject({ name: "time", calendar: true });
    expect([timeline.times!.edges[10], timeline.times!.edges.at(-1)]).toEqual([
      minute(timeline.edges[10]),
      minute(2399),
    ]);
    for (const row of FAULTS) {
      const found = outliers.find((outlier) => outlier.row === row - 1);
      expect(found).toMatchObject({
        time: minute(row - 1),
        columns: expect.stringMatching(/^pressure: 3\d/),
      });
    }
  });

  test("is no axis if it runs backwards, or the rows are shuffled", async () => {
    const [header, ...rows] = cells(sensorText(300));
    for (const { timeline, timeColumn } of [
      await summaryOfFile([header, ...rows.toReversed()]),
      await summaryOfFile([header, ...rows], { order: "shuffled" }),
    ])
      expect([timeline.times, timeColumn?.name]).toEqual([undefined, "time"]);
  });

  test("has the page keep the file's order, unless the user or a first-release link says otherwise", async () => {
    const rows = cells(sensorText(200));
    const orderOf = async (table: string[][], overrides: Overrides = {}) =>
      (
        await new Page().start({
          source: csvSource(table),
          overrides: { ...plain, ...overrides },
          goal: "pause",
        })
      ).settings.order;
    expect(await orderOf(rows)).toBe("file");
    expect(await orderOf(rows.map((row) => row.slice(1)))).toBe("shuffled");
    expect(await orderOf(rows, { order: "shuffled" })).toBe("shuffled");
    expect(await orderOf(rows, { presets: 1 })).toBe("shuffled");
  });
});

describe("a live source that lets go of its rows", () => {
  const overrides: Overrides = {
    recipe: "paper",
    order: "file",
    clusters: 3,
    atoms: 12,
    warmup: 300,
    recent: 200,
  };

  /** Keeps 800 rows behind the run, and refuses to give any other. */
  function forgetful(whole: Dataset): Dataset {
    const live = {
      oldest: 0,
      capacity: 800,
      skipped: 50,
      reception: { state: "connected" },
      need: (from: number, reached: number) =>
        (live.oldest = Math.max(live.oldest, Math.min(from, reached - 800))),
      listen() {},
    };
    const kept = (rows: Int32Array) => {
      if (rows.some((row) => row < live.oldest)) throw new Error("That row is gone.");
      return rows;
    };
    const { name, samples, features, featureNames, times } = whole;
    return {
      name,
      samples,
      features,
      featureNames,
      live,
      fingerprint: "",
      notes: [],
      read: (rows) => whole.read(kept(rows)),
      times: { ...times!, of: (rows) => times!.of(kept(rows)) },
    };
  }

  test("keeps its scores, times and highest outliers, and rewinds within the rows kept", async () => {
    const whole = await open(csv(cells(sensorText())));
    const driver = new Driver(forgetful(whole), overrides);
    const { playback } = driver;
    const service = new StreamService(playback);
    await driver.play(2400);
    const { timeline, outliers, outlierCount } = await summaryOf(service);
    const expected = flaggedOnArrival(whole, overrides).map((one) => ({ ...one, row: one.row + 50 }));
    expect(playback.live!.oldest).toBe(1600);
    expect(outlierCount).toBe(expected.length);
    expect(outliers).toMatchObject(expected.toSorted((a, b) => b.score - a.score).slice(0, MOST_OUTLIERS));
    expect(outliers.map(({ position }) => position)).toContain(FAULTS[0] - 1);
    expect(timeline.times!.edges[0]).toBe(Date.UTC(2026, 2, 1));

    const { earliest } = playback;
    expect(earliest).toBeGreaterThanOrEqual(2000);
    expect(earliest).toBeLessThan(2200);
    expect(await service.comparison(1900)).toBeUndefined();
    playback.seek(5);
    await driver.until(() => playback.moment.position === earliest);
    playback.change({ atoms: 8 });
    await driver.until(() => playback.run.changes.length > 0);
    await driver.play(2400);
    expect((await summaryOf(service)).outliers).toHaveLength(MOST_OUTLIERS);
  });

  test("is scored from its oldest row for one who looks late", async () => {
    const driver = new Driver(forgetful(await open(csv(cells(sensorText())))), overrides);
    await driver.play(2400);
    const { timeline, outliers, scored } = await summaryOf(new StreamService(driver.playback));
    expect([timeline.edges[0], scored, outliers[0].position]).toEqual([1600, 800, FAULTS[2] - 1]);
  });
});

test("a handful of samples has scores but no threshold", async () => {
  const overrides: Overrides = { samples: 4, subspaces: 2, clusters: 2 };
  const driver = new Driver(generated(overrides), overrides);
  await driver.play();
  const { timeline, outlierCount } = await summaryOf(new StreamService(driver.playback));
  expect(timeline.peak.filter(Number.isFinite)).toHaveLength(4);
  expect([timeline.threshold[0], outlierCount]).toEqual([Infinity, 0]);
});
