import { expect, test } from "vitest";
import { mean } from "../../linalg/elementwise.ts";
import { range, rowRange } from "../../linalg/matrix.ts";
import { RecentSamples } from "./recent-samples.ts";
import { Reservoir } from "./reservoir.ts";

const positions = (count) => ({ rows: count, cols: 1, data: Float32Array.from(range(0, count)) });

test("a reservoir holds an even draw of the stream, however the stream is cut", () => {
  const [whole, pieces] = [new Reservoir(2000, 1), new Reservoir(2000, 1)];
  whole.add(positions(100_000));
  for (let at = 0; at < 100_000; at += 777) pieces.add(rowRange(positions(100_000), at, at + 777));
  expect(pieces.rows).toEqual(whole.rows);
  for (let fifth = 0; fifth < 5; fifth++) {
    expect(
      Math.abs(whole.rows.data.filter((at) => Math.floor(at / 20_000) === fifth).length - 400),
    ).toBeLessThan(60);
  }
});

test("a reservoir knows where each of its samples stood in the stream", () => {
  const reservoir = new Reservoir(50, 1, { purpose: 22 });
  for (let at = 0; at < 1000; at += 30) reservoir.add(rowRange(positions(1000), at, at + 30));
  const held = reservoir.inOrder();
  expect([...held.rows.data]).toEqual(held.positions);
  expect(held.positions).toEqual(reservoir.positions.toSorted((a, b) => a - b));
  expect(new Set(held.positions).size).toBe(50);
});

test("a forgetting reservoir holds samples of the given mean age", () => {
  const reservoir = new Reservoir(2000, 1, { forget: 5000 });
  reservoir.add(positions(100_000));
  expect((100_000 - mean(reservoir.rows.data)) / 5000).toBeCloseTo(1, 1);
});

test("the recent store keeps the latest samples with their labels", () => {
  const recent = new RecentSamples(4);
  recent.addLabelled(positions(10), range(0, 10));
  expect([...recent.last(3).data]).toEqual([7, 8, 9]);
  expect([...recent.labels]).toEqual([...recent.rows.data]);
});
