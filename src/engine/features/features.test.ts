import { expect, test } from "vitest";
import { columnMeans, subtractFromRows } from "../../linalg/elementwise.ts";
import { symmetricEigen } from "../../linalg/eigen.ts";
import { copy, fromRows, toRows } from "../../linalg/matrix.ts";
import { crossProduct, multiply } from "../../linalg/product.ts";
import { Random } from "../../linalg/random.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import { SparseBuilder, sparseProduct, toDense } from "../../linalg/sparse.ts";
import { transpose } from "../../linalg/transpose.ts";
import { complete } from "../../linalg/work.ts";
import { findColumns } from "./columns.ts";
import { fitCountWeights, weighCounts } from "./counts.ts";
import { fitImpulses, repairImpulses } from "./impulses.ts";
import { fitReduction, reduce } from "./reduction.ts";
import { applyScaling, fitMixedScaling } from "./scaling.ts";

const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const sparse = (dense) => new SparseBuilder().addRows(dense).finish(dense.cols);
const close = (values, digits = 4) => Array.from(values, (value) => expect.closeTo(value, digits));

test("a text column and an even yes/no column each have the variance of one standardised number", () => {
  const table = fromRows(
    many(120, (i) => [
      i * i,
      ...many(6, (value) => Number(i % 6 === value)),
      3 + 4 * (i % 2),
      Number(i === 0),
    ]),
  );
  const columns = findColumns(table);
  expect(columns.map(({ count, kind }) => `${count} ${kind}`)).toEqual([
    "1 number",
    "6 category",
    "1 category",
    "1 category",
  ]);
  const rows = toRows(applyScaling(table, fitMixedScaling(table, columns)));
  const variances = columns.map(({ start, count }) =>
    rows.reduce((total, row) => total + Math.hypot(...row.slice(start, start + count)) ** 2 / 120, 0),
  );
  expect(variances).toEqual(close([1, 1, 1, (4 * 119) / 120 ** 2]));
});

test("tf-idf follows its definition, whatever a sample's total", () => {
  const counts = sparse(
    fromRows([
      [1, 3, 0],
      [10, 30, 0],
      [2, 0, 6],
    ]),
  );
  const [common, middling, rare] = [3, 2, 1].map((frequency) => 0.5 + Math.log(4 / frequency));
  const first = close([Math.log(3) * common, Math.log(7) * middling, 0]);
  expect(toRows(toDense(weighCounts(counts, fitCountWeights(counts, "tfidf"))))).toEqual([
    first,
    first,
    close([Math.log(3) * common, 0, Math.log(7) * rare]),
  ]);
});

test.each([false, true])(
  "the reduction finds the leading directions of a dense decomposition, centred: %s",
  (center) => {
    const random = new Random(0);
    const dense = fromRows(
      many(200, (i) => many(60, (j) => (random.below(j % 4 === i % 4 ? 2 : 30) ? 0 : 1 + random.uniform()))),
    );
    const { basis } = complete(fitReduction(sparse(dense), 3, center));
    expect([...sparseProduct(sparse(dense), basis).data]).toEqual(close(multiply(dense, basis).data));
    const unit = normalizeRows(copy(dense));
    const { vectors } = symmetricEigen(
      crossProduct(center ? subtractFromRows(unit, columnMeans(unit)) : unit),
      3,
    );
    const cosines = multiply(normalizeRows(transpose(basis)), transpose(vectors));
    expect(many(3, (i) => Math.abs(cosines.data[4 * i]))).toEqual(close([1, 1, 1], 3));
  },
);

test.each([0, 2])("samples that are all %i are reduced to finite values", (value) => {
  const alike = sparse(fromRows(many(5, () => [value, 0, value])));
  for (const center of [false, true]) {
    const reduced = reduce(alike, complete(fitReduction(alike, 10, center)));
    expect([...reduced.data].map(Math.abs)).toEqual(close([1, 1, 1, 1, 1]));
  }
});

test("repair brings impulses close to the clean pixels, and touches no other", () => {
  const random = new Random(0);
  const clean = fromRows(
    many(100, (i) =>
      many(400, (at) => 100 + 80 * Math.sin(i + (at % 20) / 5) * Math.cos(Math.floor(at / 20) / 6)),
    ),
  );
  const noisy = {
    ...clean,
    data: clean.data.map((value) => (random.below(10) ? value : 255 * random.below(2))),
  };
  const impulses = fitImpulses(noisy, { height: 20, width: 20 });
  expect(impulses.share).toBeCloseTo(0.1, 2);
  const errors = repairImpulses(noisy, impulses).data.map((value, at) => Math.abs(value - clean.data[at]));
  expect(errors.filter((error, at) => error > 0 && noisy.data[at] === clean.data[at])).toHaveLength(0);
  expect(errors.reduce((a, b) => a + b) / 4000).toBeLessThan(3);
});
