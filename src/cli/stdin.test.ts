import { beforeEach, expect, it, vi } from "vitest";
import { CLEAN } from "../data/fixtures/helpers.ts";
import { labelStream } from "./stdin.ts";

const SETTINGS = { recipe: "paper", warmup: 300, atoms: 15 } as const;
const HEADER = `${CLEAN[0].values.map((_, i) => `f${i}`).join(",")},label\n`;
const ROUND = CLEAN.map(({ values, label }) => `${values.join(",")},"${label}"\n`).join("");
const said = vi.spyOn(console, "error").mockImplementation(() => undefined);
beforeEach(() => void said.mockClear());

async function label(text: string, chunkBytes: number) {
  const bytes = Buffer.from(text);
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += chunkBytes) yield bytes.subarray(at, at + chunkBytes);
  }
  let output = "";
  const summary = await labelStream(chunks(), SETTINGS, {}, async (piece) => void (output += piece));
  return { summary, output };
}

it("gives the same labels however the stream is cut", async () => {
  const text = HEADER + ROUND.repeat(6);
  const [whole, pieces] = [await label(text, 1e6), await label(text, 333)];
  expect(pieces.output).toBe(whole.output);
  expect(whole.output.trimEnd().split("\n")).toHaveLength(721);
  expect(whole.summary).toMatchObject({ samples: 720, features: 12, clusters: 3, acc: 1 });
});

it("answers every row before it asks for more, once the warm-up is in", async () => {
  let lines = 0;
  const answered: number[] = [];
  async function* rounds() {
    yield Buffer.from(HEADER);
    for (let round = 0; round < 6; round++) {
      yield Buffer.from(ROUND);
      answered.push(lines);
    }
  }
  await labelStream(rounds(), SETTINGS, {}, async (piece) => void (lines += piece.split("\n").length - 1));
  expect(answered).toEqual([0, 0, 361, 481, 601, 721]);
});

it("reports a late stray cell once, and goes on", async () => {
  const stray = ROUND.replace("15.125", "oops");
  const { summary } = await label(HEADER + ROUND.repeat(3) + stray + stray, 4000);
  expect(summary.samples).toBe(600);
  expect(said.mock.calls.flat().filter((note) => note.includes("oops"))).toEqual([
    expect.stringContaining('column "f8" has "oops" in row 362'),
  ]);
});

it("names standard input when it is empty or broken", async () => {
  await expect(label("", 10)).rejects.toThrow("standard input: it has no rows of data.");
  await expect(label(`${HEADER}${ROUND.repeat(4)}1,2`, 4000)).rejects.toThrow(
    /^standard input: it ends in row 482/,
  );
});
