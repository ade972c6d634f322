import type { Data, Layout, LayoutAxis } from "plotly.js";
import type { AxisOptions } from "../parts/axes.ts";
import { FONT, FONT_SIZE, type Frame } from "../figure.ts";
import type { LineChart } from "./line-chart.ts";
import type { Theme } from "../theme.ts";

/** A line chart in Plotly's terms, styled as `lineChart` draws it. */
export function toPlotly(
  chart: LineChart,
  { width, height, theme }: Frame,
): { data: Data[]; layout: Partial<Layout> } {
  const [low, high] = chart.y.domain ?? [0, 1];
  const lines = chart.series.map(({ name, x, y, color, dash, faint }): Data => ({
    name: plain(name),
    x: Array.from(x),
    y: Array.from(y),
    mode: x.length > 1 ? "lines" : "markers",
    opacity: faint ? 0.5 : 1,
    cliponaxis: false,
    line: { color, width: faint ? 1.25 : 1.75, dash: dashes(dash) },
    hovertemplate: "%{y:.1f} at %{x}<extra>%{fullData.name}</extra>",
  }));
  // As traces, the rules get a place in the legend and cost far less to draw than shapes.
  const rules = (chart.rules ?? [])
    .filter(({ x }) => x.length > 0)
    .map(({ name, x, color, dash, short }): Data => ({
      name: plain(name),
      x: x.flatMap((at) => [at, at, null]),
      y: x.flatMap(() => [low, short ? low + 0.04 * (high - low) : high, null]),
      mode: "lines",
      line: { color, width: 1, dash: dashes(dash) },
      hovertemplate: "%{x}<extra>%{fullData.name}</extra>",
    }));
  const layout: Partial<Layout> = {
    width,
    height,
    // Keeps the user's zoom while the data grows.
    uirevision: `${plain(chart.x.label)} ${chart.x.domain}`,
    margin: { t: 28, r: 20, b: 38, l: 46 },
    paper_bgcolor: theme.background,
    plot_bgcolor: theme.background,
    font: { family: FONT, size: FONT_SIZE, color: theme.ink },
    hoverlabel: { namelength: -1 },
    showlegend: true,
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
    xaxis: { ...axis(chart.x, theme), showgrid: false, tickformat: ",~r" },
    yaxis: { ...axis(chart.y, theme), range: [low, high + 0.015 * (high - low)] },
  };
  return { data: [...lines, ...rules], layout };
}

function axis({ label, domain }: AxisOptions, theme: Theme): Partial<LayoutAxis> {
  return {
    title: { text: plain(label), font: { size: FONT_SIZE }, standoff: 6 },
    ...(domain ? { range: [...domain] } : { rangemode: "tozero" }),
    showline: true,
    zeroline: false,
    ticks: "outside",
    ticklen: 4,
    linecolor: theme.muted,
    tickcolor: theme.muted,
    tickfont: { color: theme.muted },
    gridcolor: theme.grid,
  };
}

function dashes(dash: readonly number[] = []) {
  // Plotly takes any list of lengths, though its types name only a few.
  return (dash.map((length) => `${length}px`).join(",") || "solid") as "solid";
}

/** Plotly reads a subset of HTML in its labels. */
function plain(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}
