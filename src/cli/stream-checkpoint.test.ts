import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { generateSubspaces } from "../data/generated.ts";
import { OENSC } from "../library/index.ts";
import { range, toRows } from "../linalg/matrix.ts";
import { Random } from "../linalg/random.ts";
import { DEFAULT_SETTINGS } from "../run/settings.ts";
import { labelStream } from "./stdin.ts";
import { readCheckpoint } from "./stream-checkpoint.ts";

const folder = mkdtempSync(join(tmpdir(), "oensc-"));
const [checkpoint, out] = [join(folder, "state.json"), join(folder, "labels.csv")];
afterAll(() => rmSync(folder, { recursive: true }));

const SAMPLES = 3000;
const data = generateSubspaces(
  { ...DEFAULT_SETTINGS, scenario: "switching", subspaces: 3, ambient: 8, scatter: 0.3, samples: SAMPLES },
  1,
);
const [rows, truth] = [toRows(data.read(range(0, SAMPLES))), data.truth.of(range(0, SAMPLES))];
// A column of text and missing cells: both are read by what the warm-up held.
const header = "a,b,c,d,e,f,g,h,site,label\n";
const lines = rows.map(
  (row, i) =>
    `${row.map((x, j) => (i % 97 === j ? "" : x.toFixed(4)))},${["n", "s", "w"][i % 3]},k${truth[i]}\n`,
);
const FLAGS = ["--recipe", "paper", "--warmup", "300", "--checkpoint", checkpoint, "--out", out];
let unbroken = "";
beforeAll(async () => {
  vi.spyOn(console, "error").mockImplementation(() => undefined);
  const input = [Buffer.from(header + lines.join(""))];
  await labelStream(input, { recipe: "paper", warmup: 300 }, {}, async (text) => void (unbroken += text));
});

function start(...flags) {
  const child = spawn(process.execPath, [
    "--import",
    "tsx",
    "src/cli/main.ts",
    "cluster",
    "-",
    ...FLAGS,
    ...flags,
  ]);
  let said = "";
  child.stderr.on("data", (text) => (said += text));
  child.stdin.on("error", () => undefined);
  return { child, said: () => said, ended: once(child, "close").then(([code]) => code) };
}
const savedRows = () => (existsSync(checkpoint) ? JSON.parse(readFileSync(checkpoint, "utf8")).rows : 0);

test("stopped by signals and killed at random moments, it writes the labels of an unbroken run", async () => {
  const random = new Random(7);
  const stops = [
    ["SIGINT", 100, 130],
    ["SIGKILL", 600, null],
    ["SIGTERM", 1300, 143],
    ["SIGKILL", 1900, null],
  ];
  for (const [signal, after, code] of stops) {
    const { child, ended } = start("--checkpoint-every", "0.02");
    let sent = savedRows();
    if (sent === 0) child.stdin.write(header);
    const send = (count) => child.stdin.write(lines.slice(sent, (sent += count)).join(""));
    send(after - sent);
    while (savedRows() < after) await sleep(20);
    for (let bursts = 1 + random.below(4); bursts > 0; bursts--) {
      send(1 + random.below(after < 300 ? 30 : 120));
      await sleep(random.below(25));
    }
    child.stdin.write(lines[sent].slice(0, 9));
    child.kill(signal);
    expect(await ended).toBe(code);
  }
  const { child, ended, said } = start("--replay");
  child.stdin.end(header + lines.join(""));
  expect([await ended, said()]).toEqual([0, expect.stringContaining("Going on from")]);
  expect(readFileSync(out, "utf8")).toBe(unbroken);
  expect(savedRows()).toBe(SAMPLES);
  expect(OENSC.load(readFileSync(checkpoint, "utf8")).clusters).toBe(3);
}, 120_000);

test("a checkpoint is left as it is when the settings differ, or when it is some other file", () => {
  const settings = { recipe: "paper", warmup: 300 };
  expect(() => readCheckpoint(checkpoint, { ...settings, seed: 4 }, {}).next()).toThrow(/another --seed/);
  writeFileSync(out, "a,b\n1,2\n");
  expect(() => readCheckpoint(out, settings, {}).next()).toThrow(/not a whole checkpoint/);
});
