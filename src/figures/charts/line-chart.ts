import {
  inset,
  pointTargets,
  unitOf,
  type Drawing,
  type Figure,
  type Frame,
  type Mark,
  type Table,
} from "../figure.ts";
import {
  bottomAxis,
  formatNumber,
  gridLines,
  leftAxis,
  leftAxisWidth,
  makeScale,
  ticksOf,
  type AxisOptions,
  type Scale,
} from "../parts/axes.ts";
import { legend, type LegendEntry } from "../parts/legend.ts";
import { clusterColor, type Theme } from "../theme.ts";

export interface Series {
  name: string;
  x: ArrayLike<number>;
  /** Points that are not finite, or not positive on a log axis, are left out. */
  y: ArrayLike<number>;
  /** Half the height of a band around the line, such as a standard deviation. */
  error?: ArrayLike<number>;
  /** By default, the palette's colour for its place in the list. */
  color?: string;
  dash?: readonly number[];
  dots?: boolean;
  faint?: boolean;
}

/** Upright lines that mark places on the x axis, with one entry in the legend. */
export interface Rules {
  name: string;
  x: readonly number[];
  color?: string;
  dash?: readonly number[];
  /** A short tick at the foot in place of a line across the plot. */
  short?: boolean;
}

export interface LineChart {
  title: string;
  description?: string;
  x: AxisOptions;
  y: AxisOptions;
  series: readonly Series[];
  rules?: readonly Rules[];
  /** Leaves the legend to the panels around it. */
  bare?: boolean;
}

export function lineChart(chart: LineChart): Figure {
  const names = chart.series
    .filter((series) => pointsOf(series, chart).length > 0)
    .map((series) => series.name)
    .join(", ");
  return {
    title: chart.title,
    description: chart.description ?? `${chart.y.label} against ${chart.x.label}: ${names}.`,
    draw: (frame) => draw(chart, frame),
    table: () => table(chart),
    key: (theme) =>
      chart.series.some(({ error }) => error)
        ? [
            {
              label: "band: ± one standard deviation",
              shape: "square",
              radius: 5,
              fill: theme.muted,
              opacity: 0.25,
            },
          ]
        : [],
    scale() {
      const [low, high] = makeScale(
        chart.y,
        heightsOf(linesOf(chart).flatMap(({ points }) => points)),
        [0, 1],
      ).domain();
      return {
        label: chart.y.label,
        unit: unitOf(chart.y.label) + (chart.y.log ? ", logarithmic" : ""),
        domain: [low, high],
        legend: (theme) => legendOf(chart, theme),
        within: (domain) => lineChart({ ...chart, y: { ...chart.y, domain }, bare: true }),
      };
    },
  };
}

interface Point {
  x: number;
  y: number;
  error: number;
}

function pointsOf(series: Series, chart: LineChart): Point[] {
  const fits = (value: number, axis: AxisOptions) => Number.isFinite(value) && (!axis.log || value > 0);
  return Array.from(series.x, (x, i) => ({ x, y: series.y[i], error: series.error?.[i] || 0 })).filter(
    ({ x, y }) => fits(x, chart.x) && fits(y, chart.y),
  );
}

function linesOf(chart: LineChart) {
  return chart.series.map((series, i) => ({
    ...series,
    color: series.color ?? clusterColor(i),
    points: pointsOf(series, chart),
  }));
}

function heightsOf(points: Point[]): number[] {
  return points.flatMap(({ y, error }) => [y - error, y + error]);
}

function legendOf(chart: LineChart, theme: Theme): LegendEntry[] {
  return [
    ...linesOf(chart)
      .filter(({ points }) => points.length > 0)
      .map(({ name, color, dash, dots, faint }) => ({
        dots,
        label: name,
        stroke: color,
        dash,
        opacity: faint ? 0.5 : 1,
      })),
    ...(chart.rules ?? [])
      .filter((rule) => rule.x.length > 0)
      .map(({ name, color = theme.muted, dash, short }): LegendEntry => ({
        label: name,
        stroke: color,
        ...(short ? { shape: "tick", radius: 4 } : { dash, strokeWidth: 1 }),
      })),
  ];
}

