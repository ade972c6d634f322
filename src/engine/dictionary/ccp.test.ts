import { describe, expect, test } from "vitest";
import { fromRows, pickRows, range, stack, toRows } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import { complete } from "../../linalg/work.ts";
import { ccp, ccpStep } from "./ccp.ts";
import { fastCcp } from "./fast-ccp.ts";
import { supportEnergy } from "./energy.ts";
import golden from "../fixtures/golden.json";

const gap = (a, b) =>
  Math.max(...toRows(a).flatMap((x, i) => x.map((value, j) => Math.abs(value - b[i][j]))));
const cloud = (seed, rows, cols) =>
  normalizeRows({ rows, cols, data: new Random(seed).normals(rows * cols).map((x) => x + 0.5) });

/** The objective in float64, straight from its definition. */
function energy(points, atoms) {
  const mean = (a, b) =>
    a.reduce((sum, x) => b.reduce((s, y) => s + Math.hypot(...x.map((v, j) => v - y[j])), sum), 0) /
    (a.length * b.length);
  return 2 * mean(toRows(atoms), toRows(points)) - mean(toRows(atoms), toRows(atoms));
}

test.each(golden.ccp)("steps and energies match the golden values, case %#", (given) => {
  const [points, atoms] = [fromRows(given.points), fromRows(given.start)];
  for (let k = 0; k < 10; k++) {
    expect(supportEnergy(points, atoms)).toBeCloseTo(given.objective[k], 4);
    complete(ccpStep(points, atoms));
    if (k === 0) expect(gap(atoms, given.after1)).toBeLessThan(1e-4);
  }
  expect(gap(atoms, given.after10)).toBeLessThan(1e-3);
});

describe.each([
  ["a plane", cloud(1, 150, 3), 12],
  ["many dimensions", cloud(2, 120, 30), 20],
  ["more dimensions than points, on the Gram matrix", cloud(3, 40, 200), 15],
  ["points that each come five times", stack(Array(5).fill(cloud(4, 25, 8))), 10],
])("in %s", (_, points, m) => {
  test.each([0, 1, 2])("the energy never rises from a start on the samples, seed %i", (seed) => {
    const atoms = pickRows(points, new Random(seed).choose(points.rows, m));
    const energies = Array.from(
      range(0, 15),
      () => [energy(points, atoms), complete(ccpStep(points, atoms))][0],
    );
    for (let k = 1; k < energies.length; k++) expect(energies[k]).toBeLessThan(energies[k - 1] + 1e-6);
    expect(energies.at(-1)).toBeLessThan(energies[0]);
  });

  test.each([0, 1, 2])("fewer steps with momentum gain what twenty plain ones do, seed %i", (seed) => {
    const reached = (solve, steps) => energy(points, complete(solve(points, m, new Random(seed), steps)));
    const start = reached(ccp, 0);
    expect((start - reached(fastCcp)) / (start - reached(ccp))).toBeGreaterThan(0.99);
  });

  test("the first step is the same in either form", () => {
    const [fast, plain] = [fastCcp, ccp].map((solve) => complete(solve(points, m, new Random(0), 2)));
    expect(gap(fast, toRows(plain))).toBeLessThan(1e-4);
  });
});

test("identical points leave the atoms on them", () => {
  const points = fromRows(Array(9).fill([0.6, 0.8]));
  expect(gap(complete(fastCcp(points, 4, new Random(0))), toRows(points))).toBeLessThan(1e-6);
});
