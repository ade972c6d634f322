import { describe, expect, test } from "vitest";
import { Random } from "../linalg/random.ts";
import { OENSC, score } from "./index.ts";

const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** The scores of three seeds. `shape` gets a source of normal numbers, and gives a maker of each cluster's samples. */
function scores(clusters, shape, given = { clusters }) {
  return many(3, (seed) => {
    const random = new Random(seed, 7);
    const normals = (count) => [...random.normals(count)];
    const sample = shape(normals);
    const truth = many(480, (i) => i % clusters);
    return score(truth, new OENSC({ ...given, seed }).fit(truth.map((k) => sample(k))).labels);
  });
}
const worstAcc = (...args) => Math.min(...scores(...args).map(({ acc }) => acc));

/** Subspaces along the axes, turned by the reflection in a random plane. `noise` is against a signal of length 1. */
const subspaces = (features, dimensions, noise) => (normals) => {
  const mirror = normals(features);
  const dot = (x) => x.reduce((total, value, j) => total + value * mirror[j], 0);
  return (k) => {
    const first = dimensions.slice(0, k).reduce((a, b) => a + b, 0);
    const x = normals(features).map((value) => (noise * value) / Math.sqrt(features));
    normals(dimensions[k]).forEach(
      (value, j) => (x[(first + j) % features] += value / Math.sqrt(dimensions[k])),
    );
    return x.map((value, j) => value - (2 * dot(x) * mirror[j]) / dot(mirror));
  };
};
const blobs = (features, centre) => (normals) => (k) =>
  normals(features).map((value, j) => value + centre(k, j));
const oppositePairs = (distance) => (k, j) => (j === k >> 1 ? (k & 1 ? distance : -distance) : 0);

describe("subspaces that cross at the origin", () => {
  test.each([
    ["three lines in 4 features", 4, [1, 1, 1], 0.01, 0.98],
    ["four lines in 30 features", 30, [1, 1, 1, 1], 0.03, 0.97],
    ["a plane and two lines", 4, [2, 1, 1], 0.01, 0.97],
    ["noisy lines", 10, [1, 1, 1], 0.3, 0.85],
    ["subspaces with as much noise as signal", 30, [5, 5, 5, 5], 1, 0.7],
  ])("%s are found", (_, features, dimensions, noise, least) => {
    expect(worstAcc(dimensions.length, subspaces(features, dimensions, noise))).toBeGreaterThan(least);
  });

  test.each([
    ["a column of zeros", (x) => [...x, 0]],
    ["a copy of each column", (x) => [...x, ...x]],
  ])("%s does not pass for the subspaces' dimension", (_, widen) => {
    const shape = (normals) => {
      const sample = subspaces(9, [3, 3, 3], 0.3)(normals);
      return (k) => widen(sample(k));
    };
    expect(worstAcc(3, shape)).toBeGreaterThan(0.95);
  });

  test("lines are counted", () => {
    for (const { ari } of scores(4, subspaces(10, [1, 1, 1, 1], 0.02), {})) expect(ari).toBeGreaterThan(0.9);
  });
});

describe("other data that is its own mirror image", () => {
  test.each([
    ["two opposite blobs", 2, blobs(5, oppositePairs(2.5)), 0.97],
    ["far blobs in opposite pairs", 4, blobs(2, oppositePairs(12)), 0.99],
    ["overlapping blobs in opposite pairs, among columns of noise", 8, blobs(20, oppositePairs(2.7)), 0.7],
    ["blobs in a row", 4, blobs(3, (k, j) => (j ? 0 : 8 * k - 12)), 0.99],
    [
      "rings around the origin",
      2,
      (normals) => (k) => {
        const [x, y, noise] = normals(3);
        return [x, y].map((value) => (value / Math.hypot(x, y)) * (1 + k + 0.05 * noise));
      },
      0.99,
    ],
  ])("%s are not taken for subspaces", (_, clusters, shape, least) => {
    expect(worstAcc(clusters, shape)).toBeGreaterThan(least);
  });

  test("far blobs in opposite pairs are not counted as lines", () => {
    for (const { ari } of scores(4, blobs(3, oppositePairs(12)), {})) expect(ari).toBeGreaterThan(0.99);
  });
});
