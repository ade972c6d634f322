import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { checkWritable } from "./out.ts";

const folder = mkdtempSync(join(tmpdir(), "oensc-"));
afterAll(() => rmSync(folder, { recursive: true }));

it("makes no file named -", async () => {
  await expect(checkWritable("-", [])).rejects.toThrow(/needs a file's name/);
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
