import { expect, test } from "vitest";
import { rowRange, zeros } from "./matrix.ts";
import { release } from "./pool.ts";

test("a released matrix comes back once, as zeros", () => {
  const a = zeros(100, 41);
  a.data.fill(7);
  release(a, a, rowRange(a, 0));
  const [b, c] = [zeros(41, 100), zeros(100, 41)];
  expect(b.data.buffer).toBe(a.data.buffer);
  expect(c.data.buffer).not.toBe(a.data.buffer);
  expect(b.data.every((value) => value === 0)).toBe(true);
});

test("a part of a matrix is never handed out", () => {
  const a = zeros(200, 43);
  release(rowRange(a, 100));
  expect(zeros(100, 43).data.buffer).not.toBe(a.data.buffer);
});
