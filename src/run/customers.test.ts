import { expect, test } from "vitest";
import { score } from "../engine/metrics.ts";
import { complete } from "../linalg/work.ts";
import { runToEnd } from "./run.ts";
import { makeCustomers, openCustomers } from "../data/customers.ts";

test("the built-in table keeps its rows, and its segments are found with no settings and no labels", async () => {
  const dataset = await openCustomers();
  expect([dataset.fingerprint, dataset.truth]).toEqual(["1200x10-f4bf0ac9dbb5366f", undefined]);
  const segments = Int32Array.from(makeCustomers().segments);
  const { labels, clusters } = complete(runToEnd(dataset, {}));
  // The few young customers who buy in the shop may get a cluster of their own.
  expect([4, 5]).toContain(clusters);
  expect(score(segments, labels).purity).toBeGreaterThan(0.98);
  expect(score(segments, complete(runToEnd(dataset, { clusters: 4 })).labels).acc).toBeGreaterThan(0.98);
});
