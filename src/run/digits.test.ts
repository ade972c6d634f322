import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { openMnist } from "../data/mnist.ts";
import { withRows } from "../data/subsample.ts";
import { range } from "../linalg/matrix.ts";
import { complete } from "../linalg/work.ts";
import { runToEnd } from "./run.ts";

// Real pictures without a download: the first 300 zeros, ones and twos of the built-in MNIST, with no presets.
const mnist = await openMnist("mnist-10k", async (name) => new Response(readFileSync(`public/data/${name}`)));
const classes = mnist.truth.of(range(0, 2000));
const rows = range(0, 2000)
  .filter((row) => classes[row] < 3)
  .slice(0, 300);
const digits = { ...withRows(mnist, rows, "three"), id: undefined };

// Chance is about 0.37. SSC and the low-rank methods are weaker on digits, as they are on USPS.
test.each([
  ["oensc", 0.8],
  ["l0-ensc", 0.8],
  ["osrc", 0.8],
  ["tssrc", 0.8],
  ["ssc", 0.5],
  ["lrr", 0.5],
  ["olrsc", 0.5],
])("%s reaches %d on three digits", (method, floor) => {
  const { scores } = complete(runToEnd(digits, { recipe: "paper", method, clusters: 3 }));
  expect(scores.acc).toBeGreaterThan(floor);
});
