import type { Camera } from "./camera.ts";
import type { Theme } from "./theme.ts";

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Paint {
  fill?: string;
  stroke?: string;
  strokeWidth?: number;
  dash?: readonly number[];
  opacity?: number;
}

export type Shape = "circle" | "diamond" | "square" | "cross" | "triangle" | "wedge" | "tick";

export interface TextMark {
  kind: "text";
  x: number;
  /** The middle of the line of text. */
  y: number;
  text: string;
  fill: string;
  size?: number;
  anchor?: "start" | "middle" | "end";
  bold?: boolean;
  /** Reads from bottom to top. */
  upright?: boolean;
}

/** A grid that fills a box. `levels` is row-major and indexes `colors`; a null colour is not drawn. */
export interface CellsMark extends Box {
  kind: "cells";
  rows: number;
  cols: number;
  levels: ArrayLike<number>;
  colors: readonly (string | null)[];
  /** Becomes the class of its group in the SVG. */
  name?: string;
}

/** All that a figure is made of. Coordinates are CSS pixels; `xy` holds x0, y0, x1, y1 and so on. */
export type Mark =
  | TextMark
  | CellsMark
  | ({ kind: "rect" } & Box & Paint)
  | ({ kind: "line"; xy: ArrayLike<number>; closed?: boolean } & Paint)
  | ({ kind: "points"; xy: ArrayLike<number>; radius: number; shape?: Shape; name?: string } & Paint)
  | { kind: "clip"; box: Box; marks: Mark[] }
  | { kind: "shift"; x: number; y: number; marks: Mark[] };

/** The parts of a figure that can be pointed at, or reached by the arrow keys. They are numbered from 0. */
export interface Targets {
  count: number;
  /** How many make a row, where they form a grid. */
  columns?: number;
  at(x: number, y: number): number | undefined;
  describe(target: number): { label: string; box: Box };
}

export interface Frame {
  width: number;
  height: number;
  theme: Theme;
  /** How many cells of a matrix can be told apart in one unit; 1 on a screen. */
  detail?: number;
  /** For a figure that `zooms`. */
  camera?: Camera;
}

export interface LegendEntry extends Paint {
  label: string;
  /** A stretch of line where there is no shape. */
  shape?: Shape;
  radius?: number;
  /** The line has a dot at each value. */
  dots?: boolean;
}

/** A figure's scale of values, as panels side by side can share it. */
export interface SharedScale {
  label: string;
  /** Scales with the same unit get the same domain. */
  unit: string;
  domain: readonly [number, number];
  /** The theme's ramp, where the values are shown by colour. */
  colors?: "signed" | "ordered";
  legend?(theme: Theme): LegendEntry[];
  /** The figure on another domain, without its legend or colour bar. */
  within(domain: readonly [number, number]): Figure;
}

export interface Drawing {
  marks: Mark[];
  targets?: Targets;
  /** The part that a camera enlarges. */
  plot?: Box;
}

export interface Table {
  columns: string[];
  rows: (string | number)[][];
}

/** One description of a figure, from which the live canvas, the exported pictures and the CSV are all made. */
export interface Figure {
  title: string;
  /** What it shows, for those who cannot see it. */
  description: string;
  draw(frame: Frame): Drawing;
  table(): Table;
  /** Whether it heeds a frame's camera. Its drawing then has a `plot`. */
  zooms?: boolean;
  /** The height that suits it on paper, where that depends on its content. */
  heightFor?(width: number): number;
  /** The least width at which it can be read. */
  narrowest?: number;
  /** The marks that the page explains in words, and that an export must explain in a key. */
  key?(theme: Theme): LegendEntry[];
  scale?(): SharedScale;
}

/** Percentages share one scale, whatever they measure. */
export function unitOf(label: string): string {
  return label.endsWith("(%)") ? "%" : label;
}

export const FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif";
export const FONT_SIZE = 11;

/** An estimate, since there is nothing to measure text with in Node. */
export function textWidth(text: string, size = FONT_SIZE): number {
  const narrow = text.replace(/[^ .,:;il1jtfr()|⁰¹²³⁴-⁹⁻]/g, "").length;
  const wide = text.replace(/[^A-Zmw%]/g, "").length;
  return size * (0.56 * text.length - 0.2 * narrow + 0.16 * wide);
}

export function shorten(text: string, width: number): string {
  if (textWidth(text) <= width) return text;
  const letters = [...text];
  const kept = Math.floor((letters.length * width) / textWidth(text)) - 1;
  return `${letters.slice(0, Math.max(1, kept)).join("")}…`;
}

export function inset(frame: Frame, top: number, right: number, bottom: number, left: number): Box {
  return {
    x: left,
    y: top,
    width: Math.max(1, frame.width - left - right),
    height: Math.max(1, frame.height - top - bottom),
  };
}

export function contains(box: Box, x: number, y: number): boolean {
  return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}

/** Points as targets: the nearest one within reach of the pointer is hit. */
export function pointTargets(xy: ArrayLike<number>, label: (target: number) => string, reach = 14): Targets {
  return {
    count: xy.length / 2,
    at(x, y) {
      let best: number | undefined;
      let least = reach;
      for (let i = 0; i < xy.length; i += 2) {
        const distance = Math.hypot(xy[i] - x, xy[i + 1] - y);
        if (distance <= least) [best, least] = [i / 2, distance];
      }
      return best;
    },
    describe: (i) => ({
      label: label(i),
      box: { x: xy[2 * i] - 6, y: xy[2 * i + 1] - 6, width: 12, height: 12 },
    }),
  };
}

/** The corners of a point's shape, as multiples of its radius; a cross is two separate strokes. */
export const OUTLINES = {
  diamond: [[0, -1.25, 1.25, 0, 0, 1.25, -1.25, 0]],
  square: [[-0.9, -0.9, 0.9, -0.9, 0.9, 0.9, -0.9, 0.9]],
  triangle: [[0, -1.35, 1.25, 0.9, -1.25, 0.9]],
  wedge: [[0, 1.35, 1.25, -0.9, -1.25, -0.9]],
  tick: [[0, -1, 0, 1]],
  cross: [
    [-1, -1, 1, 1],
    [-1, 1, 1, -1],
  ],
} as const;
