import "plotly.js/dist/plotly.css";
// The core bundle has scatter traces and no others.
import Plotly from "plotly.js/lib/core";
import { useEffect, useRef } from "react";
import type { LineChart } from "../../figures/charts/line-chart.ts";
import { toPlotly } from "../../figures/charts/plotly.ts";
import { LIGHT } from "../../figures/theme.ts";
import { clamp } from "../../linalg/elementwise.ts";
import { useSize } from "../kit/use-size.ts";
import { useTheme } from "../theme.ts";

/** Plotly redraws the whole plot, so it rests after each time: this long, or so many times as long as it took. */
const REST = { milliseconds: 200, times: 25, longest: 1000 };
const CONFIG = { displayModeBar: false, showTips: false, doubleClick: "reset" } as const;

/** Plotly also waits until a slider has been still for this long. */
const STILL_MILLISECONDS = 500;

/**
 * Plotly's first drawing takes long enough to hold up a slider, mostly to compile its code. So more and more of a chart
 * is drawn out of sight first, a part in each frame.
 */
export async function warmUp(): Promise<void> {
  const size = { width: 200, height: 150 };
  const chart = {
    title: "",
    x: { label: "x" },
    y: { label: "y" },
    series: [{ name: "a", x: [0, 1], y: [0, 1] }],
  };
  const { data, layout } = toPlotly(chart, { ...size, theme: LIGHT });
  const node = document.body.appendChild(document.createElement("div"));
  Object.assign(node.style, { position: "fixed", top: "0", visibility: "hidden" });
  const steps = [
    () => Plotly.validate(data, layout),
    () =>
      Plotly.react(
        node,
        [],
        { ...size, xaxis: { visible: false }, yaxis: { visible: false } },
        { staticPlot: true },
      ),
    () => Plotly.react(node, [], { ...layout, showlegend: false }, { staticPlot: true }),
    () => Plotly.react(node, data, { ...layout, showlegend: false }, CONFIG),
    () => Plotly.react(node, data, layout, CONFIG),
  ];
  for (const step of steps) {
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    await step();
  }
  Plotly.purge(node);
  node.remove();
}

/** A line chart with Plotly's hover, drag to zoom, and legend that hides a line on a click. */
export function PlotlyChart({ chart }: { chart: LineChart }) {
  const holder = useRef<HTMLDivElement>(null);
  const plot = useRef<HTMLDivElement>(null);
  const dueAt = useRef(0);
  const { width, height } = useSize(holder);
  const theme = useTheme();

  useEffect(() => {
    const draw = () => {
      if (!plot.current || !width || !height) return;
      const wait = dueAt.current - performance.now();
      if (wait > 0) return void (timer = setTimeout(draw, wait));
      const { data, layout } = toPlotly(chart, { width, height, theme });
      const start = performance.now();
      void Plotly.react(plot.current, data, layout, CONFIG);
      dueAt.current =
        start + clamp(REST.times * (performance.now() - start), REST.milliseconds, REST.longest);
    };
    // After the next frame, so that the figures which answer a slider are on screen first.
    let timer: ReturnType<typeof setTimeout> | undefined;
    const frame = requestAnimationFrame(() => {
      timer = setTimeout(draw);
    });
    return () => {
      cancelAnimationFrame(frame);
      clearTimeout(timer);
    };
  }, [chart, width, height, theme]);

  useEffect(() => {
    const postpone = () => (dueAt.current = Math.max(dueAt.current, performance.now() + STILL_MILLISECONDS));
    addEventListener("input", postpone);
    return () => removeEventListener("input", postpone);
  }, []);

  useEffect(() => {
    const node = plot.current;
    return () => void (node && Plotly.purge(node));
  }, []);

  return (
    <div ref={holder} className="figure-view plotly-holder" aria-hidden="true">
      <div ref={plot} />
    </div>
  );
}
