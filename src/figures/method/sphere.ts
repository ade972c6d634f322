import { range } from "d3";
import type { Mark } from "../figure.ts";
import type { Theme } from "../theme.ts";
import type { Project } from "./panels.ts";

// Unit-length samples with three features lie on a sphere. It is seen from +z, so a point is drawn at its x and y.

export type Vector = readonly number[];
/** A plane through the origin, as two orthonormal vectors. */
export type Plane = readonly [Vector, Vector];

const DEGREE = Math.PI / 180;

export function combine(a: Vector, times: number, b: Vector, plus: number): number[] {
  return a.map((value, i) => times * value + plus * b[i]);
}

/** The point of the sphere's near side that is drawn at (x, y), or the nearest one on its rim. */
export function lift(x: number, y: number): number[] {
  const length = Math.max(1, Math.hypot(x, y));
  return [x / length, y / length, Math.sqrt(Math.max(0, 1 - x * x - y * y))];
}

/** The plane that is turned by `roll` degrees about the line of sight, and leans `lean` degrees away from it. */
export function plane(roll: number, lean: number): Plane {
  const [cos, sin] = [Math.cos(roll * DEGREE), Math.sin(roll * DEGREE)];
  return [
    combine([0, 0, 1], Math.cos(lean * DEGREE), [-sin, cos, 0], Math.sin(lean * DEGREE)),
    [cos, sin, 0],
  ];
}

/** The unit vector of a plane that is so many degrees from its first vector. */
export function along([first, second]: Plane, degrees: number): number[] {
  return combine(first, Math.cos(degrees * DEGREE), second, Math.sin(degrees * DEGREE));
}

export function arc(of: Plane, from: number, to: number, project: Project): number[] {
  return range(from, to + 1, 5).flatMap((degrees) => project(along(of, degrees)));
}

/** The sphere, with parallels and meridians to give it depth. */
export function globe(project: Project, theme: Theme): Mark[] {
  const rim = arc(plane(0, 90), 0, 360, project);
  const meridians = range(-60, 61, 30).map((lean) => arc(plane(90, lean), -90, 90, project));
  const parallels = range(-60, 61, 30).map((degrees) => {
    const [x, y] = [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)];
    return [...project([-x, y]), ...project([x, y])];
  });
  return [
    { kind: "line", xy: rim, closed: true, fill: theme.grid, opacity: 0.25 },
    ...[...meridians, ...parallels].map((xy): Mark => ({ kind: "line", xy, stroke: theme.grid })),
    { kind: "line", xy: rim, closed: true, stroke: theme.muted, opacity: 0.5 },
  ];
}

/** The outline of the sphere's visible points within a straight-line `distance` of `centre`. */
export function cap(centre: Vector, distance: number, project: Project): number[] {
  const [x, y, z] = centre;
  const [towards, sideways] = plane(Math.atan2(y, x) / DEGREE, 0)[1].slice(0, 2);
  const tangent: Plane = [
    [z * towards, z * sideways, -Math.hypot(x, y)],
    [-sideways, towards, 0],
  ];
  const height = 1 - distance ** 2 / 2;
  return range(0, 360, 12).flatMap((degrees) => {
    const point = combine(centre, height, along(tangent, degrees), Math.sqrt(1 - height ** 2));
    const scale = point[2] < 0 ? Math.hypot(point[0], point[1]) : 1;
    return project([point[0] / scale, point[1] / scale]);
  });
}
