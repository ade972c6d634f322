import { describe, expect, test } from "vitest";
import { labelStream } from "../cli/stdin.ts";
import { generateSubspaces } from "../data/generated.ts";
import { labelsCsv } from "../data/writers/labels.ts";
import { range, toRows } from "../linalg/matrix.ts";
import { Random } from "../linalg/random.ts";
import { complete } from "../linalg/work.ts";
import { Run, runToEnd } from "../run/run.ts";
import { DEFAULT_SETTINGS } from "../run/settings.ts";
import { OENSC } from "./index.ts";
import { checkSamples, datasetOf } from "./samples.ts";

const generate = (shape) =>
  generateSubspaces(
    { ...DEFAULT_SETTINGS, scenario: "steady", subspaces: 4, ambient: 20, scatter: 0.05, ...shape },
    2,
  );
const rowsOf = (data) => toRows(data.read(range(0, data.samples)));
const data = generate({ samples: 6000 });
const [rows, truth] = [rowsOf(data), data.truth.of(range(0, 6000))];
const options = { clusters: 4, auto: false, atoms: 60 };
const plain = { clusters: 4, atoms: 60, recipe: "paper", order: "file" };
const model = new OENSC(options).fit(rows.slice(0, 4000));

/** A table whose columns have very different units, one with a large offset. */
function table(samples, seed = 0) {
  const random = new Random(seed);
  return Array.from({ length: samples }, (_, i) => {
    const load = random.normal() + 4 * (i % 2);
    return [
      1e9 + 50 * random.normal(),
      100 + 10 * load + random.normal(),
      0.01 * load + 0.001 * random.normal(),
      random.normal(),
    ];
  });
}

function arrive(dataset, overrides, blockSize = 700) {
  const run = complete(Run.start(dataset, overrides, { outliers: "arrival" }));
  const found = { scores: [], flags: [], labels: [] };
  while (!run.done) {
    const { labels, outliers } = complete(run.advance(blockSize));
    found.labels.push(...labels);
    found.scores.push(...outliers.scores);
    found.flags.push(...Array.from(labels, (_, i) => outliers.flagged.has(i)));
  }
  return found;
}
const share = (flags) => flags.filter(Boolean).length / flags.length;

test("catches samples that lie between two subspaces, at an ordinary length", () => {
  const others = rows.filter((_, i) => truth[i] === 1);
  const mixed = rows
    .filter((_, i) => truth[i] === 0)
    .slice(0, 50)
    .map((row, i) => row.map((value, j) => 0.92 * value + 0.39 * others[i][j]));
  expect(model.findOutliers(mixed).outliers.length).toBeGreaterThanOrEqual(49);
});

test("catches a sample that lies in its subspace but is too long, which unit length would hide", () => {
  const long = rows.slice(4000, 4020).map((row) => row.map((value) => 3 * value));
  expect(model.findOutliers(long).outliers).toHaveLength(20);
});

describe("the false-alarm rate holds within a factor of two", () => {
  test.each([0.01, 0.05])("at %d, on new samples", (falseAlarms) => {
    const rate = model.findOutliers(rows.slice(4000), { falseAlarms }).outliers.length / 2000;
    expect(Math.abs(Math.log2(rate / falseAlarms))).toBeLessThan(1);
  });

  test.each([
    ["subspaces", 0.01, () => data],
    ["a rare rate", 0.002, () => generate({ samples: 20_000, ambient: 8 })],
    ["wide samples", 0.01, () => generate({ samples: 5000, ambient: 150, scatter: 0.5 })],
    [
      "long tails",
      0.01,
      () => datasetOf(checkSamples(table(8000).map((row) => [Math.exp(row[3]), row[1], row[2]]))),
    ],
  ])("on arrival, with %s", (_, falseAlarms, dataset) => {
    const rate = share(arrive(dataset(), { ...plain, falseAlarms }).flags);
    expect(Math.abs(Math.log2(rate / falseAlarms))).toBeLessThan(1);
  });
});

test("true outliers are all flagged, though they are four times the false-alarm rate", () => {
  const random = new Random(1);
  const dirty = rows.map((row, i) => (i % 25 ? row : row.map(() => random.normal() / 4)));
  const { outliers } = complete(runToEnd(datasetOf(checkSamples(dirty)), plain, { outliers: "final" }));
  expect([...outliers.keys()].filter((row) => row % 25 === 0)).toHaveLength(240);
  expect(outliers.size).toBeLessThan(240 + 120);
});

