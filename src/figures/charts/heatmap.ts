import { nice, quantile, scaleLinear } from "d3";
import { zeros, type Matrix } from "../../linalg/matrix.ts";
import { enlargedBox } from "../camera.ts";
import {
  contains,
  inset,
  shorten,
  textWidth,
  unitOf,
  type Box,
  type CellsMark,
  type Drawing,
  type Figure,
  type Frame,
  type LegendEntry,
  type Mark,
  type Targets,
} from "../figure.ts";
import { bottomAxis, formatNumber, leftAxis, leftAxisWidth, ticksOf, type Tick } from "../parts/axes.ts";
import { COLOR_BAR_WIDTH, colorBar } from "../parts/legend.ts";
import { clusterColor, inkOn, ramp, RAMP_STEPS } from "../theme.ts";

/** A band beside the matrix that colours each row or column by its group. */
export interface Strip {
  name: string;
  groups: ArrayLike<number>;
  /** The groups are the numbers of clusters, which a key can list. */
  numbered?: boolean;
}

export interface HeatmapAxis {
  label: string;
  /** A name for each row or column; they are counted otherwise. */
  names?: readonly string[];
  strips?: readonly Strip[];
}

export interface Heatmap {
  title: string;
  description?: string;
  /** NaN is a cell with no value yet. */
  matrix: Matrix;
  x: HeatmapAxis;
  y: HeatmapAxis;
  /** A signed scale is centred on zero, which is left blank. Values beyond the domain take its end colours. */
  color: { label: string; signed?: boolean; blankZero?: boolean; domain?: readonly [number, number] };
  /** Writes each value in its cell, where it fits. */
  cellText?: (value: number) => string;
  /** What pointing at a cell says. Its target number is row × columns + column. */
  describeCell?: (row: number, column: number) => string;
  /** More marks on top, given the box of the whole matrix. */
  overlay?: (box: Box, frame: Frame) => Mark[];
  /** Explains the overlay's marks. */
  key?: Figure["key"];
  /** Leaves the colour bar to the panels around it. */
  bare?: boolean;
}

/** Keeps the SVG of a matrix without a single zero under 2 MB. */
const MAX_CELLS = 240_000;
const STRIP = 8;
const MOST_LISTED = 12;

export function heatmap(map: Heatmap): Figure {
  const { rows, cols, data } = map.matrix;
  return {
    title: map.title,
    description:
      map.description ?? `${map.color.label} for ${rows} × ${cols} cells: ${map.y.label} by ${map.x.label}.`,
    draw: (frame) => draw(map, frame),
    // Cells that have names are few and large.
    zooms: !map.x.names,
    key: (theme) => [...stripKey(map.x.strips ?? []), ...(map.key?.(theme) ?? [])],
    scale: () => ({
      label: map.color.label,
      unit: unitOf(map.color.label),
      domain: domainOf(map),
      colors: map.color.signed ? "signed" : "ordered",
      within: (domain) => heatmap({ ...map, color: { ...map.color, domain }, bare: true }),
    }),
    ...(map.x.names
      ? { narrowest: 60 + 19 * cols, heightFor: () => Math.max(150, 50 + 16 * rows) }
      : { heightFor: (width) => Math.min(map.bare ? width : 0.8 * width, 170 + 0.3 * width) }),
    table: () => ({
      columns: [
        `${map.y.label} \\ ${map.x.label}`,
        ...Array.from({ length: cols }, (_, j) => nameOf(map.x, j)),
      ],
      rows: Array.from({ length: rows }, (_, i) => [
        nameOf(map.y, i),
        ...Array.from(data.subarray(i * cols, (i + 1) * cols), (value) =>
          Number.isNaN(value) ? "" : Number(value.toPrecision(7)),
        ),
      ]),
    }),
  };
}

function stripKey(strips: readonly Strip[]): LegendEntry[] {
  const swatch = (group: number, label: string): LegendEntry => ({
    label,
    shape: "square",
    radius: 4,
    fill: clusterColor(group),
  });
  return strips.flatMap(({ name, groups, numbered }) => {
    const present = [...new Set(Array.from(groups))].sort((a, b) => a - b);
    if (!numbered || present.length > MOST_LISTED) return swatch(-1, `strips: one colour a ${name}`);
    return present.map((group, i) => swatch(group, i ? String(group) : `${name} ${group}`));
  });
}

function nameOf(axis: HeatmapAxis, i: number): string {
  return axis.names?.[i] ?? String(i + 1);
}

