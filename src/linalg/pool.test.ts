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

test("a somewhat smaller matrix takes over a buffer, and hands all of it back", () => {
  const a = zeros(100, 900);
  release(a);
  expect(zeros(50, 900).data.buffer).not.toBe(a.data.buffer);
  const b = zeros(80, 900);
  expect([b.data.buffer === a.data.buffer, b.data.length]).toEqual([true, 80 * 900]);
  release(rowRange(b, 0));
  expect(zeros(80, 900).data.buffer).not.toBe(a.data.buffer);
  release(b);
  expect(zeros(100, 900).data.buffer).toBe(a.data.buffer);
});
