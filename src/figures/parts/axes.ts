import { format, scaleLinear, scaleLog, type ScaleContinuousNumeric } from "d3";
import { shorten, textWidth, type Box, type Mark } from "../figure.ts";
import { typesetNumber } from "./typography.ts";
import type { Theme } from "../theme.ts";

export type Scale = ScaleContinuousNumeric<number, number>;

export interface Tick {
  /** Pixels along the axis. */
  at: number;
  label: string;
}

export interface AxisOptions {
  label: string;
  log?: boolean;
  /** By default, round numbers that hold the data. */
  domain?: readonly [number, number];
  /** By default, round numbers that fit. */
  ticks?: readonly number[];
  format?: (value: number) => string;
}

/** Three significant digits, whole numbers in full, and powers of ten for the very small and large. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e9)) return typesetNumber(format(".2~e")(value));
  return format(size >= 1000 ? ",.0f" : ".3~r")(value);
}

export function makeScale(axis: AxisOptions, values: readonly number[], pixels: [number, number]): Scale {
  const scale = (axis.log ? scaleLog() : scaleLinear()).range(pixels);
  if (axis.domain) return scale.domain(axis.domain);
  const usable = values.filter((value) => Number.isFinite(value) && (!axis.log || value > 0));
  const low = usable.reduce((a, b) => Math.min(a, b), usable[0] ?? 1);
  const high = usable.reduce((a, b) => Math.max(a, b), low);
  if (low === high)
    return scale.domain(axis.log ? [low / 10, low * 10] : [Math.min(0, low), Math.max(1, high)]);
  scale.domain([low, high]);
  return axis.ticks ? scale : scale.nice();
}

export function ticksOf(scale: Scale, axis: Partial<AxisOptions> = {}, spacing = 70): Tick[] {
  const [from, to] = scale.range();
  const count = Math.max(2, Math.abs(to - from) / spacing);
  const values = axis.ticks ?? scale.ticks(count);
  // A log scale offers every multiple, and leaves blank the labels of those that would crowd.
  const named = axis.ticks || !axis.log ? values : values.filter(scale.tickFormat(count));
  const plain = axis.log || axis.ticks ? formatNumber : format(",~r");
  return named.map((value) => ({ at: scale(value), label: (axis.format ?? plain)(value) }));
}

/** Drops ticks until their labels no longer touch. */
function spaced(ticks: readonly Tick[], extent: (tick: Tick) => number): Tick[] {
  const kept: Tick[] = [];
  for (const tick of ticks) {
    const last = kept.at(-1);
    if (!last || Math.abs(tick.at - last.at) >= (extent(tick) + extent(last)) / 2) kept.push(tick);
  }
  return kept;
}

/** Needs 36 pixels below the box, or 20 without ticks. */
export function bottomAxis(box: Box, ticks: readonly Tick[], label: string, theme: Theme): Mark[] {
  const y = box.y + box.height;
  return [
    { kind: "line", xy: [box.x, y, box.x + box.width, y], stroke: theme.muted },
    ...spaced(ticks, (tick) => textWidth(tick.label) + 5).flatMap(({ at, label: text }): Mark[] => [
      { kind: "line", xy: [at, y, at, y + 4], stroke: theme.muted },
      { kind: "text", x: at, y: y + 12, text, anchor: "middle", fill: theme.muted },
    ]),
    {
      kind: "text",
      x: box.x + box.width / 2,
      y: y + (ticks.length ? 28 : 12),
      text: label,
      anchor: "middle",
      fill: theme.ink,
    },
  ];
}

/** The pixels that `leftAxis` needs beside the box. */
export function leftAxisWidth(labels: readonly string[]): number {
  if (labels.length === 0) return 20;
  return 26 + labels.reduce((most, label) => Math.max(most, textWidth(label)), 0);
}

export function leftAxis(box: Box, ticks: readonly Tick[], label: string, theme: Theme): Mark[] {
  const { x, y, height } = box;
  const title = { x: x - leftAxisWidth(ticks.map((tick) => tick.label)) + 9, y: y + height / 2 };
  return [
    { kind: "line", xy: [x, y, x, y + height], stroke: theme.muted },
    ...spaced(ticks, () => 12).flatMap(({ at, label: text }): Mark[] => [
      { kind: "line", xy: [x - 4, at, x, at], stroke: theme.muted },
      { kind: "text", x: x - 7, y: at, text, anchor: "end", fill: theme.muted },
    ]),
    {
      kind: "text",
      ...title,
      text: shorten(label, height + 40),
      anchor: "middle",
      upright: true,
      fill: theme.ink,
    },
  ];
}

export function gridLines(box: Box, ticks: readonly Tick[], theme: Theme): Mark[] {
  return ticks.map(({ at }) => ({
    kind: "line",
    xy: [box.x, at, box.x + box.width, at],
    stroke: theme.grid,
  }));
}
