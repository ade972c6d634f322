import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadModel } from "../../engine/saved-model/saved-model.ts";
import { complete } from "../../linalg/work.ts";
import { Page } from "../fixtures/drive-host.ts";
import { readLink } from "./link.ts";
import { missedValues } from "./resolved.ts";
import { readSavedRun, sameCurve } from "./saved-run.ts";

const STORED = readFileSync(new URL("../fixtures/run-v1.oensc.json", import.meta.url), "utf8");

async function replay(text: string) {
  const saved = readSavedRun(text);
  const page = new Page();
  await page.start({ ...readLink(saved.link), speed: "max", goal: saved.position, expected: saved.data });
  return { saved, page, end: await page.settled("paused") };
}

test("a run saved in version 1 opens: it finds its data, replays its moves, and its model loads", async () => {
  const { saved, end } = await replay(STORED);
  expect(end.position).toBe(120);
  expect(end.scene.lambda1).toBe(0.01);
  expect(saved.points.at(-1)!.position).toBe(120);
  expect(sameCurve(saved.points, end.curves.points)).toBe(true);
  expect(complete(loadModel(JSON.stringify(JSON.parse(STORED).model))).coder.atoms).toMatchObject({
    rows: 8,
    cols: 6,
  });
});

test("a run saved in version 2 opens with its settings, its names and its model", async () => {
  const text = readFileSync(new URL("../fixtures/run-v2.oensc.json", import.meta.url), "utf8");
  const saved = readSavedRun(text);
  const link = readLink(saved.link);
  const page = new Page();
  const { settings } = await page.start({ ...link, speed: "max", expected: saved.data });
  expect({ ...settings, ...missedValues(link.resolved, settings, link.overrides), lambda2: 1 }).toMatchObject(
    JSON.parse(text).settings,
  );
  expect(sameCurve(saved.points, (await page.settled("finished")).curves.points)).toBe(true);
  expect(link.naming).toEqual({ names: { 1: "Both planes" }, merges: { 2: 1 } });
  expect(complete(loadModel(JSON.stringify(JSON.parse(text).model))).classifier.rule.kind).toBe("prototypes");
});

test("a version 1 run finds its file, although a time and a copy of the labels are no longer features", async () => {
  const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8");
  const saved = readSavedRun(fixture("run-v1-own-file.oensc.json"));
  const start = (page, text, expected?) =>
    page.start({
      ...readLink(saved.link),
      source: { kind: "files", files: [new File([text], "readings.csv")] },
      speed: "max",
      expected,
    });
  const [page, text] = [new Page(), fixture("readings.csv")];
  const today = await start(page, text);
  const then = await start(page, text, saved.data);
  expect([today.features, then.features]).toEqual([3, 5]);
  expect(then.notes.at(-1)).toMatch(/read as it was when this run was saved/);
  expect(sameCurve(saved.points, (await page.settled("finished")).curves.points)).toBe(true);
  await expect(start(page, text.replace(/\n0\.5,/, "\n0.25,"), saved.data)).rejects.toThrow(/other data/);
});

test("a run saved now replays to the same curve, and a changed curve is noticed", async () => {
  const { page, saved: stored } = await replay(STORED);
  const { saved, end } = await replay(await (await page.host.file("run", stored.link)).text());
  expect(sameCurve(saved.points, end.curves.points)).toBe(true);
  saved.points[5].value -= 0.01;
  expect(sameCurve(saved.points, end.curves.points)).toBe(false);
});

test.each([
  ["cut short", STORED.slice(0, 500), /cut short/],
  ["other JSON", "[1, 2]", /not a saved run/],
  ["null", "null", /not a saved run/],
  ["from the future", JSON.stringify({ ...JSON.parse(STORED), version: 3 }), /newer version/],
  [
    "without its curve",
    JSON.stringify({ ...JSON.parse(STORED), curves: { points: [null] } }),
    /missing or damaged/,
  ],
])("a file that is %s is refused with its cause", (_, text, cause) => {
  expect(() => readSavedRun(text)).toThrow(cause);
});
