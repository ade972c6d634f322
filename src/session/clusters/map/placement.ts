import { spreadRows } from "../../../data/subsample.ts";
import { kmeans, membersOf } from "../../../engine/labels/kmeans.ts";
import { findNeighbours } from "../../../engine/labels/nearest-neighbours.ts";
import { pickRows, range, type Matrix } from "../../../linalg/matrix.ts";
import type { Random } from "../../../linalg/random.ts";
import { nearestRows } from "../../../linalg/rows.ts";
import type { Work } from "../../../linalg/work.ts";

const NEIGHBOURS = 8;
const CELLS = 96;
/** A landmark is listed in this many of its nearest cells, so that a search need look in one cell only. */
const LISTINGS = 6;
/** The share of the spread of its neighbours by which a point is scattered, or all would lie on lines between them. */
const SCATTER = 0.35;

/** The samples that were laid out, sorted into the cells of a k-means so that the nearest are quickly found. */
export interface Landmarks {
  xy: Float32Array;
  centres: Matrix;
  cells: { members: Int32Array; points: Matrix }[];
}

export function* indexLandmarks(points: Matrix, xy: Float32Array, random: Random): Work<Landmarks> {
  const { centres } = yield* kmeans(pickRows(points, spreadRows(points.rows, 20 * CELLS)), CELLS, random, 1);
  const { index } = yield* findNeighbours(points, centres, LISTINGS, "euclidean");
  const cells = membersOf(index, centres.rows).map((listings) => {
    if (listings.length < NEIGHBOURS) return { members: range(0, points.rows), points };
    const members = listings.map((at) => Math.floor(at / LISTINGS));
    return { members, points: pickRows(points, members) };
  });
  return { xy, centres, cells };
}

/** An x and a y for each point, among its nearest landmarks. */
export function* place(
  points: Matrix,
  { xy, centres, cells }: Landmarks,
  random: Random,
): Work<Float32Array> {
  const placed = new Float32Array(2 * points.rows);
  const around = new Float32Array(2 * NEIGHBOURS);
  for (const [k, rows] of membersOf(nearestRows(points, centres).index, cells.length).entries()) {
    if (rows.length === 0) continue;
    const { index } = yield* findNeighbours(pickRows(points, rows), cells[k].points, NEIGHBOURS, "euclidean");
    rows.forEach((row, i) => {
      for (let rank = 0; rank < NEIGHBOURS; rank++) {
        const landmark = cells[k].members[index[i * NEIGHBOURS + rank]];
        around[2 * rank] = xy[2 * landmark];
        around[2 * rank + 1] = xy[2 * landmark + 1];
      }
      settleAmong(around, random, placed, 2 * row);
    });
  }
  return placed;
}

/** How much the neighbour at `other` counts, seen from the one at `own`: more if nearer in the data, and on the map. */
function support(around: Float32Array, own: number, other: number): number {
  const square = (around[own] - around[other]) ** 2 + (around[own + 1] - around[other + 1]) ** 2;
  return 1 / ((2 + other) * (1 + square * square));
}

/** The plain mean of neighbours in two groups would lie in the gap, so this takes the mean around the best supported. */
function settleAmong(around: Float32Array, random: Random, target: Float32Array, at: number): void {
  let [anchor, total] = [0, 0];
  for (let own = 0; own < around.length; own += 2) {
    let sum = 0;
    for (let other = 0; other < around.length; other += 2) sum += support(around, own, other);
    if (sum > total) [anchor, total] = [own, sum];
  }
  let [x, y, squares] = [0, 0, 0];
  for (let other = 0; other < around.length; other += 2) {
    const weight = support(around, anchor, other) / total;
    x += weight * around[other];
    y += weight * around[other + 1];
    squares += weight * (around[other] ** 2 + around[other + 1] ** 2);
  }
  const scatter = SCATTER * Math.sqrt(Math.max(0, squares - x * x - y * y));
  target[at] = x + scatter * random.normal();
  target[at + 1] = y + scatter * random.normal();
}
