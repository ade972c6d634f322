import { expect, test } from "vitest";
import { labelStream } from "../cli/stdin.ts";
import { generateSubspaces } from "../data/generated.ts";
import { range, toRows } from "../linalg/matrix.ts";
import { Random } from "../linalg/random.ts";
import { DEFAULT_SETTINGS } from "../run/settings.ts";
import { OENSC, score } from "./index.ts";

function generate(scenario, samples, subspaces = 4) {
  const data = generateSubspaces({ ...DEFAULT_SETTINGS, scenario, subspaces, ambient: 24, samples }, 6);
  return [toRows(data.read(range(0, samples))), [...data.truth.of(range(0, samples))]];
}
const [mixed, classes] = generate("steady", 3200);
const order = [...classes.keys()].sort((a, b) => classes[a] - classes[b]);
const [rows, truth] = [order.map((i) => mixed[i]), order.map((i) => classes[i])];
const small = { warmup: 400, recent: 400 };

test.each([4, "auto"])("sorted by class, with %s clusters, a stream ends knowing all four", (clusters) => {
  const model = new OENSC({ ...small, clusters });
  const arrival = model.partialFit(rows);
  expect(score(truth, model.predict(rows)).acc).toBeGreaterThan(0.99);
  expect(model.notes.join()).toMatch(/auto chose again/);
  // Each class is told from the others on arrival, some time after it has begun.
  const late = (_, i) => i > 900 && truth[i - 500] === truth[i];
  expect(score(truth.filter(late), arrival.filter(late)).acc).toBeGreaterThan(0.97);
});

test("groups that differ in position, not direction, get the features for that once the second has come", () => {
  const random = new Random(3);
  const sorted = Array.from({ length: 2400 }, (_, i) => Math.floor(i / 800));
  const blobs = sorted.map((k) => [
    10 + 9 * k + random.normal(),
    20 + 18 * k + random.normal(),
    random.normal(),
  ]);
  const model = new OENSC({ ...small, clusters: 3 });
  model.partialFit(blobs);
  expect(score(sorted, model.predict(blobs)).acc).toBeGreaterThan(0.98);
});

test("choosing again does not depend on the blocks, and survives a restart", () => {
  const some = rows.slice(0, 1700);
  const whole = new OENSC({ ...small, clusters: 4 }).partialFit(some);
  let model = new OENSC({ ...small, clusters: 4 });
  const labels = [];
  for (let at = 0; at < some.length; at += 430) {
    labels.push(...model.partialFit(some.slice(at, at + 430)));
    model = OENSC.load(model.save({ resumable: true }));
  }
  expect(labels).toEqual([...whole]);
});

test("a steady stream is not chosen for again, and gets the labels it would without --in-turn", () => {
  const model = new OENSC({ ...small, clusters: 4 });
  const labels = model.partialFit(mixed.slice(0, 2000));
  expect(model.notes.join()).not.toMatch(/again/);
  expect(new OENSC({ ...small, clusters: 4, inTurn: false }).partialFit(mixed.slice(0, 2000))).toEqual(
    labels,
  );
});

test("after a switch of all subspaces, the old ones take no clusters from the new", () => {
  const [switching, classes] = generate("switching", 3000, 3);
  const labels = new OENSC({ ...small, clusters: 3 }).partialFit(switching);
  expect(score(classes.slice(-700), labels.slice(-700)).acc).toBeGreaterThan(0.99);
});

test.each([
  [10, 2, 5],
  [60, 1, 6],
  [4, 4, 4],
])("in %i features, new blobs take the numbers of those that they replace", (features, spread, clusters) => {
  for (const seed of [0, 1]) {
    const random = new Random(seed);
    const centres = Array.from({ length: 2 * clusters }, () => random.normals(features));
    const classes = Array.from({ length: 3600 }, (_, i) => (i % clusters) + (i < 1000 ? 0 : clusters));
    const blobs = classes.map((k) => centres[k].map((value) => spread * value + random.normal()));
    const labels = new OENSC({ ...small, clusters }).partialFit(blobs);
    const alone = new OENSC({ clusters }).fit(blobs.slice(-1000)).labels;
    const acc = (found) => score(classes.slice(-1000), found).acc;
    expect(acc(labels.slice(-1000))).toBeGreaterThan(acc(alone) - 0.03);
  }
});

test("on labelled standard input the count follows the classes, however the stream is cut", async () => {
  const csv = Buffer.from(
    `${range(0, 24).join("f,")}f,label\n${rows.map((row, i) => `${row},k${truth[i]}\n`).join("")}`,
  );
  async function run(settings, size) {
    const chunks = range(0, Math.ceil(csv.length / size)).reduce(
      (all, i) => [...all, csv.subarray(i * size, i * size + size)],
      [],
    );
    let output = "";
    const summary = await labelStream(
      chunks,
      { ...small, ...settings },
      {},
      async (text) => void (output += text),
    );
    return { summary, output };
  }
  const { summary, output } = await run({}, 1e7);
  expect(summary.clusters).toBe(4);
  expect(summary.acc).toBeGreaterThan(0.85);
  expect((await run({}, 50_001)).output).toBe(output);
  expect((await run({ clusters: 2, recipe: "paper" }, 1e7)).summary.clusters).toBe(2);
});
