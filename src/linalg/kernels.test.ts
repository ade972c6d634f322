import { EigenvalueDecomposition, Matrix as Reference, SingularValueDecomposition } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { crossing } from "./blocks.ts";
import { decomposing, principalDirections, spectralFunction, symmetricEigen } from "./eigen.ts";
import { columnSums, largestInRows, scaleColumns, scaleRows, sum } from "./elementwise.ts";
import { fromRows, range, rowRange, stack, toRows, zeros } from "./matrix.ts";
import { crossProduct, dots, multiply, quantizedDots } from "./product.ts";
import { dotsOfQuantized, quantizedWidth, quantizeInto } from "./quantized-rows.ts";
import { Random } from "./random.ts";
import { bestNewCentre, groupEnergies, linkWeights, nearestRows, normalizeRows, rowDots } from "./rows.ts";
import { SparseBuilder, toSparse } from "./sparse.ts";
import { complete } from "./work.ts";

const random = new Random(1);
const normals = (rows, cols) => ({ rows, cols, data: random.normals(rows * cols) });
const exact = (a) => new Reference(toRows(a));
const gap = (a, reference) => exact(a).sub(reference).abs().max();

describe.each([
  [1, 1, 1],
  [3, 5, 7],
  [4, 8, 8],
  [5, 1, 9],
  [67, 33, 17],
  [261, 131, 41],
])("at %i × %i × %i", (n, k, m) => {
  const [a, b, c] = [normals(n, k), normals(k, m), normals(m, k)];

  test("products match ml-matrix", () => {
    const tall = normals(n, m);
    expect(gap(multiply(a, b), exact(a).mmul(exact(b)))).toBeLessThan(1e-4);
    expect(gap(dots(a, c), exact(a).mmul(exact(c).transpose()))).toBeLessThan(1e-4);
    expect(gap(crossProduct(a, tall), exact(a).transpose().mmul(exact(tall)))).toBeLessThan(2e-4);
    expect(gap(crossProduct(a), exact(a).transpose().mmul(exact(a)))).toBeLessThan(5e-4);
  });

  test("the quantized product is good to four digits of the vectors' lengths, at any scale", () => {
    const [left, right] = [normalizeRows(normals(n, k)), normalizeRows(normals(m, k))];
    const small = { ...left, data: left.data.map((value) => value * 1e-9) };
    expect(gap(quantizedDots(left, right), exact(left).mmul(exact(right).transpose()))).toBeLessThan(1e-4);
    expect(gap(quantizedDots(small, right), exact(small).mmul(exact(right).transpose()))).toBeLessThan(1e-13);
  });

  test("rows that were quantized beforehand give the same product, wherever they are cut", () => {
    const quantized = zeros(n, quantizedWidth(k));
    quantizeInto(a, quantized);
    expect(dotsOfQuantized(rowRange(quantized, n >> 1), c)).toEqual(quantizedDots(rowRange(a, n >> 1), c));
  });

  test("the sparse form holds the non-zeros and nothing else", () => {
    const sparse = { ...a, data: a.data.map((value) => (Math.abs(value) > 1 ? value : 0)) };
    expect(toSparse(sparse)).toEqual(new SparseBuilder().addRows(sparse).finish(k));
  });

  test("column sums match ml-matrix, over all rows or some", () => {
    expect([...columnSums(a)]).toEqual(exact(a).sum("column"));
    const chosen = range(0, n).filter((i) => i % 3 !== 1);
    expect([...columnSums(a, chosen)]).toEqual(
      exact(a)
        .subMatrixRow([...chosen])
        .sum("column"),
    );
  });

  test("a row's largest value is found at its first place", () => {
    const tied = { ...a, data: a.data.map(Math.round) };
    expect([...largestInRows(tied)]).toEqual(
      toRows(tied).map((values) => values.indexOf(Math.max(...values))),
    );
  });

  test("the best new centre is the one a plain search finds", () => {
    const [points, candidates] = [toRows(a), [n - 1, 0, n >> 1]];
    const gaps = random.normals(n).map((value) => 2 * k * value ** 2);
    const trials = candidates.map((at) =>
      points.map((x, i) => Math.min(gaps[i], sum(x.map((value, j) => (value - points[at][j]) ** 2)))),
    );
    const best = trials.reduce((least, trial, i) => (sum(trial) < sum(trials[least]) ? i : least), 0);
    expect(bestNewCentre(a, rowDots(a), gaps, candidates)).toEqual({
      centre: candidates[best],
      total: expect.closeTo(sum(trials[best]), 1),
    });
    gaps.forEach((value, i) => expect(value).toBeCloseTo(trials[best][i], 3));
  });

  test("skipping zeros changes no bit of a product", () => {
    const sparse = { ...a, data: a.data.map((value) => (value > 1 ? value : 0)) };
    // Dense rows in front keep the same rows on the dense path.
    const dense = multiply(stack([normals(4, k), rowRange(sparse, 0, 4)]), b);
    expect(rowRange(multiply(sparse, b), 0, 4).data).toEqual(rowRange(dense, 4).data);
    expect(gap(multiply(sparse, b), exact(sparse).mmul(exact(b)))).toBeLessThan(1e-4);
  });

  test("a row's product does not depend on the rows around it", () => {
    expect(multiply(rowRange(a, n - 1), b).data).toEqual(rowRange(multiply(a, b), n - 1).data);
  });

  test("the nearest row is the one a plain search finds", () => {
    const { index, distance } = nearestRows(a, c);
    toRows(a).forEach((x, i) => {
      const all = toRows(c).map((y) => Math.hypot(...x.map((value, j) => value - y[j])));
      expect(index[i]).toBe(all.indexOf(Math.min(...all)));
      expect(distance[i]).toBeCloseTo(Math.min(...all), 3);
    });
  });

  test("group energies are sums of squared products", () => {
    const [left, right] = [normalizeRows(normals(n, k)), normalizeRows(normals(m, k))];
    const squares = exact(left).mmul(exact(right).transpose()).pow(2);
    expect(gap(groupEnergies(left, right, m), Reference.columnVector(squares.sum("row")))).toBeLessThan(2e-4);
    expect(gap(groupEnergies(left, right, 1), squares)).toBeLessThan(1e-4);
  });

  test("eigenvalues match ml-matrix, and the vectors rebuild the matrix", () => {
    const symmetric = crossProduct(a);
    const eigen = symmetricEigen(symmetric);
    const { realEigenvalues } = new EigenvalueDecomposition(exact(symmetric), { assumeSymmetric: true });
    realEigenvalues.toReversed().forEach((value, i) => expect(eigen.values[i]).toBeCloseTo(value, 6));
    expect(
      gap(
        spectralFunction(eigen, (value) => value),
        exact(symmetric),
      ),
    ).toBeLessThan(2e-3);
  });
});

