import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  closeSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { checkWritable, writeWhole } from "./out.ts";

const folder = mkdtempSync(join(tmpdir(), "oensc-"));
afterAll(() => rmSync(folder, { recursive: true }));

it("makes no file named -", () => {
  expect(() => checkWritable("-", [])).toThrow(/needs a file's name/);
});

it("refuses each kind of bad path before the work, and leaves nothing behind", () => {
  const place = mkdtempSync(join(folder, "bad-"));
  writeFileSync(join(place, "file"), "");
  symlinkSync(join(place, "gone/labels.csv"), join(place, "link"));
  const refusals = {
    "gone/labels.csv": /folder does not exist/,
    link: /folder does not exist/,
    "file/labels.csv": /cannot be written/,
    "new/": /names the folder/,
    ["x".repeat(300)]: /too long/,
  };
  for (const [name, cause] of Object.entries(refusals))
    expect(() => checkWritable(join(place, name), []), name).toThrow(cause);
  checkWritable(join(place, "fine.csv"), []);
  expect(readdirSync(place).sort()).toEqual(["file", "link"]);
});

it("keeps the old file when writing fails midway, and its link and permissions when it does not", () => {
  const place = mkdtempSync(join(folder, "whole-"));
  const [path, link] = [join(place, "labels.csv"), join(place, "latest")];
  writeFileSync(path, "old", { mode: 0o600 });
  symlinkSync("labels.csv", link);
  function* broken() {
    yield "half";
    throw new Error("midway");
  }
  expect(() => writeWhole(link, broken())).toThrow("midway");
  expect(readFileSync(path, "utf8")).toBe("old");
  writeWhole(link, ["ne", Buffer.from("w")]);
  expect([readFileSync(path, "utf8"), statSync(path).mode & 0o777]).toEqual(["new", 0o600]);
  expect(readdirSync(place).sort()).toEqual(["labels.csv", "latest"]);
});

it("writes the labels though nobody reads the notes", async () => {
  const [path, out] = [join(folder, "few.csv"), join(folder, "few-labels.csv")];
  writeFileSync(path, Array.from({ length: 40 }, (_, i) => `${i % 7},${i % 5},${i / 3}\n`).join(""));
  writeFileSync(out, "old");
  const args = ["--import", "tsx", "src/cli/main.ts", "cluster", path, "--clusters", "2", "--out", out];
  const child = spawn(process.execPath, args, { stdio: ["ignore", "ignore", "pipe"] });
  child.stderr.destroy();
  expect(await once(child, "exit")).toEqual([0, null]);
  expect(readFileSync(out, "utf8").trimEnd().split("\n")).toHaveLength(41);
});

it("does not overwrite the file that standard input comes from", () => {
  const [path, rows] = [join(folder, "rows.csv"), "1,2\n3,5\n"];
  writeFileSync(path, rows);
  const input = openSync(path, "r");
  const args = ["--import", "tsx", "src/cli/main.ts", "cluster", "-", "--out", path];
  const { stderr } = spawnSync(process.execPath, args, { stdio: [input, "pipe", "pipe"], encoding: "utf8" });
  closeSync(input);
  expect([readFileSync(path, "utf8"), stderr]).toEqual([rows, expect.stringContaining("would overwrite")]);
});
