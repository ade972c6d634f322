import type { Chart } from "../../studies/report.ts";
import { panels } from "./panels.ts";
import { studyFigure } from "../charts/study-figure.ts";
import type { Figure } from "../figure.ts";

/** A study's charts that belong together as one figure: its heatmaps, its surfaces, its curves. */
export function studyPanels(title: string, charts: readonly Chart[]): { name: string; figure: Figure }[] {
  return (["coefficients", "grid", "lines"] as const).flatMap((kind) => {
    const figures = charts.flatMap((chart) => {
      const figure = chart.kind === kind && studyFigure(chart);
      return figure ? { ...figure, title: chart.title } : [];
    });
    const name = { coefficients: "heatmaps", grid: "surfaces", lines: "curves" }[kind];
    return figures.length > 1 ? { name, figure: panels(`${title}: ${name}`, figures) } : [];
  });
}
