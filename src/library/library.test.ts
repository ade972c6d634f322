import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { generateSubspaces } from "../data/generated.ts";
import { Engine } from "../engine/oensc.ts";
import { range, toRows } from "../linalg/matrix.ts";
import * as library from "./index.ts";

const { InputError, OENSC, score, supportPoints } = library;
const data = generateSubspaces(
  {
    scenario: "steady",
    subspaces: 3,
    subspaceDimension: 2,
    ambient: 9,
    scatter: 0.05,
    angle: 80,
    samples: 900,
  },
  0,
);
const matrix = data.read(range(0, 900));
const [rows, truth] = [toRows(matrix), data.truth.of(range(0, 900))];
const options = { clusters: 3, auto: false, atoms: 30, warmup: 200, recent: 200 };

test("the public names stay", () => {
  expect(Object.keys(library).sort()).toEqual(["InputError", "OENSC", "score", "supportPoints"]);
});

test("an empty block changes nothing, before the warm-up or after it", () => {
  const model = new OENSC(options);
  const labels = [[], rows.slice(0, 300), new Float32Array(0), rows.slice(300)].flatMap((block) => [
    ...model.partialFit(block),
  ]);
  expect(labels).toEqual([...new OENSC(options).partialFit(rows)]);
});

test("predicting after every row of the warm-up fits a few times, not every time", () => {
  const start = vi.spyOn(Engine, "start");
  const model = new OENSC(options);
  model.partialFit(rows.slice(0, 60));
  for (const row of rows.slice(60, 199)) {
    model.partialFit([row]);
    model.predict([row]);
  }
  expect(start).toHaveBeenCalledTimes(3);
  start.mockRestore();
  expect(score(truth, model.predict(rows)).acc).toBeGreaterThan(0.99);
});

test("nested, typed and flat samples give the same labels, and so does fitAsync", async () => {
  const { labels } = new OENSC(options).fit(rows);
  expect(score(truth, labels).acc).toBeGreaterThan(0.99);
  expect(new OENSC(options).fit(rows.map((row) => Float64Array.from(row))).labels).toEqual(labels);
  const shares = [];
  const flat = await new OENSC({ ...options, features: 9 }).fitAsync(matrix.data, {
    onProgress: (share) => shares.push(share),
  });
  expect(flat.labels).toEqual(labels);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect([shares[0], shares.at(-1)]).toEqual([0, 1]);
});

test("a stream's labels depend neither on its blocks nor on early predictions", () => {
  const whole = new OENSC(options).partialFit(rows);
  const model = new OENSC(options);
  const pieces = Array.from(range(0, 9), (i) => {
    const labels = model.partialFit(rows.slice(100 * i, 100 * i + 100));
    expect(model.predict(rows.slice(0, 5))).toHaveLength(5);
    return [...labels];
  });
  expect(pieces[0]).toEqual(Array(100).fill(-1));
  expect(pieces.slice(1).flat()).toEqual([...whole.subarray(100)]);
});

test("an aborted fit leaves the model as it was", async () => {
  const model = new OENSC(options).fit(rows);
  const before = model.save();
  const controller = new AbortController();
  const onProgress = (share) => share > 0.5 && controller.abort();
  await expect(model.fitAsync(rows.slice(0, 400), { signal: controller.signal, onProgress })).rejects.toThrow(
    /abort/,
  );
  expect(model.save()).toBe(before);
});

const KINDS = {
  graph: { scaling: "range", components: 6, whiten: 0.25 },
  subspaces: { dimension: 2, softness: 1 },
  centres: { start: "kmeans", scaling: "standard", lift: 1 },
  gradients: { image: "3x3", resize: "3x2", deskew: true, contrast: 1, cells: 2, bins: 4 },
  patches: { image: "4x4", filters: 4, cells: 1 },
};
const samplesFor = (kind) => (kind === "patches" ? rows.map((row) => [...row, ...row.slice(2)]) : rows);

test.each(Object.keys(KINDS))("a saved model with %s predicts and codes as before", (kind) => {
  const samples = samplesFor(kind);
  const model = new OENSC({ ...options, ...KINDS[kind] }).fit(samples);
  const restored = OENSC.load(model.save());
  expect(restored.predict(samples)).toEqual(model.labels);
  expect(restored.transform(samples.slice(0, 20))).toEqual(model.transform(samples.slice(0, 20)));
  expect(restored.settings).toEqual(model.settings);
});

test.each(Object.keys(KINDS))("a model with %s saved in format 1 still gives its labels", (kind) => {
  const { model, samples, labels } = JSON.parse(
    readFileSync(new URL("fixtures/models-v1.json", import.meta.url), "utf8"),
  )[kind];
  expect([...OENSC.load(JSON.stringify(model)).predict(samples)]).toEqual(labels);
});

test.each(["oensc-b", "oensc-s"])(
  "a loaded %s model goes on with its stream, under the same cluster numbers",
  (method) => {
    const model = new OENSC({ ...options, method }).fit(rows);
    const labels = OENSC.load(model.save()).partialFit(rows);
    expect(labels.filter((label, i) => label !== model.labels[i]).length).toBeLessThan(10);
  },
);

test("support points of the largest values stay finite", () => {
  const [[point]] = supportPoints([[3e38], [-3e38], [3e38]], 1);
  expect(point / 3e38).toBeCloseTo(1, 1);
});

test.each([
  [() => new OENSC(3), /an object such as \{ clusters: 3 \}/],
  [() => new OENSC({ lamda1: 1 }), /no option "lamda1"/],
  [() => new OENSC({ lambda1: -1 }), /lambda1 must be a number from 0/],
  [() => new OENSC().predict(rows), /not fitted/],
  [() => new OENSC().fit([]), /no samples/],
  [() => new OENSC().fit(matrix.data), /features option/],
  [() => new OENSC().fit([[1, 2], [3]]), /samples\[1\] has 1 values, but 2/],
  [
    () =>
      new OENSC().fit([
        [1, 2],
        [3, NaN],
      ]),
    /Feature 1 of sample 1 is NaN/,
  ],
  [() => new OENSC(options).fit(rows).predict([[1, 2]]), /2 values, but 9/],
  [() => OENSC.load("{"), /not a whole saved model/],
  [() => OENSC.load('{"format":"oensc-model","version":3}'), /later release/],
  [() => OENSC.load(new OENSC(options).fit(rows).save().replace('"rows":30', '"rows":31')), /damaged/],
  [() => supportPoints([[1], [2]], 3), /2 samples cannot give 3/],
])("bad input %# names its cause", (attempt, message) => {
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});
