// Motion segmentation on Hopkins155, and the hyperspectral scenes: what decides by default, and OENSC's codes alone.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { openInNode, sourceFrom } from "../src/cli/open.ts";
import type { Dataset } from "../src/data/dataset.ts";
import { publicData } from "../src/data/fixtures/public-data.ts";
import { mean } from "../src/linalg/elementwise.ts";
import { complete } from "../src/linalg/work.ts";
import { runToEnd } from "../src/run/run.ts";
import type { Overrides } from "../src/run/settings.ts";
import { median, percent, SEEDS, table } from "./print.ts";

const SCENES = {
  "Salinas-A": ["SalinasA_corrected.mat", "SalinasA_gt.mat"],
  "Indian Pines, 70 × 70": ["Indian_subset.mat"],
};

async function open(folder: string, names: string[]): Promise<Dataset> {
  return openInNode(
    await sourceFrom(
      names.map((name) => join(folder, name)),
      {},
    ),
    {},
  );
}

function measure(dataset: Dataset, overrides: Overrides) {
  const before = process.cpuUsage().user;
  const { scores, clusters } = complete(runToEnd(dataset, overrides));
  return {
    acc: scores!.acc,
    clusters,
    classes: dataset.truth!.names.length,
    seconds: (process.cpuUsage().user - before) / 1e6,
  };
}

export async function tracks(): Promise<void> {
  const row = table(
    "Hopkins155, error %",
    "clusters from",
    "2 motions",
    "3 motions",
    "mean",
    "median",
    "count right",
    "CPU s each",
  );
  const folder = publicData("hopkins155");
  if (!folder) return row("skipped: set OENSC_DATA", "", "", "", "", "", "");
  const films = await Promise.all(readdirSync(folder).map((name) => open(folder, [name])));
  const ways: Record<string, Overrides> = {
    motion: {},
    codes: { start: "codes" },
    "motion, count estimated": { clusters: "auto" },
  };
  for (const [name, overrides] of Object.entries(ways)) {
    const runs = films.map((film) => measure(film, overrides));
    const errors = (some: typeof runs) => some.map(({ acc }) => 100 * (1 - acc));
    const groups = [
      runs.filter(({ classes }) => classes === 2),
      runs.filter(({ classes }) => classes === 3),
      runs,
    ];
    row(
      name,
      ...[...groups.map((group) => mean(errors(group))), median(errors(runs))].map((error) =>
        error.toFixed(2),
      ),
      overrides.clusters
        ? `${runs.filter(({ clusters, classes }) => clusters === classes).length} of ${runs.length}`
        : "given",
      mean(runs.map(({ seconds }) => seconds)).toFixed(2),
    );
  }
}

export async function scenes(): Promise<void> {
  const row = table(
    "Scenes, ACC %",
    "scene",
    "Gaussians",
    "without neighbours",
    "codes",
    "count estimated",
    "CPU s",
  );
  const folder = publicData("hyperspectral");
  if (!folder) return row("skipped: set OENSC_DATA", "", "", "", "", "");
  for (const [name, files] of Object.entries(SCENES)) {
    const dataset = await open(folder, files);
    const scene = dataset.scene!;
    const unsmoothed = { ...dataset, read: (rows: Int32Array) => scene.spectra(scene.of(rows)) };
    const overSeeds = (samples: Dataset, overrides?: Overrides) =>
      SEEDS.map((seed) => measure(samples, { ...overrides, seed }));
    const ways = [overSeeds(dataset), overSeeds(unsmoothed), overSeeds(dataset, { start: "codes" })];
    const counts = overSeeds(dataset, { clusters: "auto" }).map(({ clusters }) => clusters);
    row(
      name,
      ...ways.map((runs) => percent(runs.map(({ acc }) => acc))),
      `${counts.join(", ")} for ${dataset.truth!.names.length}`,
      mean(ways[0].map(({ seconds }) => seconds)).toFixed(1),
    );
  }
}
