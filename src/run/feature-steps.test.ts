import { describe, expect, test } from "vitest";
import type { Dataset } from "../data/dataset.ts";
import { csv, fixtureBytes, open } from "../data/fixtures/helpers.ts";
import { generateSubspaces } from "../data/generated.ts";
import { range } from "../linalg/matrix.ts";
import { Random } from "../linalg/random.ts";
import { complete } from "../linalg/work.ts";
import { chooseCleaningSteps, chooseInputSteps } from "./feature-steps.ts";
import { amount, around, cellCounts, documentLines, flag, tableText, word } from "./fixtures/made-up.ts";
import { Run, runToEnd } from "./run.ts";
import { DEFAULT_SETTINGS } from "./settings.ts";

const run = (dataset, given = {}) => complete(runToEnd(dataset, given));
const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const everyRow = (dataset: Dataset) => range(0, Math.min(dataset.samples, 2000));
const labelled = (rows, groups) => open(csv(rows.map((row, i) => [...row, `type ${i % groups}`])));

/** The steps that are told from a data set, each with its reason. */
function stepsFor(dataset: Dataset, fixed = {}) {
  const reading = chooseInputSteps(dataset, everyRow(dataset), fixed, true).choices;
  const all = reading.length ? reading : chooseCleaningSteps(dataset.read(everyRow(dataset)), dataset, fixed);
  return Object.fromEntries(all.map(({ option, value, reason }) => [option, `${value}: ${reason}`]));
}

const FOUR_GROUPS = [around([0, 5, 0, 5]), around([0, 0, 50, 50], 10), around([0, 2, 4, 6])];

describe("mixed tables", () => {
  test("text columns that carry nothing do not take over, unless the steps are switched off", async () => {
    const customers = await open(fixtureBytes("layouts/customers.csv"));
    expect(run(customers).scores.acc).toBeGreaterThan(0.95);
    expect(stepsFor(customers)).toEqual({
      unskew: expect.stringContaining(': "spend".'),
      discount: expect.stringContaining('other columns: "c0", "c1", "c2".'),
    });
    const { settings } = complete(Run.start(customers, { discount: false, unskew: false }));
    expect(settings).toMatchObject({ mixed: true, discount: false, unskew: false });
  });

  test.each([
    ["text with many values that is noise", 4, [...FOUR_GROUPS, word(2), word(12), word(40)]],
    ["text that is the structure", 4, [...many(4, () => word(4, 0.85)), around([0], 100), amount([50], 1)]],
    ["one telling text column", 3, [word(3, 0.95), around([0, 1, 2]), around([0]), word(2)]],
    [
      "two independent columns of groups",
      4,
      [around([0, 6, 0, 6]), around([0, 0, 6, 6]), word(3), flag([0.5])],
    ],
    ["twenty columns of noise", 4, [...FOUR_GROUPS, ...many(20, (i) => around([0], 1 + 10 * i))]],
    ["skewed amounts", 3, [amount([10, 100, 1000], 0.6), amount([500, 20, 20], 0.6), amount([100], 1.5)]],
    [
      "rare and even yes/no columns that are noise",
      4,
      [...FOUR_GROUPS, flag([0.01]), flag([0.05]), flag([0.5])],
    ],
    [
      "yes/no columns that are the structure",
      3,
      [...many(9, (i) => flag(many(3, (g) => (g === i % 3 ? 0.9 : 0.1)))), around([40], 10)],
    ],
  ])("%s", async (_, groups, cells) => {
    expect(run(await open(tableText(360, groups, cells))).scores.acc).toBeGreaterThan(0.92);
  });

  test("a valley that chance gives one of many columns discounts none", () => {
    for (let seed = 0; seed < 8; seed++) {
      const noise = { rows: 640, cols: 200, data: new Random(seed).normals(640 * 200) };
      expect(chooseCleaningSteps(noise, { features: 200 }, {})).toEqual([]);
    }
  });

  test("many faint columns are kept beside two that say the same", () => {
    const data = new Random(1).normals(400 * 120);
    for (let row = 0; row < 400; row++) {
      for (let col = 2; col < 120; col++) data[row * 120 + col] += (row + col) % 2 ? 0.17 : -0.17;
      data[row * 120 + 1] += 3 * data[row * 120];
    }
    expect(chooseCleaningSteps({ rows: 400, cols: 120, data }, { features: 120 }, {})).toEqual([]);
  });

  test("no column is discounted where none stands out", async () => {
    expect(
      stepsFor(
        await open(
          tableText(
            500,
            2,
            many(10, () => around([0])),
          ),
        ),
      ),
    ).toEqual({});
    expect(
      stepsFor(
        await open(
          tableText(
            200,
            2,
            many(30, () => around([0, 0.6])),
          ),
        ),
      ),
    ).toEqual({});
  });
});

