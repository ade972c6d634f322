// Labels on arrival, on MNIST with its classes coming one after another.
import { openDataset } from "../src/cli/open.ts";
import { score } from "../src/engine/metrics.ts";
import { mean } from "../src/linalg/elementwise.ts";
import { complete } from "../src/linalg/work.ts";
import { runToEnd, type Arrivals } from "../src/run/run.ts";
import type { Overrides } from "../src/run/settings.ts";
import { percent, SEEDS, table } from "./print.ts";

const WINDOW = 500;
const WAYS: Record<string, Overrides> = {
  "`best`": {},
  "`best --no-in-turn`": { inTurn: false },
  "`auto`": { recipe: "auto" },
};

export async function arrival(): Promise<void> {
  const dataset = await openDataset(["builtin:mnist"], {}, {});
  const seeds = SEEDS.slice(0, Number(process.env.OENSC_SEEDS ?? 3));
  const row = table(
    `MNIST with its classes arriving, ACC % over ${seeds.length} seeds`,
    "recipe",
    "on arrival, one matching",
    `on arrival, by windows of ${WINDOW}`,
    "final",
  );
  for (const [name, overrides] of Object.entries(WAYS)) {
    const runs = seeds.map((seed) => {
      const [classes, given] = [new Int32Array(dataset.samples), new Int32Array(dataset.samples)];
      const onBlock = ({ position }: { position: number }, { rows, labels }: Arrivals) => {
        classes.set(dataset.truth!.of(rows), position - rows.length);
        given.set(labels, position - rows.length);
      };
      const { scores } = complete(runToEnd(dataset, { ...overrides, order: "arriving", seed }, { onBlock }));
      const accIn = (from: number, to: number) => score(classes.slice(from, to), given.slice(from, to)).acc;
      const windows = Array.from({ length: Math.floor(dataset.samples / WINDOW) }, (_, i) =>
        accIn(i * WINDOW, (i + 1) * WINDOW),
      );
      return [accIn(0, dataset.samples), mean(windows), scores!.acc];
    });
    row(name, ...[0, 1, 2].map((column) => percent(runs.map((run) => run[column]))));
  }
}
