import { count } from "../data/wording.ts";
import { describeCount } from "../engine/auto/count-evidence.ts";
import type { Scores } from "../engine/metrics.ts";
import type { Run } from "../run/run.ts";
import { flagName } from "./arguments.ts";

/** What `oensc cluster --json` prints. Scripts rely on these names. */
export interface Summary extends Partial<Scores> {
  samples: number;
  /** As read, before text columns become one-hot. */
  features: number;
  clusters: number;
  updates: number;
  /** All but reading the file. */
  seconds: number;
  /** For OSRC and TSSRC, means over their windows. The purity is what their authors call ACC. */
  windowAcc?: number;
  windowPurity?: number;
  method: string;
  recipe: string;
  seed: number;
}

export function printSummary(summary: Summary, json: boolean, print = console.log): void {
  if (json) return print(JSON.stringify(summary));
  const { samples, features, clusters, updates, seconds, method, recipe } = summary;
  print(`${count(samples, "sample")} of ${count(features, "feature")} in ${count(clusters, "cluster")}`);
  print(`${method}, recipe ${recipe}: ${count(updates, "dictionary update")}, ${seconds.toFixed(2)} s`);
  if (summary.acc !== undefined) print(scoresLine(summary));
}

export function scoresLine({ acc, nmi, purity, ari }: Partial<Scores>): string {
  return Object.entries({ ACC: acc, NMI: nmi, purity, ARI: ari })
    .flatMap(([name, value]) => (value === undefined ? [] : `${name} ${(100 * value).toFixed(2)} %`))
    .join("   ");
}

/** Says on stderr where the settings came from. */
export function explainSettings({ choices, counts, tunedWithLabels, settings }: Run): void {
  if (tunedWithLabels)
    console.error(`The ${settings.recipe} preset was tuned on this data set with its true labels.`);
  for (const { option, value, reason } of choices) {
    const flag =
      typeof value === "boolean" ? flagName(value ? option : `no-${option}`) : `${flagName(option)} ${value}`;
    console.error(`auto chose ${flag}: ${reason}`);
  }
  const offered = counts.map((one) => `--clusters ${one.clusters} (${describeCount(one)})`);
  if (offered.length) console.error(`Counts worth trying, the best first: ${offered.join("; ")}.`);
}
