import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { AFFINITIES } from "../baselines/options.ts";
import { normals, settingsWith, union } from "./fixtures/matrices.ts";
import { openFiles } from "../data/files.ts";
import { generateSubspaces } from "../data/generated.ts";
import { InputError } from "../engine/errors.ts";
import { score } from "../engine/metrics.ts";
import { pickRows, range, rowRange, stack, toRows, zeros, type Matrix } from "../linalg/matrix.ts";
import { complete } from "../linalg/work.ts";
import { isOurs, methodCost, METHODS, startMethod } from "./methods.ts";
import { resolveSettings } from "./resolve.ts";
import { runToEnd } from "./run.ts";
import { METHOD_IDS, type MethodId, type Overrides } from "./settings.ts";

/** Small enough that 400 samples cross windows, batches and the limit of the fit. */
const SMALL: Overrides = {
  clusters: 3,
  atoms: 30,
  window: 150,
  representatives: 60,
  fitLimit: 150,
  kmeansBatch: 50,
};

function cluster(method: MethodId, samples: Matrix, overrides: Overrides = {}, block = samples.rows) {
  const { settings } = resolveSettings({}, { method, ...SMALL, ...overrides });
  const clusterer = complete(startMethod(rowRange(samples, 0, 120), settings, { samples: samples.rows }));
  const starts = range(0, Math.ceil(samples.rows / block)).map((k) => k * block);
  const pass = (label: (piece: Matrix, at: number) => Int32Array) =>
    Array.from(starts).flatMap((at) => Array.from(label(rowRange(samples, at, at + block), at)));
  const arrivals = pass((piece) => complete(clusterer.partialFit(piece)));
  complete(clusterer.finish());
  return { clusterer, arrivals, labels: pass((piece, at) => complete(clusterer.predict(piece, at))) };
}

const accuracy = (classes: Int32Array, labels: ArrayLike<number>) =>
  score(classes, Int32Array.from(labels)).acc;
const within = (labels: number[], clusters: number) =>
  labels.every((label) => label >= 0 && label < clusters);

describe.each(METHOD_IDS)("%s", (method) => {
  const clean = union({ samples: 500, scatter: 0, angle: 60 });
  // k-means knows no subspaces, so it gets a ball on each.
  const z = method === "kmeans" ? balls(clean.classes) : clean.z;
  const [stream, classes] = [rowRange(z, 0, 400), clean.classes.subarray(0, 400)];

  it("separates clean independent subspaces, also in samples it never saw", () => {
    const { clusterer, labels, arrivals } = cluster(method, stream);
    expect(accuracy(classes, labels)).toBeGreaterThan(0.95);
    const unseen = complete(clusterer.predict(rowRange(z, 400)));
    expect(accuracy(clean.classes, [...labels, ...unseen])).toBeGreaterThan(0.95);
    if (METHODS[method].family === "batch") expect(new Set(arrivals)).toEqual(new Set([-1]));
    else expect(accuracy(classes.subarray(300), arrivals.slice(300))).toBeGreaterThan(0.95);
  });

  it("gives the same labels again, at any block size, and after finishing twice", () => {
    const noisy = union({ samples: 400, scatter: 1 }).z;
    const [whole, pieces] = [cluster(method, noisy), cluster(method, noisy, {}, 37)];
    expect(pieces.arrivals).toEqual(whole.arrivals);
    expect(pieces.labels).toEqual(whole.labels);
    complete(whole.clusterer.finish());
    expect(Array.from(complete(whole.clusterer.predict(noisy, 0)))).toEqual(whole.labels);
  });

  it("estimates the number of clusters", () => {
    const { labels } = cluster(method, stream, { clusters: "auto" });
    expect(new Set(labels).size).toBe(3);
  });

  it("is not thrown by a few zero and duplicate samples", () => {
    const odd = stack([zeros(2, z.cols), pickRows(z, [0, 0, 1]), rowRange(z, 0, 135)]);
    const { labels } = cluster(method, odd);
    expect(within(labels, 3)).toBe(true);
    expect(accuracy(classes.subarray(0, 135), labels.slice(5))).toBeGreaterThan(0.95);
  });

  it.each([
    ["all zero", zeros(170, 6), 2],
    ["all alike", pickRows(z, new Int32Array(170)), 2],
    ["of one feature", normals(170, 1), 2],
    ["wider than they are many", normals(12, 200), 2],
    ["in one cluster", rowRange(z, 0, 40), 1],
    ["as few as the clusters", rowRange(z, 0, 3), 3],
    ["one in number", rowRange(z, 0, 1), "auto"],
  ] as const)("labels and codes samples that are %s", (_, samples, clusters) => {
    const { clusterer, labels } = cluster(method, samples, { clusters });
    expect(within(labels, clusters === "auto" ? 1 : clusters)).toBe(true);
    const codes = clusterer.encode && complete(clusterer.encode(samples, 0));
    expect(codes?.data.every(Number.isFinite) ?? method === "kmeans").toBe(true);
  });

  it("refuses more clusters than samples", () => {
    expect(() => cluster(method, rowRange(z, 0, 2))).toThrow(InputError);
  });

  // The other methods code against atoms, or not at all.
  if (!isOurs(method) && method !== "orsc" && method !== "kmeans")
    it("has block-diagonal codes, with columns in the stream's order", () => {
      const { clusterer } = cluster(method, rowRange(z, 0, 120));
      const weights = [
        complete(clusterer.encode!(rowRange(z, 0, 120), 0)),
        complete(clusterer.encode!(rowRange(z, 120, 240))),
      ];
      weights.forEach((codes, part) => {
        let [inside, total] = [0, 0];
        toRows(codes).forEach((code, i) =>
          code.forEach((value, j) => {
            total += value ** 2;
            if (classes[120 * part + i] === classes[j]) inside += value ** 2;
          }),
        );
        expect([codes.rows, codes.cols]).toEqual([120, 120]);
        expect(inside / total).toBeGreaterThan(0.9);
      });
    });
});

