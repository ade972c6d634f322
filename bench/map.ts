// The map of all samples against umap-learn, on MNIST's 70,000. Both take one thread, and the times are CPU times.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openMnist } from "../src/data/mnist.ts";
import { toNpz } from "../src/data/writers/npz.ts";
import { range, type Matrix } from "../src/linalg/matrix.ts";
import { complete } from "../src/linalg/work.ts";
import { runToEnd } from "../src/run/run.ts";
import { clusteringOf } from "../src/session/clusters/clustering.ts";
import { mapSamples } from "../src/session/clusters/map/sample-map.ts";
import { table } from "./print.ts";

const ONE_THREAD = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", NUMBA_NUM_THREADS: "1" };

export async function map(): Promise<void> {
  const python = [process.env.PYTHON ?? "python3", "/usr/bin/python3"].find(
    (name) => spawnSync(name, ["-c", "import importlib.util as u; assert u.find_spec('umap')"]).status === 0,
  );
  const row = table("The map of MNIST", "map", "features", "seconds", "of umap-learn's", "class agreement %");
  if (!python) return row("skipped: umap-learn is not installed", "", "", "", "");
  const dataset = await openMnist("mnist", async (name) => new Response(readFileSync(`public/data/${name}`)));
  const all = range(0, dataset.samples);
  const folder = mkdtempSync(join(tmpdir(), "oensc-map-"));
  const ask = (task: string, points: Matrix): { seconds: number; agreement: number } => {
    const path = join(folder, "points.npz");
    writeFileSync(path, toNpz({ points, classes: dataset.truth!.of(all) }));
    const env = { ...process.env, ...ONE_THREAD };
    return JSON.parse(execFileSync(python, ["bench/umap_map.py", task, path], { env, encoding: "utf8" }));
  };
  try {
    const theirs = ask("umap", dataset.read(all));
    const print = (name: string, features: string, seconds: number, agreement: number) =>
      row(
        name,
        features,
        seconds.toFixed(1),
        (seconds / theirs.seconds).toFixed(3),
        (100 * agreement).toFixed(1),
      );
    print("umap-learn", "pixels", theirs.seconds, theirs.agreement);
    for (const recipe of ["best", "paper"] as const) {
      const { run, ...result } = complete(runToEnd(dataset, { recipe }));
      const start = process.cpuUsage();
      const { xy } = complete(mapSamples(clusteringOf(run, result)));
      const { user, system } = process.cpuUsage(start);
      const { agreement } = ask("score", { rows: dataset.samples, cols: 2, data: xy });
      const features = recipe === "best" ? "gradient histograms" : "pixels";
      print(`ours, recipe ${recipe}`, features, (user + system) / 1e6, agreement);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
