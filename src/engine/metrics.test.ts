import { expect, test } from "vitest";
import { Random } from "../linalg/random.ts";
import { bestAssignment, matchNumbers } from "./labels/hungarian.ts";
import golden from "./fixtures/golden.json";
import { score } from "./metrics.ts";

test.each(golden.metrics)("the scores match the golden values, case %#", ({ truth, labels, ...expected }) => {
  const scores = score(truth, labels);
  for (const [name, value] of Object.entries(expected)) expect(scores[name]).toBeCloseTo(value, 10);
});

test("full agreement scores 1 under any names, even with one class", () => {
  const perfect = { acc: 1, nmi: 1, purity: 1, ari: 1 };
  expect(score(["a", "b", "a"], [7, -1, 7])).toEqual(perfect);
  expect(score([0, 0], [3, 3])).toEqual(perfect);
});

test("lists of different lengths are refused", () => {
  expect(() => score([0, 1], [0])).toThrow(/got 1 and 2/);
});

test.each([
  [5, 5],
  [3, 6],
  [6, 3],
  [1, 4],
])("the %i × %i assignment is the one that trying all finds", (rows, cols) => {
  for (let seed = 0; seed < 20; seed++) {
    const random = new Random(seed);
    const gain = Array.from({ length: rows * cols }, () => random.below(9));
    const best = (i, free) =>
      i === rows
        ? 0
        : Math.max(
            best(i + 1, free),
            ...free.map(
              (j) =>
                gain[i * cols + j] +
                best(
                  i + 1,
                  free.filter((k) => k !== j),
                ),
            ),
          );
    const pairs = [...bestAssignment(gain, rows, cols).entries()].filter(([, j]) => j >= 0);
    expect(new Set(pairs.map(([, j]) => j)).size).toBe(Math.min(rows, cols));
    expect(pairs.reduce((sum, [i, j]) => sum + gain[i * cols + j], 0)).toBe(best(0, [...Array(cols).keys()]));
  }
});

test("clusters keep their numbers when a new one appears", () => {
  expect([...matchNumbers(Int32Array.of(2, 2, 0, 0, 1), Int32Array.of(0, 0, 1, 1, 1), 3)]).toEqual([1, 2, 0]);
});
