import { describe, expect, test } from "vitest";
import type { Dataset } from "../data/dataset.ts";
import { generateSubspaces } from "../data/generated.ts";
import { kmeans } from "../engine/labels/kmeans.ts";
import { score } from "../engine/metrics.ts";
import { runJob, type Helper } from "../engine/parallel/jobs.ts";
import { pickRows, range } from "../linalg/matrix.ts";
import { Random } from "../linalg/random.ts";
import { complete, drive } from "../linalg/work.ts";
import { Run, runToEnd } from "./run.ts";
import { DEFAULT_SETTINGS, type Overrides } from "./settings.ts";

type Cell = (group: number, column: number, noise: number, row: number) => number;

/** A table whose rows take the groups in turn. */
function table(samples: number, features: number, groups: number, cell: Cell): Dataset {
  const data = new Random(samples, features).normals(samples * features).map((noise, at) => {
    const row = Math.floor(at / features);
    return cell(row % groups, at % features, noise, row);
  });
  return {
    name: "table",
    samples,
    features,
    truth: { names: Array.from(range(0, groups), String), of: (rows) => rows.map((row) => row % groups) },
    fingerprint: "",
    notes: [],
    read: (rows) => pickRows({ rows: samples, cols: features, data }, rows),
  };
}

const subspaces = (given: Overrides) => generateSubspaces({ ...DEFAULT_SETTINGS, ...given }, given.seed ?? 0);
const auto = (dataset: Dataset, given: Overrides = {}) =>
  complete(runToEnd(dataset, { recipe: "auto", ...given }));
const alongOneRay = table(240, 2, 3, (group, _, noise) => 50 + 4 * group + noise);
const overlapping = table(300, 6, 4, (group, column, noise) => noise + (column === group ? 3.5 : 0));

function kmeansAccuracy({ read, samples, truth }: Dataset): number {
  const rows = range(0, samples);
  const { labels } = complete(kmeans(read(rows), truth!.names.length, new Random(0), 10));
  return score(truth!.of(rows), labels).acc;
}

describe("the auto recipe", () => {
  test.each<[string, Dataset]>([
    ["blobs along one ray from the origin", alongOneRay],
    ["overlapping blobs", overlapping],
    [
      "centred blobs with unused columns",
      table(200, 10, 4, (group, column, noise) =>
        column < 3 ? noise + (column === group >> 1 ? 12 * (group % 2) - 6 : 0) : 0,
      ),
    ],
    ["one feature", table(150, 1, 3, (group, _, noise) => 5 * group + noise)],
    ["twenty samples", table(20, 3, 2, (group, _, noise) => 4 * group + noise)],
    [
      "far more features than samples",
      table(60, 3000, 3, (group, column, noise) => noise + (column % 3 === group ? 0.6 : 0)),
    ],
  ])("ties k-means on %s", (_, dataset) => {
    expect(auto(dataset).scores!.acc).toBeGreaterThanOrEqual(kmeansAccuracy(dataset) - 0.01);
  });

  test.each<[string, Dataset]>([
    ["subspaces", subspaces({ scenario: "steady", samples: 500 })],
    [
      "a column of noise in a large unit",
      table(240, 4, 3, (group, column, noise) =>
        column === 3 ? 1000 * noise : noise + (column === group ? 6 : 0),
      ),
    ],
  ])("beats k-means on %s", (_, dataset) => {
    expect(kmeansAccuracy(dataset)).toBeLessThan(0.6);
    expect(auto(dataset).scores!.acc).toBeGreaterThan(0.97);
  });

  test("tells pictures apart by their stripes, wherever these fall and however they are lit", () => {
    const stripes = table(150, 144, 3, (group, pixel, noise, row) => {
      const [x, y] = [pixel % 12, Math.floor(pixel / 12)];
      return (1 + (row % 7)) * (2 + Math.sin(1.2 * [x, y, x + y][group] + row) + 0.2 * noise);
    });
    expect(kmeansAccuracy(stripes)).toBeLessThan(0.6);
    expect(auto({ ...stripes, image: { height: 12, width: 12 } }).scores!.acc).toBeGreaterThan(0.97);
  });

  test("permuting the true labels changes no cluster", () => {
    const shuffle = new Random(5).choose(alongOneRay.samples);
    const truth = { ...alongOneRay.truth!, of: (rows: Int32Array) => rows.map((row) => shuffle[row] % 3) };
    const [honest, permuted] = [auto(alongOneRay), auto({ ...alongOneRay, truth })];
    expect(permuted.scores!.acc).toBeLessThan(0.5);
    expect(permuted.labels).toEqual(honest.labels);
    expect(permuted.run.choices).toEqual(honest.run.choices);
  });

  test("leaves alone what the user has set, and gives a reason for the rest", () => {
    const given = { scaling: "standard", atoms: 33, lambda1: 5e-4, start: "codes" } as const;
    const { choices, settings } = auto(alongOneRay, given).run;
    expect(settings).toMatchObject(given);
    expect(choices.filter(({ option }) => option in given)).toEqual([]);
    expect(choices.map(({ option }) => option)).toEqual(
      expect.arrayContaining(["lambda2", "whiten", "lift", "power"]),
    );
    for (const { option, value, reason } of choices) {
      expect(settings[option]).toBe(value);
      expect(reason).toMatch(/^[A-Z].+\.$/);
    }
  });

  test("says so when the vote overrules the codes, and keeps the codes where they agree", () => {
    const { run, notes } = auto(overlapping, { lambda1: 10, atoms: 40 });
    expect(run.engine!.vote).toBe("overruled");
    expect(notes.join(" ")).toContain("not from the codes");
    const apart = auto(table(240, 3, 3, (group, column, noise) => noise + (column === group ? 15 : 0)));
    expect(apart.run.engine!.model().classifier.rule).toHaveProperty("coder");
    expect(apart.notes).toEqual([]);
  });

  test.each<[string, Dataset]>([
    ["all zeros", table(30, 4, 2, () => 0)],
    ["two distinct rows", table(30, 4, 3, (_, column, __, row) => column + (row % 2))],
    ["three samples", table(3, 2, 2, (_, __, noise) => noise)],
    ["one sample", table(1, 5, 1, (_, __, noise) => noise)],
    ["blank pictures", { ...table(30, 64, 2, () => 7), image: { height: 8, width: 8 } }],
  ])("labels every sample of %s, with the count given or not", (_, dataset) => {
    for (const given of [{}, { clusters: "auto" } as const]) {
      const { labels, clusters, distances } = auto(dataset, given);
      expect(labels.every((label) => label >= 0 && label < clusters)).toBe(true);
      expect(distances!.every(Number.isFinite)).toBe(true);
    }
  });
});

