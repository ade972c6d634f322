import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { BASELINE_IDS } from "../baselines/options.ts";
import { resolveSettings } from "./resolve.ts";
import { DEFAULT_SETTINGS } from "./settings.ts";

// Written by the first release's own code.
const { classes, defaults, cases } = JSON.parse(
  readFileSync(new URL("fixtures/resolved-v1.json", import.meta.url), "utf8"),
);
const truth = { names: Array(classes).fill("") };

test.each(cases)(
  "edition 1 resolves $given on $id as the first release did",
  ({ id, given, settings, methods }) => {
    const resolve = (more) => resolveSettings({ id, truth }, { ...given, presets: 1, ...more }).settings;
    // Settings that are newer than that release stay at their defaults.
    const released = { ...DEFAULT_SETTINGS, ...defaults, ...settings, presets: 1 };
    expect(resolve()).toEqual(released);
    if (given.scenario) return;
    for (const method of BASELINE_IDS)
      expect(resolve({ method })).toEqual({ ...released, ...methods[method], method });
  },
);

test("no released default has changed, as links leave defaults out", () => {
  expect(DEFAULT_SETTINGS).toMatchObject(defaults);
});

test("edition 1 has a note where it cannot be kept, and none where nothing has changed", () => {
  expect(resolveSettings({}, { presets: 1 }).notes).toEqual([expect.stringContaining("afresh")]);
  expect(resolveSettings({ id: "usps" }, { presets: 1, recipe: "paper" }).notes).toEqual([
    expect.stringContaining("improved since"),
  ]);
  expect(resolveSettings({}, {}).notes).toEqual([]);
  expect(resolveSettings({ id: "subspaces" }, { presets: 1 }).notes).toEqual([]);
});
