import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { EXCERPTS } from "./catalogue.ts";
import { csv, open } from "./fixtures/helpers.ts";

// A made-up set in the catalogue, so that recognition is tested without the public files.
const text = csv(
  Array.from({ length: 40 }, (_, i) => [i % 7, (i * i) % 11, ["normal", "a", "b"][i % 3], i % 5]),
);
EXCERPTS.push({
  id: "made-up",
  file: { name: "set.csv", bytes: text.length, sha256: createHash("sha256").update(text).digest("hex") },
  layout: { label: "3", ignore: ["4"], image: "none" },
  merge: { keep: "normal", rest: "attack" },
});

test("a catalogued file is recognised under any name, and brings its layout", async () => {
  const { id, features, truth } = await open(text);
  expect([id, features, truth.names.toSorted()]).toEqual(["made-up", 2, ["attack", "normal"]]);
});

test("a changed copy is not recognised", async () => {
  expect((await open(text.replace("0,0", "0,1"))).id).toBeUndefined();
});

test("its labels do not become features when they are turned down", async () => {
  expect(await open(text, { label: "none" })).toMatchObject({ features: 2, truth: undefined });
});
