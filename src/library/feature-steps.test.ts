import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { labelStream } from "../cli/stdin.ts";
import { csv, open } from "../data/fixtures/helpers.ts";
import { Random } from "../linalg/random.ts";
import { complete } from "../linalg/work.ts";
import { cellCounts } from "../run/fixtures/made-up.ts";
import { runToEnd } from "../run/run.ts";
import { InputError, OENSC, score } from "./index.ts";

const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const truth = many(240, (i) => i % 3);
const random = new Random(0);
const shifted = truth.map((group) => many(4, (j) => 1e9 + (j === group ? 8 : 0) + random.normal()));
const counts = cellCounts(240, 400, 3, 200);
const table = truth.map((group) => [
  Math.exp(2 * group + random.normal() / 3),
  6 * group + random.normal(),
  ...(random.below(2) ? [0, 1] : [1, 0]),
  Number(group === 1),
]);
const pictures = truth.map((group) =>
  many(144, (at) =>
    random.below(8) ? 100 + 60 * Math.sin((at % 12) / 2 + 2 * group) : 255 * random.below(2),
  ),
);

function compressed(rows: number[][]) {
  const indptr = [0];
  for (const row of rows) indptr.push(indptr.at(-1) + row.filter(Boolean).length);
  const indices = rows.flatMap((row) => [...row.keys()].filter((col) => row[col]));
  return { features: rows[0].length, indptr, indices, data: rows.flat().filter(Boolean) };
}

test.each([
  ["offsets", shifted, {}, { removeOffset: true }],
  ["counts", counts, {}, { counts: "tfidf", reduce: 50 }],
  ["mixed columns", table, {}, { unskew: true, mixed: true, discount: true }],
  ["impulses", pictures, { image: "12x12" }, { repairImpulses: true }],
])("a saved model keeps its steps for %s, and takes one sample at a time", (_, samples, options, steps) => {
  const model = new OENSC({ clusters: 3, ...options }).fit(samples);
  expect(model.settings).toMatchObject(steps);
  expect(model.choices.map(({ option }) => option)).toEqual(expect.arrayContaining(Object.keys(steps)));
  expect(score(truth, model.labels).acc).toBeGreaterThan(0.95);
  const restored = OENSC.load(model.save());
  expect(restored.predict(samples)).toEqual(model.labels);
  expect(samples.slice(0, 6).map((sample) => restored.predict([sample])[0])).toEqual([
    ...model.labels.subarray(0, 6),
  ]);
});

test("models of version 2 with each step give the labels and codes that they gave when they were saved", () => {
  const saved = JSON.parse(readFileSync(new URL("fixtures/feature-steps-v2.json", import.meta.url), "utf8"));
  expect(saved).toHaveLength(4);
  for (const { model, samples, labels, codes } of saved) {
    const restored = OENSC.load(model);
    expect([...restored.predict(samples)]).toEqual(labels);
    expect(restored.transform(samples).flatMap((code) => [...code])).toEqual(
      codes.flat().map((value) => expect.closeTo(value, 3)),
    );
  }
});

describe("a stream with a large offset", () => {
  test("is labelled in the library, with a note", () => {
    const model = new OENSC({ clusters: 3, warmup: 120, atoms: 20 });
    const labels = many(6, (i) => [...model.partialFit(shifted.slice(40 * i, 40 * i + 40))]).flat();
    expect(score(truth.slice(120), labels.slice(120)).acc).toBeGreaterThan(0.95);
    expect(model.notes.join()).toContain("A large offset of 1000000000");
  });

  test("is labelled on standard input", async () => {
    async function* lines() {
      for (const [i, row] of shifted.entries()) yield Buffer.from(csv([[...row, `class ${truth[i]}`]]));
    }
    const { acc } = await labelStream(lines(), { warmup: 120, atoms: 20 }, {}, async () => {});
    expect(acc).toBeGreaterThan(0.95);
  });
});

test.each([
  ["a large offset", shifted, {}],
  ["an offset that is kept", shifted, { removeOffset: false }],
  ["samples that are all alike", many(40, () => [1, 2, 3]), {}],
])("the library has the shell's notes on %s", async (_, samples, options) => {
  const dataset = await open(csv(samples));
  const { notes } = complete(runToEnd(dataset, { clusters: 3, ...options }));
  const expected = [...dataset.notes.filter((note) => note.startsWith("Warning")), ...notes];
  expect(expected.join()).toMatch(/offset|the same/);
  expect(new OENSC({ clusters: 3, ...options }).fit(samples).notes.toSorted()).toEqual(expected.toSorted());
});

describe("sparse samples", () => {
  test("get the labels of the same samples given densely, at once and in blocks", () => {
    const options = { clusters: 3, warmup: 160, atoms: 30 };
    expect(new OENSC(options).fit(compressed(counts)).labels).toEqual(new OENSC(options).fit(counts).labels);
    const [sparse, dense] = [compressed, (rows) => rows].map((form) => {
      const model = new OENSC(options);
      return many(3, (i) => model.partialFit(form(counts.slice(80 * i, 80 * i + 80))));
    });
    expect(sparse).toEqual(dense);
  });

  test.each([
    [{ indices: [0, 3, 1] }, /Sample 0 has the index 3/],
    [{ indices: [2, 2, 1] }, /at most once/],
    [{ indptr: [0, 2, 4] }, /indptr must start at 0/],
    [{ indptr: [0, 2, 1, 3] }, /indptr\[2\]/],
    [{ data: [1, NaN, 1] }, /Feature 2 of sample 0 is NaN/],
    [{ features: undefined }, /need features/],
  ])("are refused with %j", (fault, message) => {
    const fit = () =>
      new OENSC().fit({ features: 3, indptr: [0, 2, 3], indices: [0, 2, 1], data: [1, 1, 1], ...fault });
    expect(fit).toThrow(InputError);
    expect(fit).toThrow(message);
  });
});
