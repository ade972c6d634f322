import { determinant, inverse, Matrix as Exact } from "ml-matrix";
import { expect, test } from "vitest";
import { toRows, type Matrix } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import { complete } from "../../linalg/work.ts";
import { ENGINE_DEFAULTS } from "../options.ts";
import { heldOutFit } from "./held-out-fit.ts";
import { showSamples } from "./views.ts";

const random = new Random(1);
const groups = Int32Array.from({ length: 60 }, (_, i) => i % 3);
const data = random.normals(60 * 4).map((value, at) => value + (at % 4 === groups[at >> 2] ? 5 : 0));
const [{ coordinates: space }] = complete(
  showSamples({ rows: 60, cols: 4, data }, [{ ...ENGINE_DEFAULTS, lift: 1 }]),
);

/** The same model with every sample really left out, and a fresh inverse for each. */
function byBruteForce(samples: Matrix, labels: Int32Array): number {
  const rows = toRows(samples);
  const [n, q] = [samples.rows, samples.cols];
  const scatter = (some: number[][]) => {
    const centred = new Exact(some).center("column");
    return centred.transpose().mmul(centred);
  };
  const members = (k: number) => rows.filter((_, i) => labels[i] === k);
  const common = [...new Set(labels)]
    .reduce((total, k) => total.add(scatter(members(k))), Exact.diag(scatter(rows).diag()).mul(0.01))
    .div(n);
  return rows.reduce((total, sample, i) => {
    const size = members(labels[i]).length;
    const others = members(labels[i]).filter((other) => other !== sample);
    const prior = 3 * q + 2;
    const shape = scatter(others)
      .add(Exact.mul(common, prior + 0.01 * size))
      .div(size - 1 + prior);
    const offset = new Exact([sample]).subRowVector(new Exact(others).mean("column"));
    const distance = offset.mmul(inverse(shape)).mmul(offset.transpose()).get(0, 0);
    const cost = Math.log(determinant(shape)) + (8 + q) * Math.log1p(distance / 8);
    return total + (Math.log(size / n) - cost / 2) / n;
  }, 0);
}

test("the closed form equals leaving each sample out", () => {
  const uneven = groups.map((group, i) => (i < 3 ? 3 : group));
  expect(complete(heldOutFit(space, uneven, 4))).toBeCloseTo(byBruteForce(space, uneven), 3);
});

test("the true groups fit better than merged, split or shuffled ones", () => {
  const fit = (labels: Int32Array) => complete(heldOutFit(space, labels, 6));
  const wrong = [
    groups.map((group) => Math.min(group, 1)),
    groups.map((group, i) => group + (i < 30 ? 3 : 0)),
    groups.map(() => random.below(3)),
  ];
  for (const labels of wrong) expect(fit(labels)).toBeLessThan(fit(groups));
});
