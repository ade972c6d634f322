// The whole command on a CSV file of a million rows, from reading it to the final labels.
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { generateSubspaces } from "../src/data/generated.ts";
import { range, toRows } from "../src/linalg/matrix.ts";
import { DEFAULT_SETTINGS } from "../src/run/settings.ts";
import { clusterInShell } from "./hosts.ts";
import { table } from "./print.ts";

const [SAMPLES, FEATURES, BLOCK] = [1_000_000, 20, 10_000];

function writeSamples(path: string): void {
  const options = { ...DEFAULT_SETTINGS, scenario: "steady", samples: SAMPLES, ambient: FEATURES } as const;
  const dataset = generateSubspaces(options, 0);
  writeFileSync(path, `${Array.from(range(0, FEATURES), (j) => `x${j + 1}`).join()},label\n`);
  for (let from = 0; from < SAMPLES; from += BLOCK) {
    const rows = range(from, from + BLOCK);
    const classes = dataset.truth!.of(rows);
    const lines = toRows(dataset.read(rows)).map(
      (values, i) => `${values.map((value) => value.toFixed(5)).join()},${classes[i]}\n`,
    );
    appendFileSync(path, lines.join(""));
  }
}

export async function million(): Promise<void> {
  const row = table("A million rows", "command", "file MB", "CPU s", "peak MB", "ACC %");
  const folder = mkdtempSync(join(tmpdir(), "oensc-"));
  try {
    const path = join(folder, "rows.csv");
    writeSamples(path);
    for (const out of [undefined, "labels.csv"]) {
      const { seconds, megabytes, acc } = clusterInShell(path, ...(out ? ["--out", join(folder, out)] : []));
      row(
        `\`oensc cluster rows.csv${out ? ` --out ${out}` : ""} --json\``,
        Math.round(statSync(path).size / 2 ** 20),
        seconds.toFixed(1),
        Math.round(megabytes),
        (100 * acc).toFixed(1),
      );
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
