import { scaleLinear } from "d3";
import { shorten, type Drawing, type Figure, type Frame, type Mark, type SharedScale } from "../figure.ts";
import { ticksOf } from "../parts/axes.ts";
import { COLOR_BAR_WIDTH, colorBar, legend, type LegendEntry } from "../parts/legend.ts";
import { LIGHT, ramp, type Theme } from "../theme.ts";
import { heightOf } from "./page.ts";

const HEADING = 18;
const NARROWEST = 200;
/** Keeps a panel's own colour bar from its neighbour's axis. */
const GUTTER = 16;

/** Several figures as one, lettered (a), (b), … Those that can share a scale do, under one legend or colour bar. */
export function panels(title: string, figures: readonly Figure[]): Figure {
  const scales = commonScales(figures);
  const shown = scales ? scales.map((scale) => scale.within(domainOf(scale.unit, scales))) : figures;
  const layout = { shown, scales, titles: figures.map((figure, i) => `(${letter(i)}) ${figure.title}`) };
  return {
    title,
    description: figures.map((figure, i) => `(${letter(i)}) ${figure.description}`).join(" "),
    draw: (frame) => draw(layout, frame),
    narrowest: 2 * NARROWEST,
    heightFor(width) {
      const { rows, cell, key } = grid(layout, width, LIGHT);
      return key.height + rows * (HEADING + Math.max(...shown.map((figure) => heightOf(figure, cell))));
    },
    key: (theme) => distinct(figures.flatMap((figure) => figure.key?.(theme) ?? [])),
    table() {
      const tables = figures.map((figure) => figure.table());
      return {
        columns: ["panel"],
        rows: tables.flatMap(({ columns, rows }, i) => [columns, ...rows].map((row) => [letter(i), ...row])),
      };
    },
  };
}

interface Layout {
  shown: readonly Figure[];
  titles: string[];
  scales?: SharedScale[];
}

function letter(i: number): string {
  return (i < 26 ? "" : letter(Math.floor(i / 26) - 1)) + String.fromCharCode(97 + (i % 26));
}

/** One colour bar needs one unit, and one legend needs every name to have one look and every look one name. */
function commonScales(figures: readonly Figure[]): SharedScale[] | undefined {
  const scales = figures.flatMap((figure) => figure.scale?.() ?? []);
  if (scales.length < figures.length) return undefined;
  if (scales.some(({ colors }) => colors))
    return scales.every(({ unit, colors }) => unit === scales[0].unit && colors === scales[0].colors)
      ? scales
      : undefined;
  const entries = scales.flatMap((scale) => scale.legend?.(LIGHT) ?? []);
  const kinds = (of: (entry: LegendEntry) => unknown) =>
    new Set(entries.map((entry) => JSON.stringify(of(entry)))).size;
  const pairs = kinds((entry) => entry);
  return kinds(({ label }) => label) === pairs && kinds((entry) => ({ ...entry, label: "" })) === pairs
    ? scales
    : undefined;
}

function domainOf(unit: string, scales: readonly SharedScale[]): [number, number] {
  const ends = scales.filter((scale) => scale.unit === unit).flatMap(({ domain }) => domain);
  return [Math.min(...ends), Math.max(...ends)];
}

function distinct(entries: LegendEntry[]): LegendEntry[] {
  return [...new Map(entries.map((entry) => [entry.label, entry])).values()];
}

function grid({ shown, scales = [] }: Layout, width: number, theme: Theme) {
  const room = width - (scales[0]?.colors ? COLOR_BAR_WIDTH : 0);
  const narrowest = Math.max(
    ...shown.map((figure) => figure.narrowest ?? (scales.length ? NARROWEST : 1.5 * NARROWEST)),
  );
  const rows = Math.ceil(shown.length / Math.max(1, Math.floor(room / narrowest)));
  const columns = Math.ceil(shown.length / rows);
  const entries = distinct(scales.flatMap((scale) => scale.legend?.(theme) ?? []));
  return {
    rows,
    columns,
    room,
    cell: room / columns,
    key: legend(entries, { x: 8, y: 0, width: width - 16 }, theme, 8),
  };
}

function draw(layout: Layout, frame: Frame): Drawing {
  const { shown, titles, scales } = layout;
  const { theme } = frame;
  const { rows, columns, room, cell, key } = grid(layout, frame.width, theme);
  const height = (frame.height - key.height) / rows;
  const marks = shown.flatMap((figure, i): Mark[] => {
    const [x, y] = [(i % columns) * cell, key.height + Math.floor(i / columns) * height];
    const own = figure.draw({
      ...frame,
      width: cell - (scales || columns === 1 ? 0 : GUTTER),
      height: Math.max(1, height - HEADING),
    });
    return [
      {
        kind: "text",
        x: x + 4,
        y: y + 11,
        text: shorten(titles[i], 0.92 * cell),
        bold: true,
        fill: theme.ink,
      },
      { kind: "shift", x, y: y + HEADING, marks: own.marks },
    ];
  });
  const colors = scales?.[0].colors;
  if (!scales || !colors) return { marks: [...key.marks, ...marks] };
  const plot = { x: 0, y: HEADING + 14, width: room, height: Math.min(260, frame.height - HEADING - 52) };
  const ticks = ticksOf(
    scaleLinear(domainOf(scales[0].unit, scales), [plot.y + plot.height, plot.y]),
    {},
    50,
  );
  const label = [...new Set(scales.map((scale) => scale.label))].join(", ");
  return { marks: [...marks, ...colorBar(plot, ramp(theme[colors]), ticks, label, theme)] };
}
