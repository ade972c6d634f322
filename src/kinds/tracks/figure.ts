import { pointTargets, type Box, type Figure, type Mark } from "../../figures/figure.ts";
import { clusterColor } from "../../figures/theme.ts";
import { clamp } from "../../linalg/elementwise.ts";
import { row, type Matrix } from "../../linalg/matrix.ts";
import { clusterPhrase, type Naming } from "../../session/clusters/naming.ts";
import { clustersBesideTruth } from "../panels-figure.ts";
import type { TracksView } from "./view.ts";

/** How many frames of its path a point draws behind it. */
const TAIL = 5;
const MARGIN = 0.03;

/** The points at `time`, which counts frames from 0 and may lie between two. */
export function tracksFigure(view: TracksView & { naming?: Naming }, time: number): Figure {
  const { rows, tracks, labels, clusters, classes } = view;
  const frames = tracks.cols / 2;
  const describe = (i: number) =>
    `Track ${rows[i] + 1}, ${labels[i] < 0 ? "still to come" : clusterPhrase(view.naming?.names, labels[i])}${classes ? `, class ${classes.names[classes.of[i]]}` : ""}`;
  return {
    title: "Tracks",
    description: `${tracks.rows} points followed over ${frames} frames, coloured by their ${clusters} clusters${classes ? ", beside their true classes" : ""}.`,
    narrowest: 500,
    heightFor: (width) => 0.45 * width,
    draw(frame) {
      const bounds = boundsOf(tracks);
      const { boxes, marks } = clustersBesideTruth(
        frame,
        bounds.width / bounds.height,
        clusters,
        classes,
        view.naming,
      );
      const colorings = [labels, ...(classes ? [classes.of.map((code) => classes.colors[code])] : [])];
      const heads: number[] = [];
      const panels = boxes.flatMap((box, panel) => {
        const zoom = box.width / bounds.width;
        const groups = new Map<number, number[]>();
        const tails = Array.from(colorings[panel], (color, i): Mark => {
          const xy = tailOf(row(tracks, i), time).map((value, j) =>
            j % 2 ? box.y + zoom * (value - bounds.y) : box.x + zoom * (value - bounds.x),
          );
          if (!groups.has(color)) groups.set(color, []);
          for (const list of [heads, groups.get(color)]) list?.push(xy[0], xy[1]);
          return { kind: "line", xy, stroke: clusterColor(color), opacity: color < 0 ? 0.15 : 0.35 };
        });
        const radius = clamp(box.width / 170, 1.4, 2.4);
        const points = Array.from(groups, ([color, xy]): Mark => ({
          kind: "points",
          xy,
          radius,
          fill: clusterColor(color),
          opacity: color < 0 ? 0.4 : 1,
        }));
        return [...tails, ...points];
      });
      const counter = `frame ${Math.round(time) + 1} of ${frames}`;
      return {
        marks: [
          ...marks,
          ...panels,
          {
            kind: "text",
            x: boxes[0].x + boxes[0].width,
            y: 9,
            text: counter,
            anchor: "end",
            fill: frame.theme.muted,
          },
        ],
        targets: pointTargets(heads, (target) => describe(target % tracks.rows), 8),
      };
    },
    table: () => ({
      columns: ["track", "cluster", ...(classes ? ["class"] : []), "frame", "x", "y"],
      rows: Array.from(rows).flatMap((track, i) =>
        Array.from({ length: frames }, (_, frame) => [
          track + 1,
          labels[i],
          ...(classes ? [classes.names[classes.of[i]]] : []),
          frame + 1,
          ...Array.from(row(tracks, i).subarray(2 * frame, 2 * frame + 2), (value) =>
            Number(value.toPrecision(7)),
          ),
        ]),
      ),
    }),
  };
}

/** The point now, then back along its path. */
function tailOf(track: Float32Array, time: number): number[] {
  const last = track.length / 2 - 1;
  return Array.from({ length: 2 * (TAIL + 1) }, (_, j) => {
    const moment = clamp(time - (j >> 1), 0, last);
    const before = Math.min(Math.floor(moment), last - 1);
    const [from, to] = [track[2 * before + (j % 2)], track[2 * before + 2 + (j % 2)]];
    return from + (moment - before) * (to - from);
  });
}

/** All positions with a margin, and never so flat that it could not be seen. */
function boundsOf({ data }: Matrix): Box {
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (let at = 0; at < data.length; at++) {
    low[at % 2] = Math.min(low[at % 2], data[at]);
    high[at % 2] = Math.max(high[at % 2], data[at]);
  }
  const longest = Math.max(high[0] - low[0], high[1] - low[1]) || 1;
  const [width, height] = [0, 1].map(
    (axis) => Math.max(high[axis] - low[axis], longest / 3) + 2 * MARGIN * longest,
  );
  return { x: (low[0] + high[0] - width) / 2, y: (low[1] + high[1] - height) / 2, width, height };
}