function draw(chart: LineChart, frame: Frame): Drawing {
  const { theme } = frame;
  const lines = linesOf(chart);
  const rules = (chart.rules ?? []).filter((rule) => rule.x.length > 0);
  // A lone curve needs its name only where it might be another.
  const named = !chart.bare && lines.length + rules.length > 1;
  const key = legend(named ? legendOf(chart, theme) : [], { x: 8, y: 2, width: frame.width - 16 }, theme, 6);

  const all = lines.flatMap((line) => line.points);
  const y = makeScale(chart.y, heightsOf(all), [frame.height - 38, key.height + 10]);
  const yTicks = ticksOf(y, chart.y, 40);
  const box = inset(frame, key.height + 10, 20, 38, leftAxisWidth(yTicks.map((tick) => tick.label)));
  const places = all.map((point) => point.x);
  const x = makeScale(chart.x, places, [box.x, box.x + box.width]);

  const foot = box.y + box.height;
  const inside = rules.flatMap(({ x: at, color = theme.muted, dash, short }) =>
    at.map((value): Mark => {
      const xy = [x(value), short ? foot - 8 : box.y, x(value), foot];
      return { kind: "line", xy, stroke: color, dash };
    }),
  );
  inside.push(...lines.flatMap((line) => seriesMarks(line, line.points, x, y)));
  const labels = lines.flatMap(({ name, points }) => points.map((point) => ({ name, ...point })));
  const padded = { x: box.x - 4, y: box.y - 4, width: box.width + 8, height: box.height + 8 };
  return {
    marks: [
      ...key.marks,
      ...gridLines(box, yTicks, theme),
      ...bottomAxis(box, ticksOf(x, chart.x), chart.x.label, theme),
      ...leftAxis(box, yTicks, chart.y.label, theme),
      { kind: "clip", box: padded, marks: inside },
    ],
    targets: pointTargets(
      all.flatMap((point) => [x(point.x), y(point.y)]),
      (i) => describePoint(chart, labels[i]),
    ),
  };
}

function describePoint(chart: LineChart, { name, x, y, error }: Point & { name: string }): string {
  const [across, up] = [chart.x, chart.y].map((axis) => axis.format ?? formatNumber);
  return `${name}: ${up(y)}${error ? ` ± ${up(error)}` : ""} at ${chart.x.label} ${across(x)}`;
}

function seriesMarks(
  { color, dash, dots, faint, error }: Series,
  points: Point[],
  x: Scale,
  y: Scale,
): Mark[] {
  if (points.length === 0) return [];
  // A band's lower edge may fall below zero, where a log scale has no place for it.
  const place = (value: number) => (Number.isFinite(y(value)) ? y(value) : y.range()[0]);
  const edge = (side: number) => points.map((point) => [x(point.x), place(point.y + side * point.error)]);
  const xy = edge(0).flat();
  const marks: Mark[] = [];
  if (error) {
    const band = [...edge(1), ...edge(-1).reverse()].flat();
    marks.push({ kind: "line", xy: band, closed: true, fill: color, opacity: 0.16 });
  }
  marks.push({
    kind: "line",
    xy,
    stroke: color,
    strokeWidth: faint ? 1.25 : 1.75,
    dash,
    opacity: faint ? 0.5 : 1,
  });
  if (dots || points.length === 1) marks.push({ kind: "points", xy, radius: 2.75, fill: color });
  return marks;
}

function table(chart: LineChart): Table {
  const banded = chart.series.some((series) => series.error);
  const pad = (cells: (string | number)[]) => cells.slice(0, banded ? 4 : 3);
  return {
    columns: pad(["series", chart.x.label, chart.y.label, "error"]).map(String),
    rows: [
      ...chart.series.flatMap(({ name, x, y, error }) =>
        Array.from(x, (at, i) => pad([name, at, Number.isFinite(y[i]) ? y[i] : "", error?.[i] ?? ""])),
      ),
      ...(chart.rules ?? []).flatMap(({ name, x }) => x.map((at) => pad([name, at, "", ""]))),
    ],
  };
}
