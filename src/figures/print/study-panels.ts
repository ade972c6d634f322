import type { Chart } from "../../studies/report.ts";
import { panels } from "./panels.ts";
import { studyFigure } from "../charts/study-figure.ts";
import type { Figure } from "../figure.ts";

/** A study's charts that belong together as one figure: its heatmaps, its surfaces, its curves. */
export function studyPanels(title: string, charts: readonly Chart[]): { name: string; figure: Figure }[] {
  return (["coefficients", "grid", "lines"] as const).flatMap((kind) => {
    const figures = byAxis(charts).flatMap((chart) => {
      const figure = chart.kind === kind && studyFigure(chart);
      return figure ? { ...(kind === "coefficients" ? relative(figure) : figure), title: chart.title } : [];
    });
    const name = { coefficients: "heatmaps", grid: "surfaces", lines: "curves" }[kind];
    return figures.length > 1 ? { name, figure: panels(`${title}: ${name}`, figures) } : [];
  });
}

/** Curves against the same quantity stand side by side. */
function byAxis(charts: readonly Chart[]): Chart[] {
  const axes = charts.map((chart) => (chart.kind === "lines" ? chart.x.label : ""));
  return [...new Set(axes)].flatMap((axis) => charts.filter((_, i) => axes[i] === axis));
}

/** The methods' coefficients differ tenfold in size, so on one absolute scale most panels would be blank. */
function relative(figure: Figure): Figure {
  const own = figure.scale?.();
  if (!own) return figure;
  const label = "Coefficient, as a share of its panel's range";
  return {
    ...figure,
    scale: () => ({ ...own, label, unit: label, domain: [-1, 1], within: () => own.within(own.domain) }),
  };
}
