import { expect, test } from "vitest";
import recorded from "./fixtures/code-graph-v2.json";
import { releasedStream } from "./fixtures/released-stream.ts";
import { OENSC } from "./index.ts";

const rows = releasedStream();
const OPTIONS = { auto: false, graph: "codes", lambda1: 1e-5, lambda2: 0.25, atoms: 20, warmup: 300 };

test("a model of the graph of codes finds its count, and predicts its labels before and after saving", () => {
  const model = new OENSC(OPTIONS).fit(rows);
  expect(new Set(model.labels).size).toBe(4);
  expect(model.predict(rows)).toEqual(model.labels);
  expect(OENSC.load(model.save()).predict(rows)).toEqual(model.labels);
});

test("one saved in format 2 still gives its labels", () => {
  expect(OENSC.load(JSON.stringify(recorded.model)).predict(rows.slice(-200)).join("")).toBe(
    recorded.predicted,
  );
});

test.each([
  ["fewer samples than neighbours", rows.slice(0, 5), { clusters: 2 }],
  [
    "fewer distinct samples than clusters",
    Array.from({ length: 60 }, (_, i) => rows[i % 2]),
    { clusters: 4 },
  ],
  ["one distinct sample and no count", Array(40).fill(rows[0]), {}],
  ["samples of zeros", [...rows.slice(0, 90), ...Array(30).fill(Array(36).fill(0))], { clusters: 2 }],
  ["only empty codes", rows.slice(0, 400), { clusters: 2, lambda1: 100 }],
  ["one cluster and one neighbour", rows.slice(0, 400), { clusters: 1, neighbours: 1 }],
  ["a refinement", rows.slice(0, 400), { clusters: 2, dimension: 2, merge: true, extraEigenvectors: 100 }],
])("with %s, every sample gets a cluster, and equal ones the same", (_, samples, options) => {
  const { labels } = new OENSC({ ...OPTIONS, ...options }).fit(samples);
  expect(labels).toHaveLength(samples.length);
  samples.forEach((sample, i) => {
    expect(labels[i]).toBeGreaterThanOrEqual(0);
    expect(labels[i]).toBeLessThan(options.clusters ?? 1);
    expect(labels[i]).toBe(labels[samples.indexOf(sample)]);
  });
});
