import { expect, test, vi } from "vitest";
import { mean } from "../linalg/elementwise.ts";
import { Random } from "../linalg/random.ts";
import { OENSC } from "./index.ts";

const noise = new Random(1).normals(1200);
const table = (cell: (row: number) => number) =>
  Array.from({ length: 400 }, (_, i) => [0, 1, 2].map((j) => cell(i) + noise[3 * i + j]));
const pairs = table((row) => 2 * (row & 2) + 20 * (row & 1));

test("offers both counts of two distant pairs of blobs, and none for one Gaussian", () => {
  const model = new OENSC({ clusters: "auto" }).fit(pairs);
  const offered = model.clusterCounts.map(({ clusters }) => clusters);
  expect([offered, offered[0]]).toEqual([expect.arrayContaining([2, 4]), model.clusters]);
  model.fit(table(() => 0));
  expect([model.clusters, model.notes.join()]).toEqual([1, expect.stringContaining("no clusters")]);
});

test("is less sure between two clusters than inside one, also after saving", () => {
  const model = new OENSC({ clusters: 2 }).fit(table((row) => 2 * (row & 1)));
  const near = (centre: number) => table(() => 5 * centre).map((row) => row.map((value) => value / 5));
  const [left, between, right] = [-0.5, 1, 2.5].map((centre) => mean(model.predictConfidence(near(centre))));
  expect(between + 0.3).toBeLessThan(Math.min(left, right));
  expect(mean(OENSC.load(model.save()).predictConfidence(near(1)))).toBe(between);
  expect(model.confidence).toHaveLength(400);
});

test("can be cancelled while it chooses", async () => {
  const controller = new AbortController();
  const onProgress = vi.fn((share: number) => share > 0 && controller.abort());
  const fitting = new OENSC({ clusters: "auto" }).fitAsync(pairs, { signal: controller.signal, onProgress });
  await expect(fitting).rejects.toThrow(/abort/);
  // Choosing is the first 40 %.
  expect(onProgress.mock.lastCall![0]).toBeLessThan(0.4);
});
