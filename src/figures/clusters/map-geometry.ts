import { spreadRows } from "../../data/subsample.ts";
import { textWidth, type Box, type Mark } from "../figure.ts";
import type { Theme } from "../theme.ts";
import { levelColors, type Coloring } from "./coloring.ts";

// What the live map and the exported one have in common.

/** The part of the map on show: its middle, in the map's units, and how many times it is enlarged. */
export interface Viewpoint {
  x: number;
  y: number;
  zoom: number;
}

export const WHOLE_MAP: Viewpoint = { x: 0, y: 0, zoom: 1 };

/** A point's pixel is `left + scale · x`, `top + scale · y`. */
export interface Placement {
  left: number;
  top: number;
  scale: number;
}

/** Half the map's width and height. */
export function extentOf(xy: Float32Array): [number, number] {
  const extent: [number, number] = [0.01, 0.01];
  for (let i = 0; i < xy.length; i++) extent[i & 1] = Math.max(extent[i & 1], Math.abs(xy[i]));
  return extent;
}

/** Both axes have one scale, so that a round group is drawn round. */
export function placementIn(box: Box, [across, up]: readonly number[], { x, y, zoom }: Viewpoint): Placement {
  const scale = 0.46 * zoom * Math.min(box.width / across, box.height / up);
  return { scale, left: box.x + box.width / 2 - scale * x, top: box.y + box.height / 2 - scale * y };
}

/** Dots shrink as they crowd. */
export function dotRadius(samples: number, { width, height }: Box, zoom = 1): number {
  return Math.max(0.6, Math.min(4, 0.15 * Math.sqrt((width * height * zoom ** 1.4) / samples)));
}

/** Where on the map a level's name belongs. */
export interface Anchor {
  level: number;
  x: number;
  y: number;
  /** How far the samples there reach above or below it. */
  reach: number;
}

const MOST_TAGS = 60;

/** Each level's densest place, the largest level first. A level that lies all over the map has none. */
export function anchorsOf(xy: Float32Array, { ordered, levels, levelOf }: Coloring): Anchor[] {
  if (ordered) return [];
  const members = levels.map((): number[] => []);
  const drawn = spreadRows(levelOf.length, 40_000);
  for (const row of drawn) if (members[levelOf[row]].length < 4000) members[levelOf[row]].push(row);
  const largest = [...levels.keys()].sort((a, b) => levels[b].count - levels[a].count).slice(0, MOST_TAGS);
  return largest.flatMap((level) => {
    const own = Array.from(spreadRows(members[level].length, 100), (i) => members[level][i]);
    const near = (row: number, x: number, y: number, reach: number) =>
      (xy[2 * row] - x) ** 2 + (xy[2 * row + 1] - y) ** 2 < reach ** 2;
    const crowds = own.map((centre) =>
      own.filter((row) => near(row, xy[2 * centre], xy[2 * centre + 1], 0.25)),
    );
    const crowd = crowds.reduce((best, other) => (other.length > best.length ? other : best), []);
    const [x, y] = [0, 1].map(
      (axis) => crowd.reduce((all, row) => all + xy[2 * row + axis], 0) / crowd.length,
    );
    const around = drawn.filter((row) => near(row, x, y, 0.1));
    const leads = around.filter((row) => levelOf[row] === level).length >= around.length / 2;
    const reach = Math.max(0, ...crowd.map((row) => Math.abs(xy[2 * row + 1] - y)));
    return crowd.length && (leads || crowd.length > 0.8 * own.length) ? [{ level, x, y, reach }] : [];
  });
}

/** The levels' names at their anchors, leaving out those that would cover another. */
export function tagMarks(
  anchors: Anchor[],
  coloring: Coloring,
  placement: Placement,
  box: Box,
  theme: Theme,
): Mark[] {
  const colors = levelColors(coloring, theme);
  const taken: Box[] = [];
  return anchors.flatMap(({ level, x, y, reach }): Mark[] => {
    const whole = coloring.levels[level].name;
    // On a small map the word would hide the cluster.
    const name = box.width < 480 ? whole.replace(/^Cluster (\d+)$/, "$1") : whole;
    const text = name.length > 26 ? `${[...name].slice(0, 25).join("")}…` : name;
    const [width, height] = [1.04 * textWidth(text) + 12, 18];
    const [across, down] = [placement.left + placement.scale * x, placement.top + placement.scale * y];
    if (across < box.x || across > box.x + box.width || down < box.y || down > box.y + box.height) return [];
    const left = Math.max(box.x + 1, Math.min(box.x + box.width - width - 1, across - width / 2));
    // A group that its name would hide gets it above, or else below.
    const aside = placement.scale * reach < 1.2 * height ? placement.scale * reach + height / 2 + 4 : 0;
    const middle = down - aside - height / 2 < box.y ? down + aside : down - aside;
    const tag = { x: left, y: middle - height / 2, width, height };
    const covers = (other: Box) =>
      tag.x < other.x + other.width && other.x < tag.x + width && Math.abs(tag.y - other.y) < height;
    if (taken.some(covers)) return [];
    taken.push(tag);
    return [
      { kind: "rect", ...tag, fill: theme.background, opacity: 0.88 },
      { kind: "rect", ...tag, stroke: colors[level] },
      { kind: "text", x: left + width / 2, y: middle, text, anchor: "middle", bold: true, fill: theme.ink },
    ];
  });
}
