import { describe, expect, it } from "vitest";
import { Random } from "../../linalg/random.ts";
import { CLEAN, csv, fixtureBytes, labelsOf, notesOf, npy, open, valuesOf } from "../fixtures/helpers.ts";

const classes = [...new Set(CLEAN.map(({ label }) => label))];
const numbered = CLEAN.map(({ values, label }) => ({ values, label: classes.indexOf(label) + 1 }));
const expectedLabels = numbered.map(({ label }) => String(label));
const header = CLEAN[0].values.map((_, i) => `f${i}`);
const features = csv(CLEAN.map(({ values }) => values));

describe("labels", () => {
  it("finds nameless class numbers first or last, and says why", async () => {
    for (const rows of [
      numbered.map(({ values, label }) => [label, ...values]),
      numbered.map(({ values, label }) => [...values, label]),
    ]) {
      const dataset = await open(csv(rows));
      expect([dataset.features, labelsOf(dataset)]).toEqual([12, expectedLabels]);
      expect(notesOf(dataset)).toMatch(/The labels are column (1|13), because/);
    }
  });

  it("takes an earlier clustering neither for labels nor for features", async () => {
    const annotated = (names, cells) =>
      open(
        csv([[...header, ...names], ...numbered.map(({ values, label }) => [...values, ...cells(label)])]),
      );
    const twice = await annotated(
      ["cluster", "confidence", "cluster_2", "confidence_2", "cluster_name"],
      (label) => [label, 1 / label, label - 1, 0.5, `group ${label}`],
    );
    expect([twice.features, twice.truth]).toEqual([12, undefined]);
    expect(notesOf(twice)).toContain('column "cluster" (from an earlier clustering)');
    const own = await annotated(["cluster", "confidence"], (label) => [label, 10 * Math.sin(label)]);
    expect(notesOf(own)).not.toContain("earlier clustering");
  });

  it("leaves integer features as features", async () => {
    const random = new Random(2);
    const unrelated = CLEAN.map(({ values }) => [...values, random.below(4)]);
    const named = [[...header, "rooms"], ...numbered.map(({ values, label }) => [...values, label])];
    const survey = Array.from({ length: 300 }, () => 1 + random.below(4)).map((mood) =>
      Array.from({ length: 8 }, () => mood + random.below(2)),
    );
    const coordinates = [["x", "y"], ...numbered.map(({ values, label }) => [values[0], label])];
    for (const rows of [unrelated, named, survey, coordinates]) {
      expect(await open(csv(rows))).toMatchObject({ truth: undefined, features: rows[0].length });
    }
  });

  it("takes text under a name of its own for labels only if it goes with the numbers", async () => {
    const table = (last: (i: number) => string) =>
      csv([[...header, "region"], ...CLEAN.map(({ values }, i) => [...values, last(i)])]);
    expect((await open(table((i) => "NSE"[numbered[i].label - 1]))).truth?.names).toEqual(["E", "N", "S"]);
    expect(await open(table((i) => "NSE"[i % 3]))).toMatchObject({
      truth: undefined,
      features: 15,
      columns: 13,
    });
  });

  it("finds labels under scikit-learn's first line, and in row names that repeat", async () => {
    const counted = csv([
      [120, 12, ...header.slice(1)],
      ...numbered.map(({ values, label }) => [...values, label]),
    ]);
    expect(labelsOf(await open(counted))).toEqual(expectedLabels);
    const rowNames = csv([header, ...numbered.map(({ values, label }) => [`k${label}`, ...values])]);
    expect((await open(rowNames)).truth?.names).toEqual(["k1", "k2", "k3"]);
  });

  it("takes the column it is told, by name or number, or none", async () => {
    const text = "Kind,a,label\n1,0.5,7\n2,1.5,7\n1,2.5,8\n";
    for (const label of ["kind", "1", "-3"])
      expect(labelsOf(await open(text, { label }))).toEqual(["1", "2", "1"]);
    expect(await open(text, { label: "none" })).toMatchObject({ truth: undefined, features: 3 });
    await expect(open(text, { label: "sort" })).rejects.toThrow(
      /no column "sort". Give one of "Kind", "a", "label"/,
    );
  });

  it("lets a labels file turn a table, and refuses one of the wrong length", async () => {
    const columns = csv(
      header.map((name, j) => [name, ...CLEAN.map(({ values }) => values[j])]).map((row) => row.slice(1)),
    );
    const dataset = await open([columns, expectedLabels.join("\n")]);
    expect([valuesOf(dataset), labelsOf(dataset)]).toEqual([
      CLEAN.map(({ values }) => values),
      expectedLabels,
    ]);
    await expect(open([features, expectedLabels.slice(1).join("\n")], { labelsFile: 1 })).rejects.toThrow(
      /"file2" has 119 labels.*120 × 12/,
    );
  });

  it("keeps a file's own label column out of the features when others are given", async () => {
    const dataset = await open(
      [fixtureBytes("formats/clean.csv"), `id,class\n${csv(expectedLabels.map((label, i) => [i, label]))}`],
      { labelsFile: 1 },
    );
    expect([dataset.features, labelsOf(dataset)]).toEqual([12, expectedLabels]);
  });

  it("takes the label column from the labels file, where there is one", async () => {
    const facts = csv([["site", "kind", "age"], ...expectedLabels.map((label, i) => [i % 2, label, i % 7])]);
    const opening = (file: string, label: string) => open([features, file], { labelsFile: 1, label });
    expect(labelsOf(await opening(facts, "kind"))).toEqual(expectedLabels);
    expect(labelsOf(await opening(facts, "2"))).toEqual(expectedLabels);
    expect(labelsOf(await opening(expectedLabels.join("\n"), "none"))).toEqual(expectedLabels);
    await expect(opening(facts, "f3")).rejects.toThrow(/labels file has no column or array "f3"/);
  });

  it("keeps large numbers and hostile text apart and intact", async () => {
    const labels = ["20240101", "20240102", "<img onerror=x>", "=SUM(A1)", "__proto__", "20240101"];
    expect(labelsOf(await open(csv([["a", "label"], ...labels.map((label, i) => [i * i, label])])))).toEqual(
      labels,
    );
  });
});

