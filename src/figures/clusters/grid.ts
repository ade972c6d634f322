import { contains, shorten, textWidth, type Box, type Drawing, type Frame, type Mark } from "../figure.ts";
import { inkOn } from "../theme.ts";

/** A table of coloured cells with named rows and columns: the profile, and the confusion matrix. */
export interface Grid {
  rows: string[];
  /** A column's colour is a band over it. */
  columns: { name: string; color?: string }[];
  /** Stands over the rows' names. */
  corner?: string;
  cell(row: number, column: number): { text: string; fill?: string; outlined?: boolean };
  describe(row: number, column: number): string;
  /** The colour scale under the grid, with what its two ends mean. */
  key: { colors: readonly string[]; low: string; high: string };
}

const KEY_HEIGHT = 24;
const BAND = 4;
const LARGEST_CELL = { width: 130, height: 40 };

/** Its targets are the cells, by rows. */
export function drawGrid(grid: Grid, frame: Frame): Drawing {
  const { rows, columns } = grid;
  const { theme } = frame;
  const widest = (names: string[]) => names.reduce((most, name) => Math.max(most, textWidth(name)), 0);
  // The screen's font may be wider than the estimate.
  const left = 10 + Math.min(0.35 * frame.width, 1.12 * widest([...rows, grid.corner ?? ""]));
  const width = Math.min(LARGEST_CELL.width, (frame.width - left - 2) / columns.length);
  const longest = widest(columns.map(({ name }) => name));
  const upright = longest > width - 3 && width < 70;
  const top = BAND + 2 + (upright ? 8 + Math.min(0.25 * frame.height, longest) : 18);
  const height = Math.min(LARGEST_CELL.height, Math.max(1, frame.height - top - KEY_HEIGHT) / rows.length);
  const boxOf = (i: number, j: number): Box => ({ x: left + j * width, y: top + i * height, width, height });
  const gap = Math.min(width, height) > 10 ? 1.5 : 0;
  const marks: Mark[] = [];
  if (grid.corner)
    marks.push({
      kind: "text",
      x: left - 7,
      y: top - BAND - 10,
      text: grid.corner,
      anchor: "end",
      fill: theme.muted,
    });
  columns.forEach(({ name, color }, j) => {
    const x = left + (j + 0.5) * width;
    marks.push({
      kind: "rect",
      x: x - width / 2,
      y: top - BAND - 2,
      width: width - gap,
      height: BAND,
      fill: color ?? theme.grid,
    });
    if (j % Math.ceil(11 / width)) return;
    const text = shorten(name, upright ? top - BAND - 9 : width - 3);
    marks.push(
      upright
        ? { kind: "text", x, y: top - BAND - 6, text, upright, fill: theme.ink }
        : { kind: "text", x, y: top - BAND - 10, text, anchor: "middle", fill: theme.ink },
    );
  });
  rows.forEach((name, i) => {
    const y = top + (i + 0.5) * height;
    if (i % Math.ceil(10 / height) === 0)
      marks.push({
        kind: "text",
        x: left - 7,
        y,
        text: shorten(name, left - 9),
        anchor: "end",
        fill: theme.ink,
      });
    columns.forEach((_, j) => {
      const { text, fill, outlined } = grid.cell(i, j);
      const box = { ...boxOf(i, j), width: width - gap, height: height - gap };
      if (fill) marks.push({ kind: "rect", ...box, fill });
      if (outlined) marks.push({ kind: "rect", ...box, stroke: theme.ink, strokeWidth: 2 });
      const size = [11, 9].find((one) => height >= one + 2 && textWidth(text, one) <= width - 2);
      if (!text || !size) return;
      const ink = fill ? inkOn(fill) : theme.muted;
      marks.push({
        kind: "text",
        x: box.x + box.width / 2,
        y: y - gap / 2,
        text,
        size,
        anchor: "middle",
        fill: ink,
      });
    });
  });
  const all = { x: left, y: top, width: width * columns.length, height: height * rows.length };
  return {
    marks: [...marks, ...keyMarks(grid.key, all, frame)],
    targets: {
      count: rows.length * columns.length,
      columns: columns.length,
      at: (x, y) =>
        contains(all, x, y)
          ? Math.floor((y - top) / height) * columns.length + Math.floor((x - left) / width)
          : undefined,
      describe(target) {
        const [i, j] = [Math.floor(target / columns.length), target % columns.length];
        return { label: grid.describe(i, j), box: boxOf(i, j) };
      },
    },
  };
}

function keyMarks({ colors, low, high }: Grid["key"], cells: Box, frame: Frame): Mark[] {
  const [before, after] = [low, high].map((text) => textWidth(text, 10) + 6);
  const width = Math.max(20, Math.min(110, frame.width - before - after));
  const x = Math.max(before, Math.min(frame.width - width - after, cells.x + (cells.width - width) / 2));
  const y = cells.y + cells.height + 14;
  const text = { kind: "text", y, size: 10, fill: frame.theme.muted } as const;
  return [
    { ...text, x: x - 5, text: low, anchor: "end" },
    {
      kind: "cells",
      x,
      y: y - 4,
      width,
      height: 8,
      rows: 1,
      cols: colors.length,
      levels: [...colors.keys()],
      colors,
    },
    { ...text, x: x + width + 5, text: high },
  ];
}