describe("the vote", () => {
  const rare = (row: number) => (row % 100 < 2 ? 1 + (row % 100) : 0);
  const rareBlobs: Dataset = {
    ...table(5000, 5, 3, (_, column, noise, row) => noise + (column + 1 === rare(row) ? 20 : 0)),
    truth: { names: ["0", "1", "2"], of: (rows) => rows.map(rare) },
  };

  test.each([3, "auto"] as const)("finds blobs of 98, 1 and 1 in a hundred, with clusters %s", (clusters) => {
    expect(auto(rareBlobs, { clusters }).scores!.acc).toBeGreaterThan(0.999);
  });

  test.each([0, 1, 2])("keeps a column that alone shows a rare blob, with seed %i", (seed) => {
    const centres = [
      [0, 0],
      [12, 4],
      [-3, 5],
    ];
    const blobs = table(2000, 2, 3, (_, column, noise, row) => noise + 1.5 * centres[rare(row)][column]);
    expect(auto({ ...blobs, truth: rareBlobs.truth }, { seed }).scores!.acc).toBeGreaterThan(0.998);
  });

  test("follows the empty space between two rings", () => {
    const rings = table(
      500,
      2,
      2,
      (group, column, noise, row) => (1 + group) * Math.sin(row + (column * Math.PI) / 2) + 0.1 * noise,
    );
    expect(kmeansAccuracy(rings)).toBeLessThan(0.6);
    expect(auto(rings).scores!.acc).toBeGreaterThan(0.99);
  });

  test("keeps its doubts where the codes agree with it", () => {
    const touching = table(400, 3, 3, (group, column, noise) => noise + (column === group ? 4.5 : 0));
    const { run, confidence } = auto(touching);
    expect(run.engine!.model().classifier.rule).toMatchObject({ kind: "prototypes", coder: {} });
    expect(confidence!.filter((value) => value < 0.9).length).toBeGreaterThan(3);
  });

  test("is least sure of the samples that it gets wrong", () => {
    const blurred = table(400, 4, 4, (group, column, noise) => noise + (column === group ? 2.8 : 0));
    const { labels, confidence, scores } = auto(blurred);
    const surer = range(0, 400)
      .toSorted((a, b) => confidence![b] - confidence![a])
      .subarray(0, 200);
    expect(confidence!.every((value) => value >= 0 && value <= 1)).toBe(true);
    expect(scores!.acc).toBeLessThan(0.96);
    expect(
      score(
        blurred.truth!.of(surer),
        surer.map((row) => labels[row]),
      ).acc,
    ).toBeGreaterThan(0.98);
  });

  test("gives way to the codes when the stream leaves its warm-up behind", () => {
    const sorted = table(1200, 6, 3, (group, column, noise) => noise + (column === group ? 12 : 0));
    const { run, scores } = auto(sorted, { order: "arriving", warmup: 200 });
    expect(run.engine!.vote).not.toBe("overruled");
    expect(scores!.acc).toBeGreaterThan(0.99);
  });

  test("comes out the same with a second thread, and reports its progress", async () => {
    const jobs = new Set<string>();
    const helper: Helper = async (name, args) =>
      structuredClone(runJob(name, (jobs.add(name), structuredClone(args))));
    const shares: number[] = [];
    const given = { recipe: "auto", clusters: "auto" } as const;
    const shared = await drive(
      runToEnd(overlapping, given, { helper, onChoosing: (share) => shares.push(share) }),
    );
    const alone = auto(overlapping, given);
    expect([shared.labels, shared.confidence, shared.run.counts]).toEqual([
      alone.labels,
      alone.confidence,
      alone.run.counts,
    ]);
    expect([...jobs]).toEqual(
      expect.arrayContaining(["surveyViews", "examineCounts", "allBallots", "scoreBallots"]),
    );
    expect(shares.length).toBeGreaterThan(3);
    expect([shares, shares.at(-1)]).toEqual([shares.toSorted((a, b) => a - b), 1]);
  });
});

