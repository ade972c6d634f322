import { expect, test } from "vitest";
import { Random } from "../../linalg/random.ts";
import { hasValleys } from "./valley.ts";

/** In how many of 100 draws a valley is seen. */
function valleys(
  draw: (random: Random, normal: number, row: number) => number,
  hills = [2, 3, 4, 5, 6, 7, 8],
): number {
  return Array.from({ length: 100 }, (_, seed) => {
    const random = new Random(seed);
    const data = random.normals(1000).map((normal, row) => draw(random, normal, row));
    return hills.some((count) => hasValleys({ rows: 1000, cols: 1, data }, count));
  }).filter(Boolean).length;
}

test("two Gaussians 3.5 standard deviations apart have a valley", () => {
  expect(valleys((_, normal, row) => normal + 3.5 * (row % 2), [2])).toBeGreaterThan(95);
});

test("four Gaussians in a row are seen as four, and not as five", () => {
  const inRow = (_: Random, normal: number, row: number) => normal + 4 * (row % 4);
  expect(valleys(inRow, [4])).toBeGreaterThan(95);
  expect(valleys(inRow, [5])).toBeLessThan(5);
});

test("one Gaussian, uniform noise and a skewed amount have none", () => {
  expect(valleys((_, normal) => normal)).toBe(0);
  expect(valleys((random) => random.uniform())).toBeLessThanOrEqual(1);
  expect(valleys((_, normal) => Math.exp(normal))).toBe(0);
});
