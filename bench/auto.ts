// The table of docs/auto.md: OENSC_DATA=FOLDER npx tsx bench/auto.ts
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { openInNode, sourceFrom } from "../src/cli/open.ts";
import { CATALOGUE } from "../src/data/catalogue.ts";
import type { Dataset } from "../src/data/dataset.ts";
import { streamOrder } from "../src/data/order.ts";
import { toNpz } from "../src/data/writers/npz.ts";
import { chooseSettings } from "../src/engine/auto/choose-settings.ts";
import { score } from "../src/engine/metrics.ts";
import { mean } from "../src/linalg/elementwise.ts";
import { range } from "../src/linalg/matrix.ts";
import { complete } from "../src/linalg/work.ts";
import { runToEnd } from "../src/run/run.ts";
import { DEFAULT_SETTINGS } from "../src/run/settings.ts";
import { percent, SEEDS, table } from "./print.ts";

const python = ["python3", "/usr/bin/python3"].find(
  (command) => spawnSync(command, ["-c", "import sklearn"]).status === 0,
);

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

function secondsToChoose(dataset: Dataset): number {
  const warmup = dataset.read(
    streamOrder(dataset, "shuffled", 0)(0, Math.min(dataset.samples, DEFAULT_SETTINGS.warmup)),
  );
  const before = process.cpuUsage();
  complete(chooseSettings(warmup, { clusters: dataset.truth!.names.length }, { image: dataset.image }));
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

const line = table("Final ACC %, c given", "set", "auto", "KMeans", "gain", "CPU s to choose");
const gains: number[] = [];
// Tracks and scenes have a benchmark of their own.
for (const { name, file } of CATALOGUE.filter(({ folder }) => !folder)) {
  const path = join(process.env.OENSC_DATA ?? "", file.name);
  if (!existsSync(path)) {
    line(name, "skipped: set OENSC_DATA", "", "", "");
    continue;
  }
  const dataset = await openInNode(await sourceFrom([path], {}), {});
  const ours = SEEDS.map((seed) => complete(runToEnd(dataset, { recipe: "auto", seed })).scores!.acc);
  const seconds = secondsToChoose(dataset).toFixed(1);
  if (!python) {
    line(name, percent(ours), "skipped: install scikit-learn", "", seconds);
    continue;
  }
  const theirs = 100 * kmeansAccuracy(python, dataset);
  const gain = 100 * mean(ours) - theirs;
  gains.push(gain);
  line(name, percent(ours), theirs.toFixed(2), gain.toFixed(1), seconds);
}
if (gains.length) line("mean", "", "", mean(gains).toFixed(1), "");
