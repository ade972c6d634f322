import { expect, test } from "vitest";
import { estimateClusters, estimateFromNeighbours } from "./cluster-count.ts";

/** The given eigenvalues, and then an even climb to 1. */
function spectrum(...first: number[]): Float64Array {
  const last = first.at(-1)!;
  return Float64Array.from(
    { length: 60 },
    (_, i) => first[i] ?? last + ((1 - last) * (i + 1 - first.length)) / 60,
  );
}

test("it counts the eigenvalues before the gap", () => {
  expect(estimateClusters(spectrum(0, 0, 0, 0.001, 0.5))).toBe(4);
});

test("noisy clusters count, though their eigenvalues are far from zero", () => {
  expect(estimateClusters(spectrum(0, 0.4, 0.42, 0.43, 0.45, 0.7))).toBe(5);
});

test("a graph with no cheap cut is one cluster", () => {
  expect(estimateClusters(spectrum(0, 0.8))).toBe(1);
  expect(estimateClusters(Float64Array.of(0))).toBe(1);
});

test("the count in use wins a close call, and loses a plain one", () => {
  const close = spectrum(0, 0.01, 0.02, 0.14, 0.42);
  expect([estimateClusters(close, 3), estimateClusters(close, 4)]).toEqual([3, 4]);
  expect(estimateClusters(spectrum(0, 0.01, 0.02, 0.03, 0.5), 3)).toBe(4);
});

/** Eigenvalues that rise steadily, as those of a neighbour graph do within its clusters. */
const rising = (count, from, step) => Array.from({ length: count }, (_, i) => from + i * step);

test.each([
  ["a clear gap, however late", [0, ...rising(37, 0.006, 4e-4), ...rising(26, 0.05, 1e-3)], 38],
  ["islands that are long and thin", [0, 0, ...rising(20, 0, 1).map((i) => 1e-3 * (i + 1) ** 2)], 2],
  ["no structure", [0, ...rising(30, 0.3, 4e-3)], 1],
  [
    "only faint gaps",
    [...rising(9, 0, 0.0025), ...rising(21, 0.026, 0.0025), ...rising(9, 0.092, 0.0025)],
    9,
  ],
])("a neighbour graph with %s has its count", (_, spectrum, count) => {
  expect(estimateFromNeighbours(Float64Array.from(spectrum), 60)).toBe(count);
});
