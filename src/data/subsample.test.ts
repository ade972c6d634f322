import { expect, test } from "vitest";
import { range } from "../linalg/matrix.ts";
import { complete } from "../linalg/work.ts";
import { runToEnd } from "../run/run.ts";
import { DEFAULT_SETTINGS } from "../run/settings.ts";
import { generateSubspaces } from "./generated.ts";
import { subsample } from "./subsample.ts";
import { labelsCsv } from "./writers/labels.ts";

const whole = generateSubspaces({ ...DEFAULT_SETTINGS, samples: 1000 }, 0);

test("a subsample takes one row from each stretch of the file, by its seed", () => {
  const part = subsample(whole, 100, 1);
  const rows = part.rows!;
  expect(rows.map((row) => row / 10)).toEqual(range(0, 100));
  expect(part.read(range(0, 100))).toEqual(whole.read(rows));
  expect(part.truth!.of(range(0, 100))).toEqual(whole.truth!.of(rows));
  expect(subsample(whole, 100, 1).rows).toEqual(rows);
  expect(subsample(whole, 100, 2).rows).not.toEqual(rows);
});

test("a limit of 0, or of more than there are, keeps every sample", () => {
  expect(subsample(whole, 0, 0)).toBe(whole);
  expect(subsample(whole, 1001, 0)).toBe(whole);
});

test("a limited run's labels are written under the file's own row numbers", () => {
  const { run, ...result } = complete(runToEnd(whole, { limit: 200 }));
  const lines = [...labelsCsv(result, run.dataset.truth, run.dataset.rows)].join("").trim().split("\n");
  const rows = Int32Array.from(lines.slice(1), (line) => parseInt(line) - 1);
  expect(rows).toHaveLength(200);
  expect(rows[199]).toBeGreaterThanOrEqual(995);
  expect(lines.slice(1).map((line) => line.split(",")[3])).toEqual(
    Array.from(whole.truth!.of(rows), (label) => whole.truth!.names[label]),
  );
});
