import { EigenvalueDecomposition, inverse, Matrix as Exact, pseudoInverse } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { symmetricEigen } from "../../linalg/eigen.ts";
import { fromRows, pickRows, rowRange, toRows } from "../../linalg/matrix.ts";
import { crossProduct, dots } from "../../linalg/product.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import { complete } from "../../linalg/work.ts";
import { robustCodes } from "../shared/factored-method.ts";
import {
  distance,
  exact,
  largest,
  normals,
  settingsWith,
  single,
  union,
} from "../../run/fixtures/matrices.ts";
import { GrowingPenalty } from "../shared/growing-penalty.ts";
import { moveCentres } from "./mini-batch-kmeans.ts";
import { coefficientsInTurn } from "./olrsc.ts";
import { bestFactor, novelRows, orsc, withGram } from "./orsc.ts";
import { osrc, usage, USAGE_PENALTY, whiten } from "./osrc.ts";
import { sweep } from "../shared/dictionary-sweep.ts";
import { removalCosts, tssrc } from "./tssrc.ts";

const { z, classes } = union();
const Z = exact(z);
const [n, p] = [z.rows, z.cols];
const times = (factor: number, a: Exact) => a.clone().mul(factor);

describe("OLRSC", () => {
  it("codes a sample at the minimum of its robust ridge problem", () => {
    const [basis, ridge, threshold] = [normalizeRows(normals(5, p)), 0.5, 0.2];
    const { v, cleaned } = complete(robustCodes(z, basis, ridge, threshold, 60));
    const residual = exact(cleaned).sub(exact(v).mmul(exact(basis)));
    expect(distance(v, times(1 / ridge, residual.mmul(exact(basis).transpose())))).toBeLessThan(1e-4);
    const errors = Z.clone().sub(exact(cleaned)).to1DArray();
    expect(errors.some((error) => error !== 0)).toBe(true);
    residual.to1DArray().forEach((left, at) => {
      if (errors[at] === 0) expect(Math.abs(left)).toBeLessThan(threshold + 1e-5);
      else expect(left).toBeCloseTo(threshold * Math.sign(errors[at]), 4);
    });
  });

  it("gives a batch the u that its samples would get one by one", () => {
    const gap = exact(normals(5, p));
    const found = coefficientsInTurn(z, single(gap), (i) => 1 + i);
    const expected = Z.to2DArray().map((values, i) => {
      const sample = Exact.columnVector(values);
      const u = gap.mmul(sample).div(sample.norm() ** 2 + 1 / (1 + i));
      gap.sub(u.mmul(sample.transpose()));
      return u.to1DArray();
    });
    expect(distance(found, new Exact(expected))).toBeLessThan(1e-4);
  });
});

describe("the dictionary sweep", () => {
  it.each([Infinity, 1])("is Gauss–Seidel across its blocks, with atoms no longer than %d", (longest) => {
    const [a, b, start] = [crossProduct(normals(90, 70)), normals(70, 5, 1), normals(70, 5, 2)];
    const [A, D] = [exact(a).add(Exact.eye(70).mul(2)), exact(start)];
    for (let j = 0; j < 70; j++) {
      const step = exact(b).getRowVector(j).sub(A.getRowVector(j).mmul(D)).div(A.get(j, j));
      const atom = step.add(D.getRowVector(j));
      D.setRow(j, atom.div(Math.max(1, atom.norm() / longest)));
    }
    expect(distance(complete(sweep(start, a, b, 2, longest)), D)).toBeLessThan(1e-4);
  });
});

describe("ORSC", () => {
  it("steps A to where its gradient vanishes", () => {
    const [x, b] = [rowRange(z, 0, 8), normals(n, 4)];
    const [bb, bz] = [crossProduct(b), crossProduct(b, z)];
    const [A, X] = [exact(bestFactor(withGram(x), symmetricEigen(bb), bz, 0.7)), exact(x)];
    const residual = exact(b).mmul(A.transpose()).mmul(X).sub(Z);
    expect(largest(A)).toBeGreaterThan(0.01);
    expect(largest(X.mmul(residual.transpose()).mmul(exact(b)).add(times(0.7, A)))).toBeLessThan(1e-3);
  });

  it("admits exactly the samples that are far from the span so far", () => {
    const atoms = toRows(rowRange(z, 0, 2));
    const expected = toRows(z).flatMap((values, i) => {
      const [X, sample] = [new Exact(atoms), Exact.rowVector(values)];
      if (sample.mmul(pseudoInverse(X)).mmul(X).sub(sample).norm() < 0.3) return [];
      atoms.push(values);
      return [i];
    });
    expect(novelRows(z, withGram(rowRange(z, 0, 2)), 0.3, n)).toEqual(expected);
  });

  it("prunes its dictionary to the budget", () => {
    let factors = orsc(p, settingsWith({ atoms: 6, clusters: 3 }));
    for (let pass = 0; pass < 3; pass++) factors = complete(factors.learn(z));
    expect(complete(factors.represent(z)).codes.cols).toBe(6);
  });
});

