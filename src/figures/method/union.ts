import { toRows, type Matrix } from "../../linalg/matrix.ts";
import type { Figure, Mark } from "../figure.ts";
import { clusterColor } from "../theme.ts";
import { centred, panels, percent, placeRows, type Project } from "./panels.ts";
import { arc, combine, type Plane, type Vector } from "./sphere.ts";

interface Clustering {
  labels: Int32Array;
  accuracy: number;
}

/** Samples of a plane and two lines in three dimensions, clustered in two ways. */
export interface Union {
  points: Matrix;
  plane: Plane;
  lines: Vector[];
  nearness: Clustering;
  codes: Clustering;
}

/** The camera looks down on the plane by this many radians. */
const PITCH = 0.42;
const SHAPES = ["circle", "square", "diamond"] as const;

export function unionFigure({ points, plane, lines, nearness, codes }: Union, degrees: number): Figure {
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
  const views = [
    { title: "By nearness (k-means)", ...nearness },
    { title: "By subspace (OENSC)", ...codes },
  ].map((view) => ({ ...view, note: `${percent(view.accuracy)} grouped correctly` }));
  return {
    title: "A plane and two lines",
    description: `Samples on a plane and two lines, turned by ${degrees}°. ${views.map(({ title, note }) => `${title}: ${note}.`).join(" ")}`,
    draw(frame) {
      const { theme } = frame;
      const { boxes, marks } = panels(frame, views);
      views.forEach(({ labels }, i) => {
        const flat = centred(boxes[i], 1.12, 1.02).project;
        const project: Project = (point) =>
          flat([
            cos * point[0] + sin * point[2],
            Math.cos(PITCH) * point[1] + Math.sin(PITCH) * (sin * point[0] - cos * point[2]),
          ]);
        const floor = arc(plane, 0, 360, (point) => project(Array.from(point, (value) => 1.08 * value)));
        marks.push(
          { kind: "line", xy: floor, closed: true, fill: theme.grid, stroke: theme.muted, opacity: 0.4 },
          ...lines.map((line): Mark => {
            const xy = [-1.08, 1.08].flatMap((end) => project(combine(line, end, line, 0)));
            return { kind: "line", xy, stroke: theme.muted, opacity: 0.5 };
          }),
          ...SHAPES.map((shape, cluster): Mark => {
            const xy = placeRows(points, project, (row) => labels[row] === cluster);
            return { kind: "points", xy, shape, radius: 2.8, fill: clusterColor(cluster), opacity: 0.85 };
          }),
        );
      });
      return { marks };
    },
    table: () => ({
      columns: ["x", "y", "z", "k-means", "OENSC"],
      rows: toRows(points).map((point, i) => [...point, nearness.labels[i], codes.labels[i]]),
    }),
  };
}
