import { expect, test } from "vitest";
import { fromRows } from "../../linalg/matrix.ts";
import { byLargest, byNearestCentre } from "./confidence.ts";

test("confidence falls from 1 at a centre to 0 midway between two", () => {
  const { labels, confidence } = byNearestCentre(fromRows([[0], [1], [2], [3]]), fromRows([[0], [4], [90]]));
  expect([...labels]).toEqual([0, 0, 0, 1]);
  [1, 8 / 9, 0, 8 / 9].forEach((expected, i) => expect(confidence[i]).toBeCloseTo(expected));
});

test("a single cluster has no rival, and two in one place leave no confidence", () => {
  expect(byNearestCentre(fromRows([[3]]), fromRows([[0]])).confidence[0]).toBe(1);
  expect(byNearestCentre(fromRows([[3]]), fromRows([[3], [3]])).confidence[0]).toBe(0);
});

test("a vote's confidence is the winner's lead", () => {
  const { labels, confidence } = byLargest(fromRows([[0.125, 0.625, 0.25]]));
  expect([labels[0], confidence[0]]).toEqual([1, 0.375]);
});