describe("OSRC and TSSRC", () => {
  it("step as the n × n formulas say", () => {
    const [d, lambda, threshold] = [normalizeRows(normals(n, p)), 0.4, 0.2];
    const state = new GrowingPenalty(n, 0.5, 2);
    const D = exact(d);
    let [C, Y] = [Exact.zeros(n, n), Exact.zeros(n, n)];
    for (let mu = 0.5; mu < 3; mu *= 2) {
      const pulled = times(lambda, Z.mmul(D.transpose())).add(times(mu, C)).sub(Y);
      const J = pulled.mmul(inverse(times(lambda, D.mmul(D.transpose())).add(Exact.eye(n).mul(mu))));
      J.divColumnVector(J.to2DArray().map((code) => Math.hypot(...code)));
      const shifted = times(1 / mu, Y)
        .add(J)
        .to2DArray();
      C = new Exact(
        shifted.map((code, i) => code.map((v, j) => (i !== j && Math.abs(v) > threshold ? v : 0))),
      );
      Y = Y.add(times(mu, J.clone().sub(C)));
      complete(state.step(z, d, lambda, threshold));
      expect(distance(state.j, J)).toBeLessThan(1e-4);
      expect(distance(state.c, C)).toBeLessThan(1e-4);
    }
  });

  it.each([
    ["OSRC", osrc],
    ["TSSRC", tssrc],
  ])("%s ends feasible: sparse unit-length codes with a zero diagonal", (_, solver) => {
    toRows(complete(solver(z, settingsWith({}))).codes).forEach((code, i) => {
      expect(code[i]).toBe(0);
      expect(Math.hypot(...code)).toBeCloseTo(1, 1);
      expect(code.filter((value) => value !== 0).length).toBeLessThan(n / 2);
    });
  });

  it("OSRC's one whitening has the products of all the generalised eigenvectors, whatever the codes", () => {
    const E = Z.clone().sub(exact(normals(n, n)).mul(0.1).mmul(Z));
    const pencil = inverse(Z.transpose().mmul(Z)).mmul(E.transpose().mmul(E));
    const P = Z.mmul(new EigenvalueDecomposition(pencil).eigenvectorMatrix);
    P.divRowVector(
      P.transpose()
        .to2DArray()
        .map((column) => Math.hypot(...column)),
    );
    const white = complete(whiten(z));
    expect(white.cols).toBe(p);
    expect(distance(dots(white, white), P.mmul(P.transpose()))).toBeLessThan(1e-3);
  });

  it("TSSRC learns its dictionary from the thresholded codes", () => {
    const [lambda, beta] = [0.05, 0.02];
    const state = new GrowingPenalty(n, 0.05, 8);
    const D = Z.clone();
    for (let k = 0; k < 8 && state.gap > 1e-2; k++) {
      complete(state.step(z, single(D), lambda, Math.sqrt(lambda / state.mu)));
      const C = exact(state.c);
      for (let j = 0; j < n; j++) {
        // The best atom j for what the others leave, cut back to unit length.
        const uses = C.getColumnVector(j);
        const left = Z.clone()
          .sub(C.mmul(D))
          .add(uses.mmul(D.getRowVector(j)));
        const atom = uses
          .transpose()
          .mmul(left)
          .div(uses.norm() ** 2 + beta / lambda);
        D.setRow(j, atom.div(Math.max(1, atom.norm())));
      }
    }
    const { codes } = complete(tssrc(z, settingsWith({ tssrcLambda: lambda, tssrcBeta: beta })));
    expect(distance(codes, exact(state.c))).toBeLessThan(1e-2);
  });

  it("OSRC ranks representatives by the minimiser of the ℓ2,1 problem", () => {
    const members = pickRows(
      z,
      classes.reduce<number[]>((rows, label, i) => (label ? rows : [...rows, i]), []),
    );
    const lengths = Array.from(complete(usage(members, 300)));
    const G = exact(members).mmul(exact(members).transpose());
    const weighted = Exact.diag(lengths).mmul(G);
    const C = inverse(weighted.clone().add(Exact.eye(G.rows).mul(USAGE_PENALTY))).mmul(weighted);
    const pulls = G.clone().sub(G.mmul(C)).to2DArray();
    lengths.forEach((length, j) => {
      const pull = Math.hypot(...pulls[j]) / USAGE_PENALTY;
      if (length > 0.05) expect(pull).toBeCloseTo(1, 1);
      else expect(pull).toBeLessThan(1.02);
    });
  });

  it("TSSRC ranks representatives by what their removal costs their cluster", () => {
    const [d, c] = [normals(n, p), normals(n, n, 1)];
    const error = (without: number) => {
      const own = toRows(c).map((code, i) =>
        code.map((v, j) => (classes[i] === classes[j] && j !== without ? v : 0)),
      );
      return new Exact(own).mmul(exact(d)).sub(Z).norm() ** 2;
    };
    complete(removalCosts(z, d, c, { labels: classes, clusters: 3 })).forEach((cost, j) =>
      expect(cost).toBeCloseTo(error(j) - error(-1), 2),
    );
  });
});

describe("mini-batch k-means", () => {
  it("keeps each centre at the mean of all that it was given", () => {
    const means = { centres: fromRows([[0], [10]]), counts: Float64Array.of(1, 3) };
    const { centres, counts } = complete(moveCentres(means, fromRows([[1], [14], [2]])));
    expect([toRows(centres), Array.from(counts)]).toEqual([
      [[1], [11]],
      [3, 4],
    ]);
  });
});
