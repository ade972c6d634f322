import { describe, expect, test } from "vitest";
import { generateScene } from "../kinds/scene/generated.ts";
import { generateTracks } from "../kinds/tracks/generated.ts";
import { range } from "../linalg/matrix.ts";
import { Random } from "../linalg/random.ts";
import { complete } from "../linalg/work.ts";
import { documentLines } from "../run/fixtures/made-up.ts";
import { runToEnd } from "../run/run.ts";
import { openCustomers } from "./customers.ts";
import { open } from "./fixtures/helpers.ts";
import { pack, unpack } from "./packed.ts";

const random = new Random(3);
const lines = (count, line) => range(0, count).reduce((text, i) => `${text}${line(i)}\n`, "");
/** Its last digits are lost in 32 bits. */
const timestamp = (i) => 1_700_000_000 + (i % 2) * 40 + random.below(9);
const bytes = () => Array.from({ length: 700 }, () => random.below(256)).join();

describe.each([
  ["a table with text", openCustomers],
  ["bytes in several pieces", () => open(lines(400, bytes))],
  ["a large offset", () => open(lines(200, (i) => `${timestamp(i) + 0.5},${random.uniform()}`))],
  ["sparse counts in several pieces", () => open([...documentLines(1100, 6000, 3)].join(""))],
  [
    "sparse rows with an offset",
    () => open(lines(200, (i) => `${i % 2} 1:${timestamp(i)} ${2 + (i % 7)}:3`)),
  ],
  ["tracks", generateTracks],
  ["a scene", generateScene],
])("%s, packed and sent to another thread", (_, opening) => {
  test("has the same rows and classes, and gives the same run", async () => {
    const dataset = await opening();
    const sent = unpack(structuredClone(complete(pack(dataset))));
    const rows = new Random(0).choose(dataset.samples, 20);
    expect(sent.read(rows)).toEqual(dataset.read(rows));
    expect(sent.readSparse?.(rows)).toEqual(dataset.readSparse?.(rows));
    expect(sent.truth?.of(rows)).toEqual(dataset.truth?.of(rows));
    const [here, there] = [dataset, sent].map((data) => {
      const { run, labels, distances } = complete(runToEnd(data, { limit: 120, clusters: 2 }));
      return { input: run.input, choices: run.choices, labels, distances };
    });
    expect(there).toEqual(here);
  });
});