test("subspaces through the origin get no step", () => {
  for (const [ambient, subspaceDimension, samples] of [
    [3, 1, 150],
    [12, 2, 60],
    [30, 15, 150],
    [100, 5, 500],
  ]) {
    const settings = { ...DEFAULT_SETTINGS, ambient, subspaceDimension, samples };
    expect(stepsFor(generateSubspaces(settings, 0))).toEqual({});
  }
});

describe("large offsets", () => {
  test.each(["auto", "paper"])("are taken out under the %s recipe, and a note says so", async (recipe) => {
    const { scores, notes } = run(await open(fixtureBytes("layouts/offset.csv")), { recipe });
    expect(scores.acc).toBeGreaterThan(0.95);
    expect(notes).toContain("A large offset of 1000000000 is taken out of every feature.");
  });

  test("are warned of when they are kept", async () => {
    const { notes } = run(await open(fixtureBytes("layouts/offset.csv")), {
      recipe: "paper",
      removeOffset: false,
    });
    expect(notes.join()).toContain("Warning: there is a large offset");
  });

  test("leave the origin where it was, and a missing cell near the others", async () => {
    const plain = generateSubspaces({ ...DEFAULT_SETTINGS, ambient: 12, subspaceDimension: 2 }, 0).read(
      range(0, 100),
    );
    const rows = many(100, (i) =>
      Array.from(plain.data.subarray(12 * i, 12 * i + 12), (value) => value - 3e9),
    );
    const dataset = await open(csv([...rows, ["", ...rows[0].slice(1)]]));
    const read = complete(Run.start(dataset, { recipe: "paper", clusters: 2 })).read(range(0, 101)).data;
    expect(Math.max(...plain.data.map((value, at) => Math.abs(value - read[at])))).toBeLessThan(1e-5);
    expect(Math.abs(read[1200])).toBeLessThan(1);
  });

  test("are taken out of pictures, whose pixels share one", async () => {
    const rows = many(40, (i) => many(16, (at) => 2e9 + (at % 4) * (i % 2) + (at >> 2) * (1 - (i % 2))));
    const dataset = await open(csv(rows), {
      image: "4x4",
      pixelOrder: "columns",
      label: "none",
      header: false,
    });
    const read = complete(Run.start(dataset, { recipe: "paper", clusters: 2 })).read(range(0, 1));
    expect([...read.data]).toEqual(many(16, (at) => at % 4));
  });

  test("are taken out of one column alone, while the table keeps its own units", async () => {
    const dataset = await open(
      tableText(300, 3, [around([1.7e12, 1.7e12 + 8e3, 1.7e12 + 16e3], 1e3), around([5])]),
    );
    const { scores, run: finished } = run(dataset);
    expect(scores.acc).toBeGreaterThan(0.95);
    expect([...finished.input.offsets]).toEqual([1.7e12, 0]);
    expect(dataset.table[0].of(range(0, 1))[0]).toBeGreaterThan(1.6e12);
  });
});