describe("columns", () => {
  it("makes text one-hot, and leaves out ids, names and dates", async () => {
    const rows = CLEAN.map(({ values }, i) => [
      1000 - 3 * i,
      `p${i}`,
      `2024-01-${10 + (i % 9)}`,
      ["red", "blue"][i % 2],
      values[8],
    ]);
    const dataset = await open(csv([["Customer ID", "name", "seen", "colour", "size"], ...rows]));
    expect(dataset).toMatchObject({ features: 3, columns: 2, truth: undefined });
    expect(valuesOf(dataset).slice(0, 2)).toEqual([
      [0, 1, 15.125],
      [1, 0, 0],
    ]);
    expect(notesOf(dataset)).toMatch(/Left out: column "Customer ID" \(ids\), column "name" .*column "seen"/);
  });

  it("fills missing and stray cells with the mean, and reports them", async () => {
    const dataset = await open("a,b\n1,2\nNA,4\n5,oops\n,9\n");
    expect(valuesOf(dataset)).toEqual([
      [1, 2],
      [3, 4],
      [5, 5],
      [3, 9],
    ]);
    expect(notesOf(dataset)).toMatch(
      /column "b" is numeric but for "oops" in row 4[^]*filled 3 missing cells/,
    );
    expect(valuesOf(await open(npy([3, 2], Float32Array.of(1, NaN, Infinity, 2, 4, 5))))).toEqual([
      [1, 3.5],
      [2.5, 2],
      [4, 5],
    ]);
  });

  it("follows a layout's variable, orientation and ignored columns", async () => {
    const views = fixtureBytes("more/views.mat");
    expect(await open(views, { variable: "X{2}" })).toMatchObject({ samples: 120, features: 4 });
    expect(await open(views, { orientation: "rows" })).toMatchObject({
      samples: 12,
      features: 120,
      truth: undefined,
    });
    expect(await open(views, { label: "none" })).toMatchObject({ samples: 120, truth: undefined });
    expect(valuesOf(await open("id,a,b\n1,2,3\n4,6,5\n", { ignore: ["a"] }))).toEqual([
      [1, 3],
      [4, 5],
    ]);
    await expect(open(views, { variable: "Z" })).rejects.toThrow(/no array or sheet "Z"; it has "X\{1\}"/);
  });
});

