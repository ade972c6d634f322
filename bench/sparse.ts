// The whole command on sparse files, from reading them to the final labels, each in a fresh process.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { grouped } from "../src/data/wording.ts";
import { documentLines } from "../src/run/fixtures/made-up.ts";
import { table } from "./print.ts";

const NON_ZEROS = 80;
const SHAPES = [
  [3000, 20_000],
  [3000, 200_000],
  [10_000, 200_000],
  [30_000, 200_000],
];

/** Makes the process print its use of the machine as it ends. */
const REPORT = `data:text/javascript,process.on("exit", () => console.log(JSON.stringify(process.resourceUsage())))`;

export async function sparse(): Promise<void> {
  const row = table(
    "Sparse counts",
    "samples",
    "features",
    "non-zeros",
    "CPU s",
    "peak MB",
    "MB if dense",
    "ACC",
  );
  const folder = mkdtempSync(join(tmpdir(), "oensc-"));
  try {
    for (const [samples, features] of SHAPES) {
      const path = join(folder, "documents.svm");
      writeFileSync(path, [...documentLines(samples, features, 6)].join(""));
      const command = ["--import", REPORT, "dist/node/cli.js", "cluster", path, "--threads", "1", "--json"];
      const lines = execFileSync(process.execPath, command, { encoding: "utf8", stdio: "pipe" }).split("\n");
      const { acc } = JSON.parse(lines[0]) as { acc: number };
      const { userCPUTime, maxRSS } = JSON.parse(lines[1]) as NodeJS.ResourceUsage;
      row(
        ...[samples, features, samples * NON_ZEROS].map(grouped),
        (userCPUTime / 1e6).toFixed(1),
        Math.round(maxRSS / 1024),
        grouped(Math.round((4 * samples * features) / 2 ** 20)),
        (100 * acc).toFixed(1),
      );
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