describe("an unknown count", () => {
  test.each(["best", "auto"] as const)(
    "is exact on 18 of 20 generated streams with the %s recipe",
    (recipe) => {
      const exact = range(0, 20).filter((seed) => {
        const scenario = seed % 2 ? "steady" : "arriving";
        const given = {
          recipe,
          seed,
          scenario,
          subspaces: 2 + (seed % 9),
          samples: 2500,
          clusters: "auto",
        } as const;
        return complete(runToEnd(subspaces(given), given)).clusters === given.subspaces;
      });
      expect(exact.length).toBeGreaterThanOrEqual(18);
    },
  );

  test("climbs one by one on the opening stream", () => {
    const run = complete(Run.start(subspaces({}), { clusters: "auto" }));
    const counts = [run.engine!.clusters];
    while (!run.done) {
      complete(run.advance(100));
      if (run.engine!.clusters !== counts.at(-1)) counts.push(run.engine!.clusters);
    }
    expect(counts).toEqual([2, 3, 4, 5]);
  });

  test("keeps a late, small subspace in the final fit", () => {
    const given = { seed: 2, clusters: "auto" } as const;
    expect(complete(runToEnd(subspaces(given), given)).clusters).toBe(5);
  });

  test("is offered at both levels for two distant pairs of blobs", () => {
    const pairs = table(400, 3, 4, (group, _, noise) => noise + 2 * (group & 2) + 20 * (group & 1));
    const { run, clusters } = auto(pairs, { clusters: "auto" });
    const offered = run.counts.map((count) => count.clusters);
    expect(offered).toEqual(expect.arrayContaining([2, 4]));
    expect(clusters).toBe(offered[0]);
  });

  const uniform = new Random(3);
  test.each<[string, Dataset]>([
    ["one Gaussian", table(400, 3, 2, (_, column, noise) => 10 + (column + 1) * noise)],
    ["one Gaussian in many dimensions", table(300, 60, 2, (_, __, noise) => noise)],
    ["uniform noise", table(500, 2, 2, () => uniform.uniform())],
  ])("is 1 for %s, which is said to have no clusters", (_, dataset) => {
    const { clusters, notes } = auto(dataset, { clusters: "auto" });
    expect([clusters, notes.join()]).toEqual([1, expect.stringContaining("no clusters")]);
    expect(auto(dataset, { clusters: 3 }).notes.join()).toContain("arbitrary");
  });

  test("is 2 for two overlapping Gaussians with a valley between them", () => {
    const pair = table(1000, 2, 2, (group, _, noise) => noise + 2.3 * group);
    expect(auto(pair, { clusters: "auto" }).clusters).toBe(2);
  });

  test("is found for a table of yes/no answers", () => {
    const answers = table(200, 16, 4, (group, column, noise) =>
      Number((column % 4 === group) !== noise > 1.5),
    );
    expect(auto(answers, { clusters: "auto" }).clusters).toBe(4);
  });

  test("is found for blobs in an unlabelled table", () => {
    const blobs = table(300, 3, 4, (group, column, noise) => 20 + noise + (column === group ? 9 : 0));
    expect(auto({ ...blobs, truth: undefined }).clusters).toBe(4);
  });
});
