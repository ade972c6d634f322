import { inverse, Matrix as Exact, SingularValueDecomposition } from "ml-matrix";
import { describe, expect, it } from "vitest";
import type { Matrix } from "../../linalg/matrix.ts";
import { complete } from "../../linalg/work.ts";
import { ensc, l0Ensc, l0Ssc } from "./elastic-net.ts";
import { distance, exact, largest, settingsWith, union } from "../../run/fixtures/matrices.ts";
import { lrr } from "./lrr.ts";
import { lsr } from "./lsr.ts";
import { ssc } from "./ssc.ts";

const { z } = union();
const Z = exact(z);
const gram = Z.mmul(Z.transpose());

/** Each off-diagonal coefficient, with minus the gradient of ½‖Z − ZC‖² + λ2/2 ‖C‖² there. */
function entries(codes: Matrix, lambda2: number): { value: number; pull: number }[] {
  const C = exact(codes);
  expect(C.diagonal().every((value) => value === 0)).toBe(true);
  const pulls = gram.clone().sub(C.mmul(gram)).sub(C.clone().mul(lambda2)).to1DArray();
  const all = C.to1DArray().map((value, at) => ({ value, pull: pulls[at] }));
  const used = all.filter(({ value }) => value !== 0).length;
  expect(used).toBeGreaterThan(z.rows);
  expect(used).toBeLessThan(all.length / 2);
  return all.filter((_, at) => at % (z.rows + 1) !== 0);
}

/** How far the ℓ1 optimality conditions are from holding, as a share of λ1. */
function lassoViolation(codes: Matrix, lambda1: number, lambda2: number): number {
  const misses = entries(codes, lambda2).map(({ value, pull }) =>
    value === 0 ? Math.abs(pull) - lambda1 : Math.abs(pull - lambda1 * Math.sign(value)),
  );
  return Math.max(...misses) / lambda1;
}

describe("the ℓ1 methods", () => {
  it("SSC meets the lasso's optimality conditions at λ = α/μ", () => {
    const coherences = gram.clone().sub(Exact.eye(z.rows)).abs();
    const mu = Math.min(...coherences.max("row"));
    const { codes } = complete(ssc(z, settingsWith({ sscAlpha: 5 })));
    expect(lassoViolation(codes, mu / 5, 0)).toBeLessThan(0.1);
  });

  it("EnSC meets the elastic net's optimality conditions", () => {
    const { codes } = complete(ensc(z, settingsWith({ enscLambda1: 0.1, enscLambda2: 0.5 })));
    expect(lassoViolation(codes, 0.1, 0.5)).toBeLessThan(0.1);
  });
});

describe("the ℓ0 methods", () => {
  it.each([
    ["ℓ0-SSC", l0Ssc, 0],
    ["ℓ0-ENSC", l0Ensc, 0.5],
  ])("%s ends P-stationary, with the threshold's gap", (_, solver, lambda2) => {
    const [lambda1, sigma] = [3e-3, 3 * (1 + lambda2)];
    const settings = settingsWith({ l0SscLambda1: lambda1, l0EnscLambda1: lambda1, l0EnscLambda2: lambda2 });
    const all = entries(complete(solver(z, settings)).codes, lambda2);
    const threshold = Math.sqrt((2 * lambda1) / sigma);
    expect(all.every(({ value }) => value === 0 || Math.abs(value) > threshold)).toBe(true);
    const stationary = all.filter(
      ({ value, pull }) => Math.abs(pull) < (value === 0 ? sigma * threshold : 0.02),
    );
    // A sample may cycle until the cap, as this σ is below the guaranteed one.
    expect(stationary.length / all.length).toBeGreaterThan(0.99);
  });
});

describe("LSR", () => {
  it("is (ZᵀZ + λI)⁻¹ZᵀZ", () => {
    const expected = inverse(gram.clone().add(Exact.eye(z.rows).mul(0.3))).mmul(gram);
    const { codes, code } = complete(lsr(z, settingsWith({ lsrLambda2: 0.3 })));
    expect(distance(codes, expected)).toBeLessThan(1e-4);
    expect(distance(complete(code!(z)), expected)).toBeLessThan(1e-4);
  });
});

describe("LRR", () => {
  const svd = (a: Exact) => new SingularValueDecomposition(a, { autoTranspose: true });

  it("is the shape interaction matrix on clean data", () => {
    const clean = union({ scatter: 0 }).z;
    const U = svd(exact(clean)).leftSingularVectors.subMatrix(0, clean.rows - 1, 0, 8);
    const { codes } = complete(lrr(clean, settingsWith({ lrrLambda: 10 })));
    expect(distance(codes, U.mmul(U.transpose()))).toBeLessThan(2e-3);
  });

  it("meets its optimality conditions on noisy data", () => {
    const lambda = 0.3;
    const C = exact(complete(lrr(z, settingsWith({ lrrLambda: lambda }))).codes);
    // No error is zero here, so the multiplier is λ times the errors at unit length. Its product with Z must be a
    // subgradient of the nuclear norm at C: of spectral norm 1, with ‖C‖* as its inner product with C.
    const errors = Z.clone().sub(C.mmul(Z));
    const lengths = errors.to2DArray().map((error) => Math.hypot(...error));
    const subgradient = errors.divColumnVector(lengths).mul(lambda).mmul(Z.transpose());
    const nuclear = svd(C).diagonal.reduce((a, b) => a + b);
    expect(largest(C)).toBeGreaterThan(0.1);
    expect(svd(subgradient).norm2).toBeCloseTo(1, 1);
    expect(subgradient.mul(C).sum() / nuclear).toBeCloseTo(1, 1);
  });
});
