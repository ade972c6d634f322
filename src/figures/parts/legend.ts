import { shorten, textWidth, type Box, type LegendEntry, type Mark } from "../figure.ts";
import type { Tick } from "./axes.ts";
import type { Theme } from "../theme.ts";

export type { LegendEntry };

const LINE_HEIGHT = 16;

/** Entries in rows from (x, y). Those past `maxRows` are counted instead. */
export function legend(
  entries: readonly LegendEntry[],
  { x, y, width }: Omit<Box, "height">,
  theme: Theme,
  maxRows = 4,
): { marks: Mark[]; height: number } {
  const marks: Mark[] = [];
  let [left, row] = [0, 0];
  for (const [i, { label, shape, radius = 3.5, dots, ...paint }] of entries.entries()) {
    const text = shorten(label, Math.min(220, width - 30));
    const key = shape ? 13 : 27;
    const needed = key + textWidth(text);
    const lastRow = row === maxRows - 1;
    const reserve = lastRow && i < entries.length - 1 ? 56 : 0;
    if (left > 0 && left + needed + reserve > width) {
      if (lastRow) {
        const more = `+${entries.length - i} more`;
        marks.push({
          kind: "text",
          x: x + left,
          y: y + (row + 0.5) * LINE_HEIGHT,
          text: more,
          fill: theme.muted,
        });
        break;
      }
      [left, row] = [0, row + 1];
    }
    const middle = y + (row + 0.5) * LINE_HEIGHT;
    marks.push(
      shape
        ? { kind: "points", xy: [x + left + 5, middle], shape, radius, ...paint }
        : { kind: "line", xy: [x + left, middle, x + left + 22, middle], strokeWidth: 2, ...paint },
      { kind: "text", x: x + left + key, y: middle, text, fill: theme.ink },
    );
    if (dots) marks.push({ kind: "points", xy: [x + left + 11, middle], radius: 2.75, fill: paint.stroke });
    left += needed + (shape ? 8 : 12);
  }
  return { marks, height: entries.length ? (row + 1) * LINE_HEIGHT : 0 };
}

/** The pixels that `colorBar` needs to the right of a plot. */
export const COLOR_BAR_WIDTH = 72;

/** An upright scale to the right of `plot`, with the first colour at its foot. */
export function colorBar(
  plot: Box,
  colors: readonly string[],
  ticks: Tick[],
  label: string,
  theme: Theme,
): Mark[] {
  const box = { ...plot, x: plot.x + plot.width + 10, width: 9 };
  const levels = colors.map((_, i) => colors.length - 1 - i);
  const title = { x: box.x + COLOR_BAR_WIDTH - 17, y: box.y + box.height / 2 };
  return [
    { kind: "cells", ...box, rows: colors.length, cols: 1, levels, colors },
    { kind: "rect", ...box, stroke: theme.grid },
    ...ticks.map(({ at, label: text }): Mark => ({
      kind: "text",
      x: box.x + 13,
      y: at,
      text,
      fill: theme.muted,
    })),
    { kind: "text", ...title, text: label, anchor: "middle", upright: true, fill: theme.ink },
  ];
}
