import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { complete } from "../linalg/work.ts";
import { runToEnd } from "../run/run.ts";
import { openInNode, sourceFrom } from "./open.ts";

const at = (name: string) => fileURLToPath(new URL(`../data/fixtures/layouts/${name}`, import.meta.url));
const cases = JSON.parse(readFileSync(at("expected.json"), "utf8"));

it.each(cases)("$why", async ({ args: [file, , labels], samples, features, acc, accAtMost }) => {
  const dataset = await openInNode(await sourceFrom([at(file)], { labels: labels && at(labels) }), {});
  expect([dataset.samples, dataset.columns ?? dataset.features]).toEqual([samples, features]);
  expect(dataset.notes.filter((note) => note.startsWith("Warning"))).toEqual([]);
  if (acc === undefined && accAtMost === undefined) return;
  const { scores } = complete(runToEnd(dataset, {}));
  expect(scores.acc).toBeGreaterThanOrEqual(acc ?? 0);
  expect(scores.acc).toBeLessThanOrEqual(accAtMost ?? 1);
});
