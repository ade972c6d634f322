import { ticks } from "d3";
import type { Figure } from "../figure.ts";
import { lineChart } from "../charts/line-chart.ts";

/** The graph Laplacian's smallest eigenvalues. With c clusters, c of them lie near zero and a gap follows. */
export function spectrum(values: Float64Array, clusters: number): Figure {
  const shown = values.subarray(0, Math.max(12, 2 * clusters + 2));
  const ranks = Array.from(shown, (_, i) => i + 1);

  return lineChart({
    title: "Eigenvalues",
    description: `The ${shown.length} smallest eigenvalues of the graph Laplacian, with the cut after ${clusters} clusters.`,
    x: {
      label: "Rank",
      domain: [0.5, shown.length + 0.5],
      ticks: ticks(1, shown.length, 10).filter(Number.isInteger),
    },
    y: { label: "Eigenvalue" },
    series: [
      { name: "Laplacian eigenvalues", x: ranks, y: shown.map((value) => Math.max(0, value)), dots: true },
    ],
    rules: [{ name: `cut at c = ${clusters}`, x: [clusters + 0.5], dash: [4, 3] }],
  });
}
