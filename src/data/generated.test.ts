import { Matrix as Exact, SingularValueDecomposition } from "ml-matrix";
import { expect, test } from "vitest";
import { mean } from "../linalg/elementwise.ts";
import { range, toRows } from "../linalg/matrix.ts";
import { generateSubspaces } from "./generated.ts";
import { withNoise } from "./noise.ts";
import { streamOrder } from "./order.ts";

const shape = {
  scenario: "steady",
  subspaces: 4,
  subspaceDimension: 3,
  ambient: 40,
  scatter: 0,
  angle: 35,
  samples: 1000,
};

function span(data, label, rows) {
  const svd = new SingularValueDecomposition(
    new Exact(toRows(data.read(rows.filter((row) => data.truth.of(Int32Array.of(row))[0] === label)))),
    { autoTranspose: true },
  );
  return svd.rightSingularVectors.subMatrix(
    0,
    39,
    0,
    svd.diagonal.filter((value) => value > 1e-4).length - 1,
  );
}
const angles = (a, b) =>
  new SingularValueDecomposition(a.transpose().mmul(b)).diagonal.map((cosine) =>
    Math.round((Math.acos(Math.min(1, cosine)) * 180) / Math.PI),
  );

test("subspaces have the asked dimension and angle", () => {
  const data = generateSubspaces(shape, 0);
  expect(angles(span(data, 0, range(0, 200)), span(data, 3, range(0, 200)))).toEqual([35, 35, 35]);
});

test("a switch replaces a subspace halfway", () => {
  const data = generateSubspaces({ ...shape, scenario: "switching" }, 0);
  const [early, before, after] = [0, 400, 500].map((from) => span(data, 1, range(from, from + 100)));
  expect([angles(early, before), angles(before, after)]).toEqual([
    [0, 0, 0],
    [90, 90, 90],
  ]);
});

test("subspaces arrive one after another", () => {
  const { truth } = generateSubspaces({ ...shape, scenario: "arriving" }, 0);
  expect([0, 250, 500, 750].map((from) => new Set(truth.of(range(from, from + 250))).size)).toEqual([
    2, 3, 4, 4,
  ]);
});

test.each([1, 2, 17, 1000])("every order of %i samples takes each once", (samples) => {
  const data = generateSubspaces({ ...shape, samples }, 0);
  for (const kind of ["shuffled", "file", "arriving"])
    expect(streamOrder(data, kind, 3)(0, samples).sort()).toEqual(range(0, samples));
});

test("a shuffle mixes the file, and the arriving order opens with two classes", () => {
  const data = generateSubspaces(shape, 0);
  expect(Math.abs(mean(streamOrder(data, "shuffled", 0)(0, 200)) - 500)).toBeLessThan(60);
  expect(new Set(data.truth.of(streamOrder(data, "arriving", 0)(0, 100)))).toEqual(new Set([0, 1]));
  expect(() => streamOrder({ samples: 5 }, "arriving", 0)).toThrow(/needs true labels/);
});

test("noise has the asked level, and is the same whenever a row is read", () => {
  const data = generateSubspaces({ ...shape, scatter: 0.1 }, 0);
  const rows = range(0, 1000);
  const clean = data.read(rows).data;
  const [salted, speckled] = ["salt-and-pepper", "speckle"].map((kind) => withNoise(data, kind, 0.2, 0));
  expect(mean(salted.read(rows).data.map((value, i) => Number(value !== clean[i])))).toBeCloseTo(0.2, 2);
  expect(mean(speckled.read(rows).data.map((value, i) => (value / clean[i] - 1) ** 2))).toBeCloseTo(0.2, 2);
  expect(salted.read(Int32Array.of(9)).data).toEqual(salted.read(rows).data.slice(360, 400));
});
