import "plotly.js/dist/plotly.css";
// The core bundle has scatter traces and no others.
import Plotly from "plotly.js/lib/core";
import { useEffect, useRef } from "react";
import { lineChart, type LineChart } from "../../figures/charts/line-chart.ts";
import { toPlotly } from "../../figures/charts/plotly.ts";
import { clamp } from "../../linalg/elementwise.ts";
import { useSize } from "../kit/use-size.ts";
import { useTheme } from "../theme.ts";

/** Plotly redraws the whole plot, so it rests after each time: this long, or so many times as long as it took. */
const REST = { milliseconds: 200, times: 25, longest: 1000 };
const CONFIG = { displayModeBar: false, showTips: false, doubleClick: "reset" } as const;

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
      const { data, layout } = toPlotly(chart, { width, height, theme });
      const start = performance.now();
      void Plotly.react(plot.current, data, layout, CONFIG);
      dueAt.current =
        start + clamp(REST.times * (performance.now() - start), REST.milliseconds, REST.longest);
    };
    // After the next frame, so that the figures which answer a slider are on screen first.
    let timer: ReturnType<typeof setTimeout> | undefined;
    const frame = requestAnimationFrame(() => {
      timer = setTimeout(draw, dueAt.current - performance.now());
    });
    return () => {
      cancelAnimationFrame(frame);
      clearTimeout(timer);
    };
  }, [chart, width, height, theme]);

  useEffect(() => {
    const node = plot.current;
    return () => void (node && Plotly.purge(node));
  }, []);

  return (
    <div
      ref={holder}
      className="figure-view plotly-holder"
      role="img"
      aria-label={lineChart(chart).description}
    >
      <div ref={plot} />
    </div>
  );
}
