import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { InputError } from "../../engine/errors.ts";
import { SETTINGS } from "../../run/settings.ts";
import { readLink, writeLink, type Link } from "./link.ts";

const STORED: { text: string; link: Link }[] = JSON.parse(
  readFileSync(new URL("../fixtures/links-v1.json", import.meta.url), "utf8"),
);

test.each(STORED)("the version 1 link $text opens, and is written as it was", ({ text, link: stored }) => {
  // The fixture names the study's options as the code did when it was made.
  const { wishes, ...rest } = stored;
  const link = { ...rest, ...(wishes && { studyOptions: wishes }) };
  expect(readLink(text)).toEqual(link);
  expect(writeLink(link)).toBe(text);
});

test("no setting has the name of one of a link's own fields", () => {
  const fields = ["v", "tab", "view", "study", "methods", "seeds", "size", "data", "file", "speed", "moves"];
  expect(fields.filter((name) => name in SETTINGS)).toEqual([]);
});

test.each([
  ["data=mnist", /version is missing/],
  ["v=2&data=mnist", /newer version/],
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
