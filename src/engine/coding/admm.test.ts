import { EigenvalueDecomposition, Matrix as Exact, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { generateSubspaces } from "../../data/generated.ts";
import { fromRows, range, rowRange, toRows } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import { complete } from "../../linalg/work.ts";
import { factor } from "../dictionary/dictionary.ts";
import { admm } from "./admm.ts";
import { makeCoder } from "./coder.ts";
import { code } from "./fast-admm.ts";
import golden from "../fixtures/golden.json";

const coderFor = (atoms, penalties) => makeCoder(complete(factor(atoms)), penalties);
const gap = (a, b) => new Exact(toRows(a)).sub(b).abs().max();

describe.each(golden.admm)("golden values at λ1 = $lambda1, λ2 = $lambda2", (given) => {
  const coder = coderFor(fromRows(given.atoms), { lambda1: given.lambda1, lambda2: given.lambda2 });
  const samples = fromRows(given.samples);

  test("σ, the codes and the iteration counts match", () => {
    const { codes, iterations } = code(coder, samples);
    expect(coder.sigma).toBe(given.sigma);
    expect(gap(codes, given.y)).toBeLessThan(1e-4);
    expect([...iterations]).toEqual(given.iterations);
  });

  test("the plain ADMM gives them too", () => {
    const traces = given.samples.map((z) => admm(coder, fromRows([z])));
    expect(traces.map((trace) => trace.length)).toEqual(given.iterations);
    expect(gap(fromRows(traces.map((trace) => [...trace.at(-1).y])), given.y)).toBeLessThan(1e-5);
  });

  test("the codes after three iterations match", () => {
    const three = { ...coder, rule: { ...coder.rule, maxIterations: 3, tolerance: 0 } };
    expect(gap(code(three, samples).codes, given.yAfter3)).toBeLessThan(1e-4);
  });
});

/** Half of the seeds have many more atoms than features, which takes the factored form of the step. */
function problem(seed) {
  const random = new Random(seed);
  const [m, p] =
    seed % 2 ? [30 + random.below(20), 3 + random.below(8)] : [5 + random.below(15), 10 + random.below(20)];
  const draw = (rows) => normalizeRows({ rows, cols: p, data: random.normals(rows * p) });
  const atoms = draw(m);
  const D = new Exact(toRows(atoms)).transpose();
  const lambda2 = 2 ** (4 * random.uniform() - 3);
  const H = D.transpose().mmul(D).add(Exact.eye(m).mul(lambda2));
  return { atoms, sample: draw(1), D, H, lambda1: 10 ** (-3.5 + 2 * random.uniform()), lambda2 };
}

describe.each([...range(0, 12)])("the paper's claims, seed %i", (seed) => {
  const { atoms, sample, D, H, lambda1, lambda2 } = problem(seed);
  const b = D.transpose().mmul(Exact.columnVector([...sample.data]));
  const guaranteed = coderFor(atoms, { lambda1, lambda2, sigma: "guaranteed" });
  const steps = admm(
    { ...guaranteed, rule: { ...guaranteed.rule, tolerance: 1e-7, maxIterations: 3000 } },
    sample,
  );

  test("with σ = 2r the Lagrangian never rises after the first step", () => {
    expect(guaranteed.sigma).toBeCloseTo(2 * Math.max(...new EigenvalueDecomposition(H).realEigenvalues), 4);
    expect(steps.length).toBeGreaterThan(1);
    for (let k = 1; k < steps.length; k++)
      expect(steps[k].lagrangian).toBeLessThan(steps[k - 1].lagrangian + 1e-7);
  });

  test("a converged code is P-stationary and obeys the threshold gap", () => {
    const { x, y, u } = steps.at(-1);
    const threshold = Math.sqrt((2 * lambda1) / guaranteed.sigma);
    const gradient = H.mmul(Exact.columnVector([...y]))
      .sub(b)
      .to1DArray();
    y.forEach((value, j) => {
      expect(x[j]).toBeCloseTo(value, 4);
      expect(u[j]).toBeCloseTo(-gradient[j], 3);
      const proposal = value - gradient[j] / guaranteed.sigma;
      expect(value).toBeCloseTo(Math.abs(proposal) > threshold ? proposal : 0, 4);
      if (value !== 0) expect(Math.abs(value)).toBeGreaterThan(threshold);
    });
  });

  test("λ1 = 0 is ridge regression", () => {
    const { codes } = code(coderFor(atoms, { lambda1: 0, lambda2 }), sample);
    expect(gap(codes, solve(H, b).transpose())).toBeLessThan(1e-5);
  });

  test.each([{}, { from: "zero" }, { penalty: "l1" }])(
    "the fast ADMM ends where the plain one does %j",
    (way) => {
      const coder = coderFor(atoms, { lambda1, lambda2, ...way });
      const { codes, iterations } = code(coder, sample);
      const trace = admm(coder, sample);
      expect(trace).toHaveLength(iterations[0]);
      const { y } = trace.at(-1);
      expect(Array.from(y, Boolean)).toEqual(Array.from(codes.data, Boolean));
      expect(gap(codes, [[...y]])).toBeLessThan(1e-4);
    },
  );
});

test.each([0, 1, 2, 3])("clean independent subspaces give block-diagonal codes, seed %i", (seed) => {
  const shape = {
    scenario: "steady",
    subspaces: 4,
    subspaceDimension: 3,
    ambient: 30,
    scatter: 0,
    angle: 50,
    samples: 180,
  };
  const data = generateSubspaces(shape, seed);
  const [all, truth] = [data.read(range(0, 180)), data.truth.of(range(0, 180))];
  const { codes } = code(coderFor(rowRange(all, 0, 80), { lambda1: 1e-4, lambda2: 0.01 }), rowRange(all, 80));
  toRows(codes).forEach((y, i) => {
    const classes = new Set(y.flatMap((value, j) => (value === 0 ? [] : truth[j])));
    expect([...classes]).toEqual([truth[80 + i]]);
  });
});