function domainOf({ matrix, color }: Heatmap): readonly [number, number] {
  if (color.domain) return color.domain;
  if (color.signed) {
    const { data } = matrix;
    const sizes: number[] = [];
    for (let at = 0; at < data.length; at++) if (data[at]) sizes.push(Math.abs(data[at]));
    // A few huge coefficients would otherwise bleach all the others.
    const stride = Math.ceil(sizes.length / 2000);
    const typical =
      quantile(
        sizes.filter((_, i) => i % stride === 0),
        0.98,
      ) ?? 1;
    const limit = nice(0, typical, 8)[1];
    return [-limit, limit];
  }
  const values = matrix.data.filter(Number.isFinite).sort();
  const [low = 0, high = 1] = [values[0], values.at(-1)];
  return [low, high > low ? high : low + 1];
}

function draw(map: Heatmap, frame: Frame): Drawing {
  const { theme } = frame;
  const { rows, cols } = map.matrix;
  const [above, beside] = [map.x.strips ?? [], map.y.strips ?? []];
  const rowNames = map.y.names?.map((name) => shorten(name, 110));
  const left = leftAxisWidth(rowNames ?? [formatNumber(rows)]) + beside.length * (STRIP + 2);
  const box = inset(frame, 8 + above.length * (STRIP + 3), map.bare ? 10 : COLOR_BAR_WIDTH, 38, left);
  const outer = { ...box, x: box.x - beside.length * (STRIP + 2) };
  const domain = domainOf(map);
  const colors = ramp(map.color.signed ? theme.signed : theme.ordered);
  const bar = { ...box, y: box.y + 6, height: box.height - 6 };
  const barTicks = ticksOf(scaleLinear(domain, [bar.y + bar.height, bar.y]), {}, 50);
  const whole = enlargedBox(box, frame.camera);
  const within = (window: Box, marks: Mark[]): Mark[] =>
    frame.camera ? [{ kind: "clip", box: window, marks }] : marks;
  const { matrix, place } = inView(map.matrix, whole, box);
  const marks = [
    ...(rows * cols > 0
      ? within(box, cellMarks({ ...map, matrix }, place, domain, colors, frame.detail))
      : []),
    { kind: "rect" as const, ...box, stroke: theme.grid },
    ...above.flatMap((strip, i): Mark[] => {
      const y = box.y - (i + 1) * (STRIP + 3);
      return [
        ...within({ ...box, y, height: STRIP }, [stripMark(strip, { ...whole, y, height: STRIP }, 1, cols)]),
        {
          kind: "text",
          x: box.x + box.width + 10,
          y: y + STRIP / 2,
          text: map.bare ? "" : strip.name,
          size: 10,
          fill: theme.muted,
        },
      ];
    }),
    ...beside.flatMap((strip, i) => {
      const band = { x: box.x - (i + 1) * (STRIP + 2), width: STRIP };
      return within({ ...box, ...band }, [stripMark(strip, { ...whole, ...band }, rows, 1)]);
    }),
    ...bottomAxis(
      box,
      bandTicks(map.x.names, cols, [whole.x, whole.width], [box.x, box.width]),
      map.x.label,
      theme,
    ),
    ...leftAxis(
      outer,
      bandTicks(rowNames, rows, [whole.y, whole.height], [box.y, box.height]),
      map.y.label,
      theme,
    ),
    ...(map.bare ? [] : colorBar(bar, colors, barTicks, map.color.label, theme)),
    ...within(box, map.overlay?.(whole, frame) ?? []),
  ];
  return { marks, targets: cellTargets(map, whole, box), plot: box };
}

/** The cells that reach into `window`, and where they lie. Only these are pooled, so zooming in shows more of them. */
function inView(all: Matrix, whole: Box, window: Box): { matrix: Matrix; place: Box } {
  if (whole.width === window.width) return { matrix: all, place: window };
  const [width, height] = [whole.width / all.cols, whole.height / all.rows];
  const span = (from: number, length: number, step: number, count: number) => [
    Math.max(0, Math.floor(from / step)),
    Math.min(count, Math.ceil((from + length) / step)),
  ];
  const [left, right] = span(window.x - whole.x, window.width, width, all.cols);
  const [top, bottom] = span(window.y - whole.y, window.height, height, all.rows);
  const matrix = zeros(bottom - top, right - left);
  for (let i = top; i < bottom; i++)
    matrix.data.set(all.data.subarray(i * all.cols + left, i * all.cols + right), (i - top) * matrix.cols);
  const corner = { x: whole.x + left * width, y: whole.y + top * height };
  return { matrix, place: { ...corner, width: matrix.cols * width, height: matrix.rows * height } };
}