test("repeated eigenvalues get orthonormal vectors", () => {
  const blocks = Array.from({ length: 30 }, (_, i) =>
    Array.from({ length: 30 }, (_, j) => Number(i % 5 === j % 5)),
  );
  for (const a of [fromRows(blocks), zeros(30, 30)]) {
    const { vectors } = symmetricEigen(a, 9);
    expect(gap(dots(vectors, vectors), Reference.eye(9))).toBeLessThan(1e-5);
  }
});

test("large eigendecompositions pause often, and other work in their pauses does not disturb them", () => {
  const matrices = [300, 260].map((size) => crossProduct(normals(size, size)));
  const works = matrices.map((a) => decomposing(a, 40));
  const found = [];
  let pauses = 0;
  for (; !found[0] || !found[1]; pauses++) {
    works.forEach((work, i) => (found[i] ??= work.next().value));
    dots(matrices[0], matrices[0]);
  }
  expect(pauses).toBeGreaterThan(10);
  expect(found).toEqual(matrices.map((a) => symmetricEigen(a, 40)));
  const { values, vectors } = found[0];
  expect(gap(multiply(vectors, matrices[0]), exact(scaleRows(vectors, values)))).toBeLessThan(1e-3);
});

test("an eigendecomposition of NaN throws and does not hang", () => {
  expect(() =>
    symmetricEigen(
      fromRows([
        [1, NaN],
        [NaN, 1],
      ]),
    ),
  ).toThrow(/not finite/);
});

test("principal directions of a wide matrix match ml-matrix's SVD", () => {
  const a = normals(12, 40);
  const { diagonal } = new SingularValueDecomposition(exact(a), { autoTranspose: true });
  const { values, vectors } = complete(principalDirections(a, 20));
  expect(vectors.rows).toBe(12);
  values.forEach((value, i) => expect(Math.sqrt(value)).toBeCloseTo(diagonal[i], 4));
  expect(gap(crossProduct(dots(a, vectors)), Reference.diag([...values]))).toBeLessThan(1e-3);
});

test("block iteration agrees with the direct method on a large matrix", () => {
  const a = scaleColumns(
    normals(800, 720),
    Array.from({ length: 720 }, (_, j) => 1 / (1 + j)),
  );
  const direct = symmetricEigen(complete(crossing(a)), 30);
  const { values, vectors } = complete(principalDirections(a, 30));
  expect(values).toHaveLength(30);
  values.forEach((value, i) => expect(value / direct.values[i]).toBeCloseTo(1, 2));
  expect(gap(dots(vectors, vectors), Reference.eye(30))).toBeLessThan(1e-3);
});

test("rows of any magnitude become unit length, and zero rows stay zero", () => {
  const rows = toRows(
    normalizeRows(
      fromRows([
        [3, 4],
        [3e30, 4e30],
        [3e-30, 4e-30],
        [0, 0],
      ]),
    ),
  );
  for (const unit of rows.slice(0, 3)) expect(unit).toEqual([expect.closeTo(0.6, 6), expect.closeTo(0.8, 6)]);
  expect(rows[3]).toEqual([0, 0]);
});

test.each([1, 2.5, 4])("link weights at power %d sum to 1", (power) => {
  const codes = fromRows([
    [2, -1, 0, 1],
    [0, 0, 0, 0],
  ]);
  const top = 2 ** power;
  expect(
    gap(linkWeights(codes, false, power), [[top, 1, 0, 1].map((w) => w / (top + 2)), [0, 0, 0, 0]]),
  ).toBeLessThan(1e-6);
  expect(
    gap(linkWeights(codes, true, power), [[top, 0, 0, 1].map((w) => w / (top + 1)), [0, 0, 0, 0]]),
  ).toBeLessThan(1e-6);
});
