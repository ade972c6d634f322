import type { Coefficients } from "../../studies/job.ts";
import {
  isMostlyEmpty,
  MEASURES,
  type Chart,
  type CoefficientsChart,
  type GridChart,
  type LinesChart,
} from "../../studies/report.ts";
import { textWidth, type Box, type Figure, type Mark } from "../figure.ts";
import { methodStyle } from "../parts/method-style.ts";
import { typesetNumber } from "../parts/typography.ts";
import { clusterColor, type Theme } from "../theme.ts";
import { dotPlot, dotPlotHeight } from "./dot-plot.ts";
import { heatmap } from "./heatmap.ts";
import { lineChart } from "./line-chart.ts";

const BEST = clusterColor(1);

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

/** Its height on the page. */
export function studyFigureHeight(chart: Chart): number | undefined {
  return chart.kind === "dots"
    ? dotPlotHeight(chart)
    : { lines: 300, grid: 340, coefficients: undefined }[chart.kind];
}

function lines({ title, x, y, lines: all }: LinesChart): Figure {
  const series = all.map(({ name, method, color = 0, dashed, dots, points }) => ({
    name,
    dots,
    ...(method ? methodStyle(method) : { color: clusterColor(color), dash: dashed ? [5, 3] : undefined }),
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
  const named = (axis: GridChart["x"]) => ({
    label: axis.label,
    names: axis.stops.map(({ name }) => typesetNumber(name)),
  });
  const figure = heatmap({
    title,
    matrix: { rows, cols, data },
    x: named(x),
    y: named(y),
    color: { label },
    cellText: (value) => value.toFixed(0),
    describeCell(i, j) {
      const { value, emptyCodes = 0 } = cells[i * cols + j];
      const empty = emptyCodes >= 1 ? `; ${emptyCodes.toFixed(0)} % of the codes are all zero` : "";
      const text = value
        ? value.mean.toFixed(1) + (value.sd ? ` ± ${value.sd.toFixed(1)}` : "")
        : "no value yet";
      return `${y.label} = ${y.stops[i].name}, ${x.label} = ${x.stops[j].name}: ${text}${empty}`;
    },
    description: `${label} over ${y.label} and ${x.label}.`,
    key: (theme) => [
      { label: "best cell", shape: "square", radius: 4.5, stroke: BEST, strokeWidth: 2 },
      ...(cells.some(isMostlyEmpty)
        ? [{ label: "hatched: most codes are all zero", shape: "cross" as const, stroke: theme.muted }]
        : []),
    ],
    overlay(box, { theme }) {
      const [width, height] = [box.width / cols, box.height / rows];
      const boxOf = (cell: number) => ({
        x: box.x + (cell % cols) * width,
        y: box.y + Math.floor(cell / cols) * height,
        width,
        height,
      });
      return [
        ...cells.flatMap((cell, i) =>
          isMostlyEmpty(cell) ? hatched(boxOf(i), data[i].toFixed(0), theme) : [],
        ),
        { kind: "rect", ...boxOf(best), stroke: BEST, strokeWidth: 2.5 },
      ];
    },
  });
  const table = () => ({
    columns: [y.label, x.label, label, "sd", MEASURES.emptyCodes.label],
    rows: cells.map(({ value, emptyCodes }, i) => [
      y.stops[Math.floor(i / cols)].value,
      x.stops[i % cols].value,
      value?.mean ?? "",
      value?.sd ?? "",
      emptyCodes ?? "",
    ]),
  });
  return { ...figure, table };
}

/** Covers a cell's colour, which would pass for a result of its penalties, and writes its value again. */
function hatched(box: Box, text: string, theme: Theme): Mark[] {
  const { x, y, width, height } = box;
  const stripes = [-2, -1, 0, 1, 2, 3].map((step): Mark => {
    const left = x + (step * width) / 4;
    return {
      kind: "line",
      xy: [left, y + height, left + width / 2, y],
      stroke: theme.grid,
      strokeWidth: 1.5,
    };
  });
  const label: Mark = {
    kind: "text",
    x: x + width / 2,
    y: y + height / 2,
    text,
    size: 10,
    anchor: "middle",
    fill: theme.muted,
  };
  const fits = height >= 12 && textWidth(text, 10) <= width - 2;
  return [
    { kind: "rect", ...box, fill: theme.background },
    { kind: "clip", box, marks: stripes },
    ...(fits ? [label] : []),
  ];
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
