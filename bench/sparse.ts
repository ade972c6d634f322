// The whole command on sparse files, from reading them to the final labels, each in a fresh process.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { grouped } from "../src/data/wording.ts";
import { documentLines } from "../src/run/fixtures/made-up.ts";
import { clusterInShell } from "./hosts.ts";
import { table } from "./print.ts";

const NON_ZEROS = 80;
const SHAPES = [
  [3000, 20_000],
  [3000, 200_000],
  [10_000, 200_000],
  [30_000, 200_000],
];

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
      const { seconds, megabytes, acc } = clusterInShell(path);
      row(
        ...[samples, features, samples * NON_ZEROS].map(grouped),
        seconds.toFixed(1),
        Math.round(megabytes),
        grouped(Math.round((4 * samples * features) / 2 ** 20)),
        (100 * acc).toFixed(1),
      );
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
