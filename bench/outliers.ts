import { readdirSync } from "node:fs";
import { join } from "node:path";
import { openDataset } from "../src/cli/open.ts";
import { withRows } from "../src/data/subsample.ts";
import type { Dataset } from "../src/data/dataset.ts";
import { publicData } from "../src/data/fixtures/public-data.ts";
import { mean } from "../src/linalg/elementwise.ts";
import { range } from "../src/linalg/matrix.ts";
import { complete } from "../src/linalg/work.ts";
import { runToEnd, type RunContext } from "../src/run/run.ts";
import { SEEDS, table } from "./print.ts";

/** The chance that a true outlier scores above an ordinary sample; a tie counts half. */
function rocAuc(scores: Float32Array, isOutlier: (row: number) => boolean): number {
  const order = range(0, scores.length).sort((a, b) => scores[a] - scores[b]);
  let [outliers, ordinary, wins] = [0, 0, 0];
  for (let from = 0, to = 0; from < order.length; from = to) {
    while (to < order.length && scores[order[to]] === scores[order[from]]) to++;
    const tied = order.subarray(from, to).filter(isOutlier).length;
    wins += tied * (ordinary + (to - from - tied) / 2);
    [outliers, ordinary] = [outliers + tied, ordinary + to - from - tied];
  }
  return wins / (outliers * ordinary);
}

/** Streams a data set in random order, with neither its labels nor their count. */
function stream(dataset: Dataset, seed: number) {
  const arrival = new Float32Array(dataset.samples);
  let flagged = 0;
  const result = complete(
    runToEnd(
      { ...dataset, truth: undefined },
      { seed },
      {
        outliers: "arrival",
        onBlock(_, { rows, outliers }) {
          rows.forEach((row, i) => (arrival[row] = outliers!.scores[i]));
          flagged += outliers!.flagged.size;
        },
      },
    ),
  );
  return { ...result, arrival, alarms: flagged / dataset.samples };
}

/** ROC AUC on the sets in OENSC_DATA/anomalies, and the false alarms once their true outliers are taken out. */
export async function outliers(): Promise<void> {
  const folder = publicData("anomalies");
  if (!folder) return console.log("Outliers: skipped; set OENSC_DATA.");
  const seeds = SEEDS.slice(0, Number(process.env.OENSC_SEEDS ?? 3));
  const columns = ["AUC, final", "AUC, on arrival", "AUC of `distance`", "false alarms on arrival"];
  const print = table(`Outliers, in percent, over ${seeds.length} seeds`, "set", ...columns);
  const means = (rows: number[][]) => columns.map((_, j) => mean(rows.map((row) => row[j])));
  const shown = (row: number[]) => row.map((value) => (100 * value).toFixed(1));
  const all: number[][] = [];
  for (const name of readdirSync(folder).sort()) {
    const dataset = await openDataset([join(folder, name)], { labelColumn: "y", image: "none" }, {});
    const { truth, samples } = dataset;
    const classes = truth!.of(range(0, samples));
    const isOutlier = (row: number) => truth!.names[classes[row]] === "1";
    const clean = withRows(
      dataset,
      range(0, samples).filter((row) => !isOutlier(row)),
      name,
    );
    const measured = seeds.map((seed) => {
      const { outlierScores, arrival, distances } = stream(dataset, seed);
      const aucs = [outlierScores!, arrival, distances!].map((scores) => rocAuc(scores, isOutlier));
      return [...aucs, stream(clean, seed).alarms];
    });
    all.push(means(measured));
    print(name.replace(".npz", ""), ...shown(means(measured)));
  }
  print("mean", ...shown(means(all)));
}

/** What the outlier score adds to a run on MNIST, in CPU time on one thread. */
export async function outlierTime(): Promise<void> {
  const dataset = await openDataset(["builtin:mnist"], {}, {});
  const print = table("CPU seconds on MNIST", "recipe", "no outliers", "final pass", "on arrival too");
  complete(runToEnd(dataset, { recipe: "paper", limit: 10_000 }, { outliers: "arrival" }));
  for (const recipe of ["paper", "best"] as const) {
    const seconds = ([undefined, "final", "arrival"] as RunContext["outliers"][]).map((outliers) => {
      const before = process.cpuUsage();
      complete(runToEnd(dataset, { recipe }, { outliers }));
      return process.cpuUsage(before).user / 1e6;
    });
    print(recipe, ...seconds.map((value) => value.toFixed(2)));
  }
}
