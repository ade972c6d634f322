import { expect, test } from "vitest";
import { csv, open } from "../../data/fixtures/helpers.ts";
import { Random } from "../../linalg/random.ts";
import { complete } from "../../linalg/work.ts";
import { carryNames } from "./carry-names.ts";
import { confusionOf } from "./confusion.ts";
import { clusterLine, describeClusters, measureClusters } from "./describe.ts";
import { blobs, datasetOf, labelled } from "./fixtures/made-up.ts";
import { merged, mergedLabels, NO_NAMING, renamed, separated } from "./naming.ts";
import { rounded, traitText } from "./traits.ts";

const measurementsOf = (dataset, labelOf) => complete(measureClusters(labelled(dataset, labelOf)));
const card = (measurements, cluster, naming?) =>
  describeClusters(measurements, naming).clusters.find((one) => one.cluster === cluster);
const rowsOf = (count, make) => Array.from({ length: count }, (_, row) => make(row));

async function customers() {
  const random = new Random(0);
  const rows = rowsOf(300, (i) => [
    i === 0 ? "" : [400, 100, 40][i % 3] + (i % 2 ? 5.5 : -5.5),
    random.normal(),
    i % 3 === 1 ? (i < 240 ? "north" : "east") : ["south", "east"][i % 2],
  ]);
  return measurementsOf(
    await open(csv([["spend", "noise", "region"], ...rows]), { label: "none" }),
    (row) => row % 3,
  );
}

test("a cluster is described in the file's names and units, without missing cells and without noise", async () => {
  const measurements = await customers();
  expect(card(measurements, 0).traits.map(traitText)).toEqual([
    "spend 400 against 179 overall",
    "region 50 % south against 33 % overall",
  ]);
  expect(card(measurements, 1).traits.map(traitText)).toContain("region 80 % north against 27 % overall");
  expect(clusterLine(card(measurements, 0), 1)).toBe(
    "Cluster 0: 100 samples (33 %); spend 400 against 179 overall",
  );
});

test("a merged cluster is described as if the run had found it whole", () => {
  const dataset = blobs(300, 3);
  const naming = renamed(merged(NO_NAMING, 2, 0), 0, " Both\n ");
  const [joined, whole] = [
    card(
      measurementsOf(dataset, (row) => row % 3),
      0,
      naming,
    ),
    card(
      measurementsOf(dataset, (row) => (row % 3) % 2),
      0,
    ),
  ];
  expect(joined).toMatchObject({ name: "Both", parts: [0, 2], size: 200 });
  expect(joined.traits.map(traitText)).toEqual(whole.traits.map(traitText));
  expect(joined.traits).toHaveLength(3);
});

test("clusters that chance made have no traits, however many columns there are", () => {
  const random = new Random(2);
  const dataset = datasetOf(rowsOf(90, () => [...random.normals(1000)]));
  expect(
    describeClusters(measurementsOf(dataset, (row) => row % 3)).clusters.flatMap(({ traits }) => traits),
  ).toEqual([]);
});

test("counts are marked by the genes that a cluster has, not by how deeply it was sequenced", () => {
  const random = new Random(3);
  const count = (row, j) =>
    j === 7 && row % 2 === 0 ? 40 : j < 60 ? (1 + random.below(4)) * (row % 2 ? 10 : 1) : 0;
  const featureNames = rowsOf(200, (j) => `gene${j}`);
  const measurements = measurementsOf(
    datasetOf(
      rowsOf(100, (row) => rowsOf(200, (j) => count(row, j))),
      { featureNames },
    ),
    (row) => row % 2,
  );
  expect(card(measurements, 0).traits).toMatchObject([
    { name: "gene7", value: 40, present: { own: 1, others: 1 } },
  ]);
  expect(
    card(measurements, 1).traits.every(({ effect }) => effect < card(measurements, 0).traits[0].effect / 4),
  ).toBe(true);
});

test("columns headed by wavelengths give each cluster its mean curve", () => {
  const featureNames = rowsOf(20, (j) => String(400 + 10 * j));
  const dataset = datasetOf(
    rowsOf(10, (row) => rowsOf(20, (j) => (row % 2) * j)),
    { featureNames },
  );
  const { profile } = describeClusters(measurementsOf(dataset, (row) => row % 2));
  expect(profile).toMatchObject({
    kind: "curves",
    places: featureNames.map(Number),
    means: [rowsOf(20, () => 0), rowsOf(20, (j) => j)],
  });
});

test("doubtful members are the least confident, and typical ones lie in the middle of the others", () => {
  const { typical, doubtful } = card(
    measurementsOf(datasetOf(rowsOf(102, (row) => [row])), () => 0),
    0,
  );
  expect(doubtful.rows.slice(0, 3)).toEqual([0, 1, 2]);
  expect(typical.rows.slice(0, 3)).toEqual([76, 75, 77]);
});

test("a mean keeps the digits that tell it from the overall one", () => {
  expect([
    rounded(1000410.2, 3),
    rounded(-0.012345),
    rounded(12345.6),
    rounded(0),
    rounded(20.004, 0.004),
  ]).toEqual(["1,000,410", "−0.0123", "12,346", "0", "20.004"]);
});

test("the confusion matrix has matches on its diagonal, and names the most confused pair", () => {
  const classCounts = [
    [0, 7, 3],
    [10, 0, 0],
    [1, 2, 7],
  ].map((row) => Int32Array.from(row));
  const found = confusionOf(classCounts, ["a", "b", "c"], new Map([0, 1, 2].map((k) => [k, [k]])));
  expect(found).toMatchObject({
    clusters: [1, 0, 2],
    accuracy: 0.8,
    mostConfused: { classes: [0, 2], samples: 5 },
  });
  expect(found.counts).toEqual([
    [7, 0, 3],
    [0, 10, 0],
    [2, 1, 7],
  ]);
});

test("merges chain, keep a name, and come apart", () => {
  const naming = merged(merged(renamed(NO_NAMING, 0, "kept"), 0, 1), 1, 2);
  expect(naming).toEqual({ names: { 2: "kept" }, merges: { 0: 2, 1: 2 } });
  expect([...mergedLabels(naming, Int32Array.of(0, 1, 2, 3))]).toEqual([2, 2, 2, 3]);
  expect(merged(naming, 2, 0)).toBe(naming);
  expect(separated(naming, 2).merges).toEqual({});
});

test("a name follows its samples into a new result, and lapses if they scatter", () => {
  const naming = { names: { 0: "stays", 1: "scatters" }, merges: {} };
  const before = Int32Array.of(0, 0, 0, 0, 1, 1, 1, 1);
  expect(carryNames(naming, before, before.slice())).toBe(naming);
  expect(carryNames(naming, before, Int32Array.of(2, 2, 2, 2, 0, 0, 1, 1)).names).toEqual({ 2: "stays" });
});
