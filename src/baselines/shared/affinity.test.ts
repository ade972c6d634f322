import { Matrix as Exact, SingularValueDecomposition } from "ml-matrix";
import { expect, test } from "vitest";
import { fromRows, toRows } from "../../linalg/matrix.ts";
import { complete } from "../../linalg/work.ts";
import { distance, exact, normals } from "../../run/fixtures/matrices.ts";
import { affinityOf } from "./affinity.ts";

const codes = fromRows([
  [9, -3, 1],
  [0.25, 9, 0.25],
  [0, 0, 9],
]);
const features = fromRows([
  [1, 0],
  [0, 1],
  [0.6, 0.8],
]);
const weights = (rule) =>
  toRows(complete(affinityOf({ codes }, features, { affinityPower: 1, positive: false, ...rule }))).map(
    (row) => row.map((weight) => Number(weight.toFixed(4))),
  );

test("raw keeps the sizes of the codes, and scaled brings each to sum 1; an empty one takes its nearest sample", () => {
  expect(weights({ affinity: "raw" })).toEqual([
    [0, 3, 1],
    [0.25, 0, 0.25],
    [0, 1, 0],
  ]);
  expect(weights({ affinity: "scaled" })).toEqual([
    [0, 0.75, 0.25],
    [0.5, 0, 0.5],
    [0, 1, 0],
  ]);
  expect(weights({ affinity: "raw", affinityPower: 2 })[0]).toEqual([0, 9, 1]);
  expect(weights({ affinity: "raw", positive: true })[0]).toEqual([0, 0, 1]);
});

test("svd is a power of the cosines between the rows of U√Σ", () => {
  const square = normals(8, 8);
  const { leftSingularVectors, diagonal } = new SingularValueDecomposition(exact(square));
  const points = leftSingularVectors.mulRowVector(diagonal.map(Math.sqrt));
  points.divColumnVector(points.to2DArray().map((row) => Math.hypot(...row)));
  const expected = points.mmul(points.transpose()).pow(2).sub(Exact.eye(8));
  const rule = { affinity: "svd", affinityPower: 2, positive: false };
  expect(distance(complete(affinityOf({ codes: square }, normals(8, 8, 1), rule)), expected)).toBeLessThan(
    1e-3,
  );
});
