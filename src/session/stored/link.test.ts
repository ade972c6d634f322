import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { InputError } from "../../engine/errors.ts";
import { DEFAULT_SETTINGS, SETTINGS } from "../../run/settings.ts";
import { readLink, writeLink, type Link } from "./link.ts";
import { missedValues, resolvedPart } from "./resolved.ts";

const stored = (version: number | string): { text: string; link: Link }[] =>
  JSON.parse(readFileSync(new URL(`../fixtures/links-v${version}.json`, import.meta.url), "utf8"));

test.each(stored(1))(
  "the version 1 link $text opens, and keeps its presets when written again",
  ({ text, link: old }) => {
    // The fixture names the study's options as the code did when it was made.
    const { wishes, ...rest } = old;
    const link = {
      ...rest,
      ...(wishes && { studyOptions: wishes }),
      overrides: { ...old.overrides, presets: 1 },
    };
    expect(readLink(text)).toEqual(link);
    expect(readLink(writeLink(link))).toEqual(link);
  },
);

test.each([...stored(2), ...stored("2-live")])(
  "the version 2 link $text opens, and is written as it was",
  ({ text, link }) => {
    expect(readLink(text)).toEqual(link);
    expect(writeLink(link)).toBe(text);
  },
);

test("a link gives back its settings under a recipe that has changed, and leaves an unchanged one alone", () => {
  const overrides = { recipe: "paper", seed: 3 } as const;
  const then = { ...DEFAULT_SETTINGS, ...overrides, atoms: 190, resize: "16x16" };
  const link = { tab: "explore", data: "yale-b", overrides, moves: [], speed: "auto" } as const;
  const { resolved } = readLink(writeLink({ ...link, resolved: resolvedPart(then, overrides) }));
  const now = { ...then, atoms: 50, center: true };
  expect({ ...now, ...missedValues(resolved, now, overrides) }).toEqual(then);
  expect(missedValues(resolved, then, overrides)).toEqual({});
  expect(missedValues(resolved, now, { recipe: "best" })).toEqual({});
});

test("names and merges come back from a link, whatever the names hold", () => {
  const naming = { names: { 0: "a&b=c, d: 100 % #1", 2: "Zoë 🙂" }, merges: { 1: 2, 3: 2 } };
  const link = { tab: "explore", data: "mnist", overrides: {}, moves: [], speed: "auto", naming };
  expect(readLink(writeLink(link))).toEqual(link);
});

test("no setting has the name of one of a link's own fields", () => {
  const fields = [
    "v",
    "tab",
    "view",
    "study",
    "methods",
    "seeds",
    "size",
    "data",
    "file",
    "speed",
    "moves",
    "resolved",
    "merges",
  ];
  expect(fields.filter((name) => name in SETTINGS)).toEqual([]);
});

test.each([
  ["data=mnist", /version is missing/],
  ["v=3&data=mnist", /newer version/],
  ["v=2&merges=3:x", /not a merge of two clusters/],
  ["v=2&resolved=atoms", /atoms must be/],
  ["v=2&resolved=atom:3", /no setting "atom"/],
  ["v=1&lambda1=-3", /lambda1 must be a number/],
  ["v=1&lambda1=", /lambda1 must be a number/],
  ["v=1&lamb", /no setting "lamb"/],
  ["v=1&constructor=1", /no setting "constructor"/],
  ["v=1&methods=ssc,magic", /Each method must be/],
  ["v=1&seeds=0", /seeds must be a whole number/],
  ["v=1&speed=0", /speed/],
  ["v=1&view=atlas", /no view "atlas"/],
  ["v=1&moves=12:lambda1", /not a slider move/],
  ["v=1&moves=12:seed:3", /not a slider move/],
  ["v=1&moves=12:atoms:5,11:atoms:6", /in its turn/],
  ["v=1&moves=12:atoms:0.5", /atoms must be a whole number/],
])("the damaged link %s is refused with its cause", (text, cause) => {
  expect(() => readLink(text)).toThrow(InputError);
  expect(() => readLink(text)).toThrow(cause);
});
