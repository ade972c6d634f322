import { expect, test } from "vitest";
import { Random } from "../../linalg/random.ts";
import { hasValley } from "./valley.ts";

/** In how many of 100 draws a valley is seen. */
function valleys(draw: (random: Random, normal: number, row: number) => number): number {
  return Array.from({ length: 100 }, (_, seed) => {
    const random = new Random(seed);
    const data = random.normals(1000).map((normal, row) => draw(random, normal, row));
    return hasValley({ rows: 1000, cols: 1, data });
  }).filter(Boolean).length;
}

test("two Gaussians 3.5 standard deviations apart have a valley", () => {
  expect(valleys((_, normal, row) => normal + 3.5 * (row % 2))).toBeGreaterThan(95);
});

test("one Gaussian, uniform noise and a skewed amount have none", () => {
  expect(valleys((_, normal) => normal)).toBe(0);
  expect(valleys((random) => random.uniform())).toBeLessThanOrEqual(1);
  expect(valleys((_, normal) => Math.exp(normal))).toBe(0);
});
