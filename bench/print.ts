import { deviation } from "d3";
import { mean, quantile } from "../src/linalg/elementwise.ts";

export const SEEDS = [0, 1, 2, 3, 4];

/** Starts a Markdown table, and returns the function that prints its rows as they are measured. */
export function table(title: string, ...columns: string[]): (...cells: (string | number)[]) => void {
  const line = (...cells: (string | number)[]) => console.log(`| ${cells.join(" | ")} |`);
  console.log(`\n### ${title}\n`);
  line(...columns);
  line(...columns.map(() => "---"));
  return line;
}

export function median(values: number[]): number {
  return quantile(Float64Array.from(values), 0.5);
}

/** Fractions as "mean ± sd" in percent, with the sample sd, as in the studies. */
export function percent(values: number[]): string {
  return `${(100 * mean(values)).toFixed(2)} ± ${(100 * (deviation(values) ?? 0)).toFixed(2)}`;
}
