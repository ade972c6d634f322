// Auto on the catalogue's sets, beside scikit-learn's k-means.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { openInNode, sourceFrom } from "../src/cli/open.ts";
import { CATALOGUE } from "../src/data/catalogue.ts";
import type { Dataset } from "../src/data/dataset.ts";
import { toNpz } from "../src/data/writers/npz.ts";
import { score } from "../src/engine/metrics.ts";
import { range } from "../src/linalg/matrix.ts";
import { complete } from "../src/linalg/work.ts";
import { runToEnd } from "../src/run/run.ts";
import { median, percent, SEEDS, table } from "./print.ts";

function kmeansAccuracy(command: string, { read, samples, truth, image }: Dataset): number {
  const folder = mkdtempSync(join(tmpdir(), "oensc-"));
  try {
    const [path, rows] = [join(folder, "samples.npz"), range(0, samples)];
    writeFileSync(path, toNpz({ samples: read(rows) }));
    const script = fileURLToPath(new URL("kmeans.py", import.meta.url));
    const printed = execFileSync(command, [
      script,
      path,
      `${truth!.names.length}`,
      image ? "pictures" : "table",
    ]);
    return score(truth!.of(rows), JSON.parse(printed.toString()) as number[]).acc;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function auto(): Promise<void> {
  const python = [process.env.PYTHON ?? "python3", "/usr/bin/python3"].find(
    (command) => spawnSync(command, ["-c", "import sklearn"]).status === 0,
  );
  const line = table(
    "Auto: final ACC %, count given",
    "set",
    "auto",
    "worst seed",
    "KMeans",
    "CPU s to choose",
  );
  // Tracks and scenes have a benchmark of their own.
  for (const { name, file } of CATALOGUE.filter(({ folder }) => !folder)) {
    const path = join(process.env.OENSC_DATA ?? "", file.name);
    if (!existsSync(path)) {
      line(name, "skipped: set OENSC_DATA", "", "", "");
      continue;
    }
    const dataset = await openInNode(await sourceFrom([path], {}), {});
    const seconds: number[] = [];
    const ours = SEEDS.map((seed) => {
      const before = process.cpuUsage();
      const onChoosing = (share: number) => share === 1 && seconds.push(process.cpuUsage(before).user / 1e6);
      return complete(runToEnd(dataset, { recipe: "auto", seed }, { onChoosing })).scores!.acc;
    });
    const theirs = python
      ? (100 * kmeansAccuracy(python, dataset)).toFixed(2)
      : "skipped: install scikit-learn";
    line(name, percent(ours), (100 * Math.min(...ours)).toFixed(2), theirs, median(seconds).toFixed(1));
  }
}