type Extent = [start: number, length: number];

function bandTicks(
  names: readonly string[] | undefined,
  count: number,
  whole: Extent,
  [start, length]: Extent,
): Tick[] {
  const all = scaleLinear([0.5, count + 0.5], [whole[0], whole[0] + whole[1]]);
  if (names) return names.map((label, i) => ({ at: all(i + 1), label }));
  const scale = scaleLinear([start, start + length].map(all.invert), [start, start + length]);
  return ticksOf(scale, { ticks: scale.ticks(Math.max(2, length / 70)).filter(Number.isInteger) });
}

function stripMark({ groups }: Strip, box: Box, rows: number, cols: number): CellsMark {
  const levels = Int32Array.from(groups, (group) => Math.max(0, group + 1));
  const count = levels.reduce((most, level) => Math.max(most, level), 0) + 1;
  const colors = Array.from({ length: count }, (_, level) => clusterColor(level - 1));
  return { kind: "cells", ...box, rows, cols, levels, colors };
}

function cellMarks(
  map: Heatmap,
  box: Box,
  [low, high]: readonly [number, number],
  colors: string[],
  detail = 1,
): Mark[] {
  // Cells finer than the pixels would vanish when drawn, so neighbours are pooled first.
  const rows = Math.min(map.matrix.rows, Math.ceil(detail * box.height));
  const cols = Math.min(map.matrix.cols, Math.ceil(detail * box.width), Math.floor(MAX_CELLS / rows));
  const values = pooled(map.matrix, rows, cols);
  const levels = new Uint8Array(values.length);
  const perUnit = (RAMP_STEPS - 1) / (high - low);
  const { signed, blankZero = signed } = map.color;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    const blank = Number.isNaN(value) || (blankZero && value === 0);
    levels[i] = blank
      ? RAMP_STEPS
      : Math.max(0, Math.min(RAMP_STEPS - 1, Math.round((value - low) * perUnit)));
  }
  const marks: Mark[] = [
    { kind: "cells", name: "cells", ...box, rows, cols, levels, colors: [...colors, null] },
  ];
  const [width, height] = [box.width / cols, box.height / rows];
  if (!map.cellText || height < 12) return marks;
  for (const [i, value] of values.entries()) {
    const text = levels[i] === RAMP_STEPS ? "" : map.cellText(value);
    if (!text || textWidth(text, 10) > width - 2) continue;
    const [x, y] = [box.x + ((i % cols) + 0.5) * width, box.y + (Math.floor(i / cols) + 0.5) * height];
    marks.push({ kind: "text", x, y, text, size: 10, anchor: "middle", fill: inkOn(colors[levels[i]]) });
  }
  return marks;
}

/** Each cell of the smaller grid takes the value of largest magnitude among those it covers. */
function pooled(matrix: Matrix, rows: number, cols: number): Float32Array {
  if (rows === matrix.rows && cols === matrix.cols) return matrix.data;
  const out = new Float32Array(rows * cols);
  for (let i = 0; i < matrix.rows; i++) {
    const start = Math.floor((i * rows) / matrix.rows) * cols;
    for (let j = 0; j < matrix.cols; j++) {
      const value = matrix.data[i * matrix.cols + j];
      if (value === 0) continue;
      const at = start + Math.floor((j * cols) / matrix.cols);
      if (Math.abs(value) > Math.abs(out[at])) out[at] = value;
    }
  }
  return out;
}

function cellTargets(map: Heatmap, box: Box, window: Box): Targets {
  const { rows, cols, data } = map.matrix;
  const [width, height] = [box.width / cols, box.height / rows];
  const plain = (i: number, j: number) => {
    const value = data[i * cols + j];
    const text = Number.isNaN(value) ? "no value yet" : (map.cellText ?? formatNumber)(value);
    return `${map.y.label} ${nameOf(map.y, i)}, ${map.x.label} ${nameOf(map.x, j)}: ${text}`;
  };
  return {
    count: rows * cols,
    columns: cols,
    at: (x, y) =>
      contains(window, x, y)
        ? Math.floor((y - box.y) / height) * cols + Math.floor((x - box.x) / width)
        : undefined,
    describe(target) {
      const [i, j] = [Math.floor(target / cols), target % cols];
      const cell = { x: box.x + j * width, y: box.y + i * height, width, height };
      return { label: (map.describeCell ?? plain)(i, j), box: cell };
    },
  };
}
