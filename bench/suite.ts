// Auto on labelled sets that no preset was made for, beside what other tools reach on them.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { openInNode, sourceFrom } from "../src/cli/open.ts";
import type { Dataset } from "../src/data/dataset.ts";
import { score } from "../src/engine/metrics.ts";
import { mean } from "../src/linalg/elementwise.ts";
import { range } from "../src/linalg/matrix.ts";
import { complete } from "../src/linalg/work.ts";
import { runToEnd, type RunResult } from "../src/run/run.ts";
import { median, table } from "./print.ts";

const SEEDS = [0, 1, 2];

/** For each set, each peer's mean in percent: ACC with the count given, and ARI without it. */
type Peers = Record<string, Record<"acc" | "ari", Record<string, number>>>;

/** How many points purer the surer half of the samples is than the whole. */
function purityGain({ labels, confidence, scores }: RunResult, { truth, samples }: Dataset): number {
  const surer = range(0, samples)
    .toSorted((a, b) => confidence![b] - confidence![a])
    .subarray(0, samples >> 1);
  return (
    100 *
    (score(
      truth!.of(surer),
      surer.map((row) => labels[row]),
    ).purity -
      scores!.purity)
  );
}

function measure(dataset: Dataset) {
  const seconds: number[] = [];
  const given = SEEDS.map((seed) => {
    const before = process.cpuUsage();
    const onChoosing = (share: number) => share === 1 && seconds.push(process.cpuUsage(before).user / 1e6);
    return complete(runToEnd(dataset, { recipe: "auto", seed }, { onChoosing }));
  });
  const unknown = SEEDS.map((seed) =>
    complete(runToEnd(dataset, { recipe: "auto", clusters: "auto", seed })),
  );
  return {
    acc: 100 * mean(given.map(({ scores }) => scores!.acc)),
    ari: 100 * mean(unknown.map(({ scores }) => scores!.ari)),
    counts: unknown.map(({ clusters }) => clusters).join(", "),
    purer: mean(given.map((result) => purityGain(result, dataset))),
    seconds: median(seconds),
  };
}

export async function suite(): Promise<void> {
  const folder = join(process.env.OENSC_DATA ?? "", "suite");
  if (!existsSync(join(folder, "peers.json")))
    return console.log("\nThe suite is skipped: set OENSC_DATA to a folder that holds suite/peers.json.");
  const peers = JSON.parse(readFileSync(join(folder, "peers.json"), "utf8")) as Peers;
  const names = readdirSync(folder)
    .flatMap((file) => (file.endsWith(".npz") ? [file.slice(0, -4)] : []))
    .toSorted();
  const figures = [
    "ACC",
    "k-means",
    "UMAP + k-means",
    "best peer",
    "ARI",
    "Leiden",
    "silhouette",
    "surer half",
  ];
  const line = table(
    "The suite, %: ACC with the count given, ARI without. * was held out",
    "set",
    ...figures,
    "classes",
    "counts found",
    "CPU s to choose",
  );
  const rows: { heldOut: boolean; values: number[]; behind: boolean; seconds: number }[] = [];
  for (const [i, name] of names.entries()) {
    const dataset = await openInNode(await sourceFrom([join(folder, `${name}.npz`)], {}), {});
    const { acc, ari, counts, purer, seconds } = measure(dataset);
    const theirs = peers[name];
    const best = Math.max(...Object.values(theirs.acc));
    const values = [
      acc,
      theirs.acc.kmeans,
      theirs.acc["umap-kmeans"],
      best,
      ari,
      theirs.ari.leiden,
      theirs.ari["kmeans-silhouette"],
      purer,
    ];
    // Every third set in name order was kept out of the tuning.
    const heldOut = i % 3 === 2;
    rows.push({ heldOut, values, behind: acc < best - 10, seconds });
    line(
      name + (heldOut ? " *" : ""),
      ...values.map((value) => value.toFixed(1)),
      dataset.truth!.names.length,
      counts,
      seconds.toFixed(2),
    );
  }
  const parts = {
    "mean, tuning": rows.filter(({ heldOut }) => !heldOut),
    "mean, held out": rows.filter(({ heldOut }) => heldOut),
    "mean, all": rows,
  };
  for (const [name, part] of Object.entries(parts)) {
    const means = figures.map((_, j) => mean(part.map(({ values }) => values[j])).toFixed(1));
    line(name, ...means, "", "", `median ${median(part.map(({ seconds }) => seconds)).toFixed(2)}`);
  }
  console.log(
    `\nSets more than 10 points under their best peer: ${rows.filter(({ behind }) => behind).length}`,
  );
}
