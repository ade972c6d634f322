import type { Dataset } from "../../data/dataset.ts";
import { pickRows, row, zeros } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import { trackFeatureNames } from "./read.ts";

type Point = [x: number, y: number, z: number];

interface Body {
  name: string;
  points: number;
  /** A point of it, from three even draws between −1 and 1. */
  shape(draws: Point): Point;
  /** Where that point is at a time from 0 to 1. The camera looks along z, and y points down. */
  move(point: Point, time: number): Point;
}

const FRAMES = 40;
const CAMERA = { focus: 1300, distance: 26, centre: [320, 240] };
/** A tracker's error, in pixels. */
const JITTER = 0.3;

function turned([x, y, z]: Point, yaw: number, roll: number): Point {
  const across = x * Math.cos(yaw) + z * Math.sin(yaw);
  const deep = z * Math.cos(yaw) - x * Math.sin(yaw);
  return [across * Math.cos(roll) - y * Math.sin(roll), across * Math.sin(roll) + y * Math.cos(roll), deep];
}

function shifted([x, y, z]: Point, right: number, down: number): Point {
  return [x + right, y + down, z];
}

function scaled(point: Point, factor: number): Point {
  return point.map((value) => value * factor) as Point;
}

const BODIES: readonly Body[] = [
  {
    name: "background",
    points: 180,
    shape: ([x, y, z]) => [7 * x, 4 * y, 3 + 2 * z],
    move: (point, time) => turned(point, 0.16 * (time - 0.5), 0.05 * time),
  },
  {
    name: "box",
    points: 130,
    shape: (draws) => scaled(draws, 1.3 / Math.max(...draws.map(Math.abs))),
    move: (point, time) => shifted(turned(point, 0.5 + 0.9 * time, 0.3 - 0.5 * time), 5 * time - 3.5, -1),
  },
  {
    name: "ball",
    points: 110,
    shape: (draws) => scaled(draws, 1.5 / Math.hypot(...draws)),
    move: (point, time) =>
      shifted(turned(point, -0.6 * time, -1.6 * time), 3.5 - 5 * time, 2 - 1.6 * Math.sin(Math.PI * time)),
  },
];

/** A box and a ball that pass each other while the camera pans. */
export function generateTracks(): Dataset {
  const random = new Random(0);
  const classes = BODIES.flatMap(({ points }, body) => Array<number>(points).fill(body));
  const tracks = zeros(classes.length, 2 * FRAMES);
  classes.forEach((body, i) => {
    const { shape, move } = BODIES[body];
    const point = shape([0, 0, 0].map(() => 2 * random.uniform() - 1) as Point);
    for (let frame = 0; frame < FRAMES; frame++) {
      const place = move(point, frame / (FRAMES - 1));
      const zoom = CAMERA.focus / (CAMERA.distance + place[2]);
      for (const axis of [0, 1])
        row(tracks, i)[2 * frame + axis] =
          CAMERA.centre[axis] + zoom * place[axis] + JITTER * random.normal();
    }
  });
  return {
    name: "Generated tracks",
    samples: tracks.rows,
    features: tracks.cols,
    featureNames: trackFeatureNames(FRAMES),
    tracks: { frames: FRAMES },
    truth: { names: BODIES.map(({ name }) => name), of: (rows) => rows.map((point) => classes[point]) },
    fingerprint: "tracks:1",
    notes: [],
    read: (rows) => pickRows(tracks, rows),
  };
}