describe("values that 32 bits cannot hold", () => {
  const mapped = (map: (value: number) => number) => open(csv(CLEAN.map(({ values }) => values.map(map))));

  it("are refused when all are too large", async () => {
    await expect(mapped((value) => (value + 100) * 1e300)).rejects.toThrow(/beyond ±3e38/);
  });

  it("are warned of when nothing is left to tell the samples apart", async () => {
    for (const map of [(value: number) => value * 1e-300, () => 1e9])
      expect(notesOf(await mapped(map))).toMatch(/Warning: all samples are the same/);
    expect(notesOf(await mapped((value) => value * 1e-30))).not.toMatch(/Warning/);
  });
});

describe("pictures", () => {
  const [COUNT, HEIGHT, WIDTH] = [60, 18, 12];
  const random = new Random(3);
  const blobs = Array.from({ length: COUNT }, () => [HEIGHT * random.uniform(), WIDTH * random.uniform()]);
  const pixel = (i: number, y: number, x: number) =>
    Math.round(250 * Math.exp(-((y - blobs[i][0]) ** 2 + (x - blobs[i][1]) ** 2) / 12));
  const build = (length: number, value: (i: number, at: number) => number) =>
    Uint8Array.from({ length: COUNT * length }, (_, k) => value(Math.floor(k / length), k % length));
  const PIXELS = HEIGHT * WIDTH;
  const byRows = (i: number, at: number) => pixel(i, Math.floor(at / WIDTH), at % WIDTH);
  const upright = [...build(PIXELS, byRows)];
  const planar = build(3 * PIXELS, (i, at) => byRows(i, at % PIXELS));
  const interleaved = build(3 * PIXELS, (i, at) => byRows(i, Math.floor(at / 3)));

  it.each([
    ["flat rows", npy([COUNT, PIXELS], build(PIXELS, byRows)), {}],
    ["flat colour planes", npy([COUNT, 3 * PIXELS], planar), {}],
    ["flat colour pixels", npy([COUNT, 3 * PIXELS], interleaved), {}],
    ["channels first", npy([COUNT, 3, HEIGHT, WIDTH], planar), {}],
    ["channels last", npy([COUNT, HEIGHT, WIDTH, 3], interleaved), {}],
    [
      "columns, given the size",
      npy(
        [COUNT, PIXELS],
        build(PIXELS, (i, at) => pixel(i, at % HEIGHT, Math.floor(at / HEIGHT))),
      ),
      { image: "18x12" },
    ],
  ])("come out upright and grey from %s", async (_, file, layout) => {
    const dataset = await open(file, layout);
    expect(dataset.image).toEqual({ height: HEIGHT, width: WIDTH });
    expect(valuesOf(dataset).flat().map(Math.round)).toEqual(upright);
  });

  it("are not seen in noise or smooth curves", async () => {
    let walk = 0;
    const noise = random.normals(COUNT * 256);
    const curves = noise.map((step, at) => (walk = at % 256 === 0 ? step : walk + step));
    for (const values of [noise, curves])
      expect((await open(npy([COUNT, 256], values))).image).toBeUndefined();
  });

  it("are not seen in periodic signals", async () => {
    const phases = Array.from({ length: COUNT }, () => 2 * Math.PI * random.uniform());
    const waves = random
      .normals(COUNT * 256)
      .map((noise, at) => Math.sin((2 * Math.PI * at) / 16 + phases[at >> 8]) + 0.1 * noise);
    expect((await open(npy([COUNT, 256], waves))).image).toBeUndefined();
  });

  it("refuse a size that does not fit", async () => {
    await expect(open(features, { image: "4x4" })).rejects.toThrow(/16 pixels, but a sample has 12 features/);
  });
});
