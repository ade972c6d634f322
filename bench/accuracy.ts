import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { percent, SEEDS, table } from "./print.ts";

const FILES: Record<string, string> = {
  USPS: "usps_9298.txt.gz",
  "Yale B": "YaleB_48_42.mat",
  AR: "AR_55_40.mat",
  Network: "KDDTrain+_20Percent.txt",
  "CIFAR-10": "cifar10_20000_16x16.npz",
  "COIL-20": "COIL20.mat",
  "pen digits": "pendigits.mat",
};

function sourceOf(set: string): string | undefined {
  if (!FILES[set]) return set === "MNIST" ? "builtin:mnist" : "builtin:subspaces";
  const path = join(process.env.OENSC_DATA ?? "", FILES[set]);
  return existsSync(path) ? path : undefined;
}

/** Final ACC through the built command line. Time is not measured, so two runs go at once. */
async function cells(set: string, runs: string[]): Promise<string[]> {
  const source = sourceOf(set);
  if (!source) return runs.map(() => "skipped: set OENSC_DATA");
  const found = runs.map((): number[] => []);
  const queue = runs.flatMap((flags, run) =>
    SEEDS.map((seed) => ({ run, flags: `${flags} --seed ${seed} --threads 1 --json` })),
  );
  await Promise.all(
    [0, 1].map(async () => {
      for (let next = queue.pop(); next; next = queue.pop()) {
        const { stdout } = await promisify(execFile)(process.execPath, [
          "dist/node/cli.js",
          "cluster",
          source,
          ...next.flags.split(" "),
        ]);
        found[next.run].push((JSON.parse(stdout) as { acc: number }).acc);
      }
    }),
  );
  return found.map(percent);
}

export async function accuracy(): Promise<void> {
  const presets = table("Final ACC %, OENSC-B, shuffled", "set", "paper", "best");
  for (const set of ["MNIST", ...Object.keys(FILES)])
    presets(set, ...(await cells(set, ["--recipe paper", "--recipe best"])));

  const drift = table("Final ACC % under drift", "set", "recipe", "order", "OENSC", "OENSC-S", "OENSC-B");
  const methods = (flags: string) =>
    ["oensc", "oensc-s", "oensc-b"].map((method) => `${flags} --method ${method}`);
  drift("generated subspaces", "best", "arriving", ...(await cells("subspaces", methods("--recipe best"))));
  for (const set of ["USPS", "MNIST"]) {
    for (const order of ["shuffled", "arriving"])
      drift(
        set,
        "paper, presets 1",
        order,
        ...(await cells(set, methods(`--recipe paper --presets 1 --order ${order}`))),
      );
    drift(set, "paper", "arriving", ...(await cells(set, methods("--recipe paper --order arriving"))));
    drift(set, "best", "arriving", "", "", ...(await cells(set, ["--recipe best --order arriving"])));
  }
}