function balls(classes: Int32Array): Matrix {
  const points = normals(classes.length, 14);
  classes.forEach((label, i) => (points.data[i * 14 + label] += 20));
  return points;
}

describe("what a result says of itself", () => {
  const { z } = union({ samples: 200 });

  it("marks a subsample, as the cost foretold", () => {
    const settings = settingsWith({ ...SMALL, method: "lsr" });
    expect(methodCost(settings, { samples: 200, features: 14 })).toMatchObject({
      subsample: 150,
      warning: /fit 150/,
    });
    expect(cluster("lsr", z).clusterer.notes().join()).toMatch(/subsample of 150 of the 200/);
    expect(methodCost(settings, { samples: 150, features: 14 }).warning).toBeUndefined();
    expect(cluster("lsr", rowRange(z, 0, 150)).clusterer.notes()).toEqual([]);
  });

  it("warns of a slow method before it starts", () => {
    const { warning } = methodCost(settingsWith({ method: "osrc" }), { samples: 1e6, features: 784 });
    expect(warning).toMatch(/OSRC will take about \d+ minutes/);
  });

  it("calls ORSC our reading", () => {
    expect(cluster("orsc", z).clusterer.notes().join()).toMatch(/our reading/);
  });

  it("follows the user's λ1, and says when it empties the codes", () => {
    expect(cluster("l0-ensc", z, { lambda1: 100 }).clusterer.notes().join()).toMatch(
      /150 of 150 codes are empty/,
    );
    expect(cluster("l0-ensc", z, { lambda1: 100, l0EnscLambda1: 1e-3 }).clusterer.notes().join()).not.toMatch(
      /empty/,
    );
  });

  it("scores windows by themselves beside the stream", () => {
    const shape = { scenario: "steady", subspaces: 3, samples: 400, scatter: 0 } as const;
    const dataset = generateSubspaces(settingsWith(shape), 0);
    const truth = dataset.truth!;
    // The classes change their names after the second window, which only the stream's ACC can notice.
    const of = (rows: Int32Array) =>
      truth.of(rows).map((label, i) => (rows[i] < 300 ? label : (label + 1) % 3));
    const run = (method: MethodId) =>
      complete(runToEnd({ ...dataset, truth: { ...truth, of } }, { ...SMALL, method }));
    expect(run("tssrc")).toMatchObject({ windowAcc: 1, scores: { acc: 0.75 } });
    expect(run("lsr").windowAcc).toBeUndefined();
  });

  it("gives purity by window, which splitting a class does not lower", () => {
    const dataset = generateSubspaces(
      settingsWith({ scenario: "steady", subspaces: 3, samples: 300, scatter: 0 }),
      0,
    );
    const { windowAcc, windowPurity } = complete(
      runToEnd(dataset, { ...SMALL, method: "osrc", clusters: 6 }),
    );
    expect(windowPurity).toBe(1);
    expect(windowAcc).toBeLessThan(0.9);
  });
});

describe("the affinities", () => {
  const { z, classes } = union({ samples: 200, scatter: 0, angle: 60 });

  it.each(AFFINITIES)("%s separates clean subspaces, from square codes and from ORSC's", (affinity) => {
    for (const method of ["lsr", "orsc"] as const)
      for (const clusters of [3, "auto"])
        expect(accuracy(classes, cluster(method, z, { affinity, clusters }).labels)).toBeGreaterThan(0.95);
  });

  it("follow a user who asks for the code graph, but not our preset", () => {
    const resolve = (given) =>
      resolveSettings({ id: "usps-300" }, { recipe: "paper", method: "tssrc", ...given }).settings;
    expect(resolve({}).affinity).toBe("raw");
    expect(resolve({ graph: "codes", neighbours: 5 })).toMatchObject({
      affinity: "codes",
      affinityNeighbours: 5,
    });
    expect(resolve({ graph: "codes", affinity: "svd" }).affinity).toBe("svd");
  });
});

describe("OSRC's usage threshold", () => {
  const { z, classes } = union({ samples: 450, scatter: 0, angle: 60 });
  const carried = (osrcUsage) => {
    const { clusterer, labels } = cluster("osrc", z, { osrcUsage, representatives: 150 });
    return { count: clusterer.solution.fitted.features.rows - 150, acc: accuracy(classes, labels) };
  };

  it("carries fewer samples as it rises, and the windows stay linked with none", () => {
    const [all, some, none] = [0, 0.3, 100].map(carried);
    expect([all.count, none.count]).toEqual([150, 0]);
    expect(some.count).toBeGreaterThan(0);
    expect(some.count).toBeLessThan(150);
    expect(none.acc).toBeGreaterThan(0.95);
  });
});

const folder = process.env.OENSC_DATA;

describe.skipIf(!folder)("on 300 USPS digits, with the paper's features", () => {
  it.each([
    ["ssc", 0.65],
    ["lrr", 0.55],
    ["olrsc", 0.6],
    ["osrc", 0.88],
    ["tssrc", 0.9],
    ["l0-ensc", 0.92],
  ] as const)("%s reaches %d, whether or not the file is recognised", async (method, floor) => {
    const file = new File([readFileSync(join(folder ?? "", "usps_300.csv"))], "digits.csv");
    const { dataset } = await openFiles({ files: [file] });
    for (const copy of [dataset, { ...dataset, id: undefined }])
      expect(complete(runToEnd(copy, { recipe: "paper", method })).scores?.acc).toBeGreaterThan(floor);
  });
});
