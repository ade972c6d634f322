import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { score } from "../../engine/metrics.ts";
import { range } from "../../linalg/matrix.ts";
import { CLEAN, fixtureBytes, labelsOf, open, valuesOf } from "../fixtures/helpers.ts";

const files = readdirSync(new URL("../fixtures/writers", import.meta.url)).filter(
  (name) => !/^make\.|^password/.test(name),
);
const UNLABELLED = /^gensim|\.mtx$|^cellranger/;
const NAMED = /^(?:pandas|duckdb|polars|arrow|anndata|loompy|cellranger|gensim|r-jsonlite)/;

describe("one table, as other programs write it", () => {
  it.each(files)("reads %s with no options", async (name) => {
    const dataset = await open(fixtureBytes(`writers/${name}`));
    expect(valuesOf(dataset)).toEqual(CLEAN.map(({ values }) => values));
    if (UNLABELLED.test(name)) expect(dataset.truth).toBeUndefined();
    else
      expect(
        score(
          labelsOf(dataset),
          CLEAN.map(({ label }) => label),
        ).acc,
      ).toBe(1);
    if (NAMED.test(name)) expect(dataset.ids.of(range(0, 120))).toEqual(CLEAN.map((_, i) => `s${i}`));
    const warnings = dataset.notes.filter((note) => note.startsWith("Warning") && !note.includes("complex"));
    expect(warnings).toEqual(
      name.startsWith("lzf") ? [expect.stringContaining("text that is compressed with LZF")] : [],
    );
  });
});