describe("counts", () => {
  test.each([
    ["tfidf", 150],
    ["log", 30_000],
  ])("get %s at a depth of %i", async (kind, depth) => {
    const { scores, run: finished } = run(await labelled(cellCounts(240, 600, 4, depth), 4));
    expect(finished.settings).toMatchObject({ counts: kind, reduce: 50 });
    expect(scores.acc).toBeGreaterThan(0.95);
  });

  test.each([
    ["saturated pixels", (random) => (random.below(4) ? 0 : Math.min(255, random.below(400)))],
    ["ratings", (random) => random.below(6)],
    ["genotypes", (random) => [0, 0, 0, 1, 1, 2][random.below(6)]],
    ["yes/no answers", (random) => Number(random.below(4) === 0)],
    ["whole-numbered measurements", (random) => Math.round(500 + 40 * random.normal())],
  ])("are not seen in %s", async (_, cell) => {
    const random = new Random(0);
    expect(
      stepsFor(
        await labelled(
          many(60, () => many(320, () => cell(random))),
          2,
        ),
      ),
    ).toEqual({});
  });

  test("refuse negative values", async () => {
    const dataset = await open(
      tableText(
        50,
        2,
        many(3, () => around([0])),
      ),
    );
    expect(() => run(dataset, { counts: "log" })).toThrow(/Counts cannot be negative/);
  });
});

describe("sparse samples", () => {
  const lines = [...documentLines(400, 30_000, 4)].join("");

  test.each([
    ["counts", lines, {}],
    ["signed values", lines.replaceAll(/(\d*[13579]):(\d)/g, "$1:-$2.5"), {}],
    ["the paper's recipe", lines, { recipe: "paper" }],
    ["a compared method on a subsample", lines, { method: "kmeans", limit: 300 }],
  ])("are never made dense, with %s", async (_, text, given) => {
    const dataset = await open(text);
    const read = () => expect.unreachable("A row was made dense.");
    expect(run(Object.create(dataset, { read: { value: read } }), given).scores.acc).toBeGreaterThan(0.95);
  });
});

describe("impulse noise", () => {
  /** Smooth blots at one of four places, on a black ground. */
  async function blots() {
    const random = new Random(0);
    const picture = (i) => {
      const [y, x] = [5 + 6 * (i % 2) + random.normal() / 2, 5 + 3 * (i & 2) + random.normal() / 2];
      return many(256, (at) =>
        Math.min(255, Math.round(300 * Math.exp(-(((at >> 4) - y) ** 2 + ((at & 15) - x) ** 2) / 12))),
      );
    };
    return labelled(many(200, picture), 4);
  }

  test("is repaired, unless that is switched off", async () => {
    const dataset = await blots();
    const noisy = { noise: "salt-and-pepper", noiseLevel: 0.2 };
    const { scores, run: finished } = run(dataset, noisy);
    expect(finished.choices[0]).toMatchObject({
      option: "repairImpulses",
      reason: expect.stringMatching(/About (19|20|21) %/),
    });
    expect(scores.acc).toBeGreaterThan(0.95);
    const kept = complete(Run.start(dataset, { ...noisy, repairImpulses: false }));
    expect(kept.engine.model().features.preprocessor.cleaning).toBeUndefined();
  });

  test("is told from the values of a file, and not seen in clean or black-and-white pictures", async () => {
    const dataset = await blots();
    const { data } = dataset.read(range(0, 200));
    const random = new Random(1);
    const mapped = (map) =>
      labelled(
        many(200, (i) => Array.from(data.subarray(256 * i, 256 * i + 256), map)),
        4,
      );
    const struck = await mapped((value) => (random.below(5) ? value : 255 * random.below(2)));
    const binary = await mapped((value) => Number(value > 99));
    expect([struck, binary, dataset].map(({ image }) => image)).toEqual(
      many(3, () => ({ height: 16, width: 16 })),
    );
    expect([struck, binary, dataset].map((one) => Object.keys(stepsFor(one)))).toEqual([
      ["repairImpulses"],
      [],
      [],
    ]);
  });
});
