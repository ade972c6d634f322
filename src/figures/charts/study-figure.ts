import type { Coefficients } from "../../studies/job.ts";
import type { Chart, CoefficientsChart, GridChart, LinesChart } from "../../studies/report.ts";
import { dotPlot, dotPlotHeight } from "./dot-plot.ts";
import type { Figure } from "../figure.ts";
import { heatmap } from "./heatmap.ts";
import { lineChart } from "./line-chart.ts";
import { clusterColor } from "../theme.ts";

/** The figure of a study's chart, once it has something to show. */
export function studyFigure(chart: Chart): Figure | undefined {
  switch (chart.kind) {
    case "lines":
      return chart.lines.some(({ points }) => points.some(({ y }) => y)) ? lines(chart) : undefined;
    case "dots":
      return chart.rows.some(({ cells }) => cells.some(Boolean)) ? dotPlot(chart) : undefined;
    case "grid":
      return chart.cells.some(({ value }) => value) ? grid(chart) : undefined;
    case "coefficients":
      return chart.coefficients && coefficients(chart, chart.coefficients);
  }
}

/** The size it is exported at. */
export function studyFigureSize(chart: Chart): { width: number; height: number } {
  if (chart.kind === "dots") return { width: 560, height: dotPlotHeight(chart) };
  return {
    lines: { width: 520, height: 300 },
    grid: { width: 640, height: 340 },
    coefficients: { width: 440, height: 370 },
  }[chart.kind];
}

function lines({ title, x, y, lines: all }: LinesChart): Figure {
  const series = all.map(({ name, color, dashed, dots, points }) => ({
    name,
    dots,
    color: clusterColor(color),
    dash: dashed ? [5, 3] : undefined,
    x: points.map((point) => point.x),
    y: points.map((point) => point.y?.mean ?? NaN),
    error: points.some((point) => point.y?.sd) ? points.map((point) => point.y?.sd ?? 0) : undefined,
  }));
  return lineChart({ title, x, y, series });
}

function grid({ title, label, x, y, cells }: GridChart): Figure {
  const [rows, cols] = [y.stops.length, x.stops.length];
  const data = Float32Array.from(cells, ({ value }) => value?.mean ?? NaN);
  const best = data.indexOf(Math.max(...data.filter(Number.isFinite)));
  const named = (axis: GridChart["x"]) => ({ label: axis.label, names: axis.stops.map(({ name }) => name) });
  const figure = heatmap({
    title,
    matrix: { rows, cols, data },
    x: named(x),
    y: named(y),
    color: { label },
    cellText: (value) => value.toFixed(0),
    describeCell(i, j) {
      const { value } = cells[i * cols + j];
      const text = value
        ? value.mean.toFixed(1) + (value.sd ? ` ± ${value.sd.toFixed(1)}` : "")
        : "no value yet";
      return `${y.label} = ${y.stops[i].name}, ${x.label} = ${x.stops[j].name}: ${text}`;
    },
    overlay(box) {
      const [width, height] = [box.width / cols, box.height / rows];
      const place = { x: box.x + (best % cols) * width, y: box.y + Math.floor(best / cols) * height };
      return [{ kind: "rect", ...place, width, height, stroke: clusterColor(1), strokeWidth: 2.5 }];
    },
  });
  const table = () => ({
    columns: [y.label, x.label, label, "sd"],
    rows: cells.map(({ value }, i) => [
      y.stops[Math.floor(i / cols)].value,
      x.stops[i % cols].value,
      value?.mean ?? "",
      value?.sd ?? "",
    ]),
  });
  return { ...figure, table };
}

function coefficients({ title, caption, groupedBy }: CoefficientsChart, found: Coefficients): Figure {
  const { matrix, sampleGroups, atomGroups, square } = found;
  return heatmap({
    title: `Coefficients of ${title}`,
    description: `The coefficients that ${title} gives ${matrix.cols} samples, sorted by ${groupedBy}. ${caption}`,
    matrix,
    x: { label: "Sample", strips: [{ name: groupedBy, groups: sampleGroups }] },
    y: { label: square ? "Sample used" : "Atom", strips: [{ name: groupedBy, groups: atomGroups }] },
    color: { label: "Coefficient", signed: true },
  });
}
