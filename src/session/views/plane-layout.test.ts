import { expect, test } from "vitest";
import { Page } from "../fixtures/drive-host.ts";
import { predecessors } from "./plane-layout.ts";

/** The share of points that lie nearer to their own class's centre than to any other's. */
function apartness(xy: Float32Array, truth: Int32Array): number {
  const centres = [...new Set(truth)].map((name) => {
    const members = [...truth.keys()].filter((i) => truth[i] === name);
    const [x, y] = [0, 1].map(
      (axis) => members.reduce((sum, i) => sum + xy[2 * i + axis], 0) / members.length,
    );
    return { name, x, y };
  });
  const distance = (i: number, { x, y }: { x: number; y: number }) =>
    Math.hypot(xy[2 * i] - x, xy[2 * i + 1] - y);
  const right = truth.filter(
    (name, i) => centres.toSorted((a, b) => distance(i, a) - distance(i, b))[0].name === name,
  );
  return right.length / truth.length;
}

test("the default projection shows subspaces apart, with their atoms among them, where PCA does not", async () => {
  const page = new Page();
  await page.start({ overrides: { scenario: "steady" }, goal: 400 });
  await page.settled("paused");
  let refreshes = 0;
  const { plane, scene } = await page.until(() => ++refreshes === 6);
  const everything = Float32Array.of(...plane.samples, ...plane.atoms);
  expect(apartness(everything, Int32Array.of(...scene.truth!, ...scene.atomTruth!))).toBeGreaterThan(0.97);
  expect(Math.max(...everything.map(Math.abs))).toBeLessThan(1);

  page.host.setView({ projection: "pca", gallery: false });
  const pca = await page.until((_, figureData) => figureData.plane?.projection === "pca");
  expect(apartness(pca.plane.samples, scene.truth!)).toBeLessThan(0.6);
});

test.each([40, 400])("each of %i atoms succeeds the one that it came from", (count) => {
  const before = Float32Array.from({ length: 2 * count }, (_, i) =>
    i % 2 ? (i >> 1) % 20 : Math.floor(i / 40),
  );
  const origin = (i: number) => (7 * i + 3) % count;
  const after = before.map((_, i) => before[2 * origin(i >> 1) + (i % 2)] + 0.1);
  expect([...predecessors(before, after)]).toEqual(Array.from({ length: count }, (_, i) => origin(i)));
});

test("atoms beyond the old number have no predecessor", () => {
  expect([...predecessors(Float32Array.of(5, 5), Float32Array.of(0, 0, 5, 4, 9, 9))]).toEqual([-1, 0, -1]);
});