test("after a switch the alarms sound, and then the new stream becomes the ordinary one", () => {
  const { flags } = arrive(generate({ samples: 12_000, scenario: "switching" }), plain);
  expect(share(flags.slice(6000, 6400))).toBeGreaterThan(0.95);
  expect(share(flags.slice(9500))).toBeLessThan(0.03);
});

test("scores on arrival do not depend on the blocks, and seeking outliers changes no label", () => {
  const short = generate({ samples: 2600, scenario: "switching" });
  const settings = { ...plain, warmup: 400 };
  const found = arrive(short, settings, 37);
  expect(found).toEqual(arrive(short, settings, 2000));
  const labels = [];
  const without = complete(
    runToEnd(short, settings, { onBlock: (_, block) => labels.push(...block.labels) }),
  );
  expect([labels, without.outlierScores]).toEqual([found.labels, undefined]);
  expect(complete(runToEnd(short, settings, { outliers: "arrival" })).labels).toEqual(without.labels);
});

test("names the columns that make an outlier, in the file's units", () => {
  const fitted = new OENSC({ clusters: 2, auto: false, scaling: "standard" }).fit(table(2000));
  const [spike, mismatch] = fitted.findOutliers([
    [1e9 + 600, 100, 0, 0],
    [1e9, 100, 0.04, 0],
  ]).outliers;
  expect(spike.columns).toMatchObject([{ column: 0, direction: "high", value: 1e9 + 600 }]);
  expect(Math.abs(spike.columns[0].expected - 1e9)).toBeLessThan(160);
  // Each of these two values is ordinary by itself.
  expect(mismatch.columns.map(({ column }) => column).every((column) => column === 1 || column === 2)).toBe(
    true,
  );
});

test("one wild value does not blind its column", () => {
  const samples = table(1500).map((row) => row.slice(1));
  for (const i of [3, 500, 900, 1200]) samples[i][2] = -9e9;
  const fitted = new OENSC({ clusters: 2, auto: false }).fit(samples);
  expect(fitted.findOutliers([[100, 0, 9]]).outliers[0].columns[0].column).toBe(2);
});

test("the library, the final pass and a saved model give the same scores", () => {
  const some = rows.slice(0, 4000);
  const { scores } = model.findOutliers(some);
  const result = complete(
    runToEnd(datasetOf(checkSamples(some)), { clusters: 4, atoms: 60 }, { plain: true, outliers: "final" }),
  );
  expect(result.outlierScores).toEqual(scores);
  expect(OENSC.load(model.save()).findOutliers(some)).toEqual(model.findOutliers(some));
  const [header, ...lines] = [...labelsCsv(result)].join("").trimEnd().split("\n");
  expect(header).toMatch(/,outlier_score,outlier,outlier_columns$/);
  expect(lines.filter((line) => /,1,"?feature \d+: .*\(expected/.test(line))).toHaveLength(
    result.outliers.size,
  );
});

test("standard input flags a row as it comes, by its column's name", async () => {
  const samples = table(900).map((row) => row.slice(1));
  samples[800][2] = 25;
  const csv = `load,strain,noise\n${samples.map((row) => `${row}\n`).join("")}`;
  let written = "";
  const settings = { clusters: 2, recipe: "paper", warmup: 500 };
  await labelStream([Buffer.from(csv)], settings, {}, async (text) => void (written += text));
  expect(written.split("\n")[801]).toMatch(/,1,noise: 25 \(expected -?[0-3][.\d]*\)$/);
});

test.each([
  ["one sample", [[1, 2]]],
  [
    "two samples",
    [
      [1, 2],
      [2, 1],
    ],
  ],
  ["one column", Array.from({ length: 50 }, (_, i) => [i])],
  ["equal samples", Array.from({ length: 50 }, () => [3, 3, 0])],
  ["equal wide samples", Array.from({ length: 20 }, () => Array(200).fill(1))],
  ["huge and tiny values", Array.from({ length: 50 }, (_, i) => [(-1) ** i * 3e38, i * 1e-40, i])],
])("%s get finite scores, and few flags", (_, samples) => {
  const { scores, outliers } = new OENSC({ clusters: 1, auto: false }).fit(samples).findOutliers(samples);
  expect(scores.every(Number.isFinite)).toBe(true);
  expect(outliers.length).toBeLessThanOrEqual(samples.length / 10);
});
