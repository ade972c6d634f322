import type { Matrix } from "../../linalg/matrix.ts";
import type { Box, Frame, Mark } from "../figure.ts";
import { legend, type LegendEntry } from "../parts/legend.ts";

/** Takes a point of the data to pixels. */
export type Project = (point: ArrayLike<number>) => [number, number];

export interface Heading {
  title: string;
  note: string;
}

const GAP = 16;
const HEADING = 36;

/** Titled boxes under a legend: in a row in a wide frame, in a column in a tall one. */
export function panels(
  { width, height, theme }: Frame,
  headings: readonly Heading[],
  entries: readonly LegendEntry[] = [],
): { boxes: Box[]; marks: Mark[] } {
  const key = legend(entries, { x: 0, y: 4, width }, theme);
  const top = key.height + 10;
  const count = headings.length;
  const [across, down] = width > height ? [count, 1] : [1, count];
  const [stepX, stepY] = [(width + GAP) / across, (height - top) / down];
  const boxes = headings.map((_, i) => ({
    x: (i % across) * stepX,
    y: top + (i % down) * stepY + HEADING,
    width: stepX - GAP,
    height: stepY - HEADING - 6,
  }));
  const titles = headings.flatMap(({ title, note }, i): Mark[] => {
    const line = { kind: "text", x: boxes[i].x + boxes[i].width / 2, anchor: "middle" } as const;
    return [
      { ...line, y: boxes[i].y - 27, text: title, size: 13, bold: true, fill: theme.ink },
      { ...line, y: boxes[i].y - 11, text: note, size: 12, fill: theme.muted },
    ];
  });
  return { boxes, marks: [...key.marks, ...titles] };
}

/** Centres the origin in a box, with one scale for both axes, so that ±`across` and ±`up` fit. */
export function centred(box: Box, across: number, up = across): { project: Project; unit: number } {
  const unit = Math.min(box.width / across, box.height / up) / 2;
  return {
    unit,
    project: (point) => [box.x + box.width / 2 + unit * point[0], box.y + box.height / 2 - unit * point[1]],
  };
}

/** The pixels of a matrix's rows, or of those that `keep` accepts. */
export function placeRows(points: Matrix, project: Project, keep?: (row: number) => boolean): number[] {
  const { rows, cols, data } = points;
  const xy: number[] = [];
  for (let i = 0; i < rows; i++) {
    if (!keep || keep(i)) xy.push(...project(data.subarray(i * cols, (i + 1) * cols)));
  }
  return xy;
}

export function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}
