import { expect, test } from "vitest";
import { generateSubspaces } from "../data/generated.ts";
import { range, toRows } from "../linalg/matrix.ts";
import { DEFAULT_SETTINGS } from "../run/settings.ts";
import { OENSC, score } from "./index.ts";

function generate(scenario, samples, more) {
  const data = generateSubspaces(
    { ...DEFAULT_SETTINGS, scenario, subspaces: 3, ambient: 24, samples, ...more },
    5,
  );
  return [toRows(data.read(range(0, samples))), data.truth.of(range(0, samples))];
}
const [rows, truth] = generate("switching", 6000);
const options = { clusters: 3, auto: false, atoms: 45, lambda2: 0.5, power: 2 };

/** Labels on arrival, from a model that is saved and loaded before each block. */
function withRestarts(model, samples, size, saving) {
  const labels = [];
  for (let at = 0; at < samples.length; at += size) {
    model = OENSC.load(model.save(saving));
    labels.push(...model.partialFit(samples.slice(at, at + size)));
  }
  return { model, labels };
}

test("a resumable model goes on as if never stopped, from before its first sample", () => {
  const unbroken = new OENSC(options);
  const labels = range(0, 8).reduce(
    (all, i) => [...all, ...unbroken.partialFit(rows.slice(750 * i, 750 * i + 750))],
    [],
  );
  const restarted = withRestarts(new OENSC(options), rows, 750, { resumable: true });
  expect(restarted.labels).toEqual(labels);
  expect(restarted.model.save()).toBe(unbroken.save());
  expect(restarted.model.findOutliers(rows)).toEqual(unbroken.findOutliers(rows));
});

test.each([300, 700])("a plain model that is reloaded every %d samples still follows a switch", (size) => {
  const model = new OENSC(options);
  model.partialFit(rows.slice(0, 2100));
  const { labels } = withRestarts(model, rows.slice(2100), size);
  expect(score(truth.subarray(-1500), labels.slice(-1500)).acc).toBeGreaterThan(0.98);
});

test("a plain model keeps its clusters while only one of them comes", () => {
  const [steady, classes] = generate("steady", 12_000);
  const model = OENSC.load(new OENSC(options).fit(steady.slice(0, 2000)).save());
  const before = model.predict(steady.slice(0, 2000));
  const one = steady.filter((_, i) => classes[i] === 1);
  expect(new Set(model.partialFit(one)).size).toBe(1);
  expect(model.predict(steady.slice(0, 2000))).toEqual(before);
});

test("a plain model holds no samples, and a resumable one does", () => {
  const model = new OENSC(options).fit(rows);
  const bytes = 4 * rows.length * rows[0].length;
  expect(model.save().length).toBeLessThan(bytes / 8);
  expect(model.save({ resumable: true }).length).toBeGreaterThan(bytes);
});

test("a new fit of a loaded model makes its own automatic choices", () => {
  const [first] = generate("steady", 200, { ambient: 6 });
  const other = first.map((row, i) => row.map((value, j) => 10 ** j * (5 + (i % 3) + value / 9)));
  const loaded = OENSC.load(new OENSC({ clusters: 3 }).fit(first).save());
  const before = loaded.settings;
  const fresh = new OENSC({ clusters: 3 }).fit(other);
  expect(fresh.settings).not.toEqual(before);
  expect([loaded.fit(other).settings, loaded.labels]).toEqual([fresh.settings, fresh.labels]);
});

test("a state of a later release, or one with parts missing, is refused", () => {
  const saved = JSON.parse(new OENSC(options).fit(rows.slice(0, 200)).save({ resumable: true }));
  const changed = (state) => JSON.stringify({ ...saved, state: { ...saved.state, ...state } });
  expect(() => OENSC.load(changed({ version: 99 }))).toThrow(/later release/);
  expect(() => OENSC.load(changed({ arrays: {} }))).toThrow(/damaged/);
});
