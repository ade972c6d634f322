import { bottomAxis, formatNumber, makeScale, ticksOf } from "../parts/axes.ts";
import {
  inset,
  pointTargets,
  shorten,
  textWidth,
  type Drawing,
  type Figure,
  type Frame,
  type Mark,
} from "../figure.ts";
import { legend } from "../parts/legend.ts";
import { clusterColor, type Theme } from "../theme.ts";

interface Dot {
  mean: number;
  sd?: number;
}

/** One measure for named rows, with a dot for each series and a bar for its deviation. */
export interface DotPlot {
  title: string;
  /** Of the measure. */
  label: string;
  log?: boolean;
  series: readonly { name: string; hollow?: boolean }[];
  rows: readonly { label: string; cells: readonly (Dot | undefined)[] }[];
}

const ROW_HEIGHT = 22;

export function dotPlotHeight({ rows }: DotPlot): number {
  return Math.max(150, 66 + ROW_HEIGHT * rows.length);
}

export function dotPlot(plot: DotPlot): Figure {
  const { title, label, series, rows } = plot;
  return {
    title,
    description: `${label} for ${rows.map((row) => row.label).join("; ")}.`,
    draw: (frame) => draw(plot, frame),
    heightFor: () => dotPlotHeight(plot),
    key: (theme) =>
      rows.some(({ cells }) => cells.some((dot) => dot?.sd))
        ? [{ label: "bar: ± one standard deviation", stroke: theme.muted, opacity: 0.55 }]
        : [],
    table: () => ({
      columns: ["row", "series", label, "sd"],
      rows: rows.flatMap((row) =>
        row.cells.flatMap((dot, k) => (dot ? [[row.label, series[k].name, dot.mean, dot.sd ?? ""]] : [])),
      ),
    }),
  };
}

/** Series differ in shape as well as colour. */
function styleOf({ hollow }: DotPlot["series"][number], place: number, theme: Theme) {
  const shape = place ? "diamond" : "circle";
  return {
    shape,
    radius: 4,
    ...(hollow ? { stroke: theme.ink, strokeWidth: 1.25 } : { fill: clusterColor(place) }),
  } as const;
}

function draw(plot: DotPlot, frame: Frame): Drawing {
  const { theme } = frame;
  const entries = plot.series.map((series, k) => ({ label: series.name, ...styleOf(series, k, theme) }));
  const key = legend(entries.length > 1 ? entries : [], { x: 8, y: 2, width: frame.width - 16 }, theme);
  const names = plot.rows.map(({ label }) => shorten(label, 0.48 * frame.width));
  const box = inset(frame, key.height + 6, 20, 38, 18 + Math.max(0, ...names.map((name) => textWidth(name))));
  const middle = (row: number) => box.y + ((row + 0.5) * box.height) / plot.rows.length;
  const dots = plot.rows.flatMap(({ cells }, row) =>
    cells.flatMap((dot, k) => (dot ? { mean: dot.mean, sd: dot.sd ?? 0, row, k } : [])),
  );
  const x = makeScale(
    plot,
    dots.flatMap(({ mean, sd }) => (plot.log ? [mean] : [mean - sd, mean + sd])),
    [box.x, box.x + box.width],
  ).clamp(true);
  const marks: Mark[] = [
    ...key.marks,
    ...names.flatMap((text, row): Mark[] => [
      { kind: "line", xy: [box.x, middle(row), box.x + box.width, middle(row)], stroke: theme.grid },
      { kind: "text", x: 4, y: middle(row), text, fill: theme.ink },
    ]),
    ...bottomAxis(box, ticksOf(x, plot), plot.label, theme),
    // The first series is drawn last, on top.
    ...dots.toReversed().flatMap(({ mean, sd, row, k }): Mark[] => [
      {
        kind: "line",
        xy: [x(mean - sd), middle(row), x(mean + sd), middle(row)],
        stroke: clusterColor(k),
        strokeWidth: 2,
        opacity: 0.55,
      },
      { kind: "points", xy: [x(mean), middle(row)], ...styleOf(plot.series[k], k, theme) },
    ]),
  ];
  const describe = ({ mean, sd, row, k }: (typeof dots)[number]) =>
    `${plot.rows[row].label}, ${plot.series[k].name}: ${formatNumber(mean)}${sd ? ` ± ${formatNumber(sd)}` : ""}`;
  return {
    marks,
    targets: pointTargets(
      dots.flatMap(({ mean, row }) => [x(mean), middle(row)]),
      (i) => describe(dots[i]),
    ),
  };
}
