import { pickRows, range, type Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import { findNeighbours, nearestNeighbours, type Metric } from "./nearest-neighbours.ts";

/** A row looks for its group among so many times the group's size of its neighbours. */
const REACH = 4;

/** Parts rows into groups of at least `size` that lie close together, or into one group if they are too few. */
export function* smallGroups(rows: Matrix, size: number, metric: Metric): Work<number[][]> {
  const all = range(0, rows.rows);
  if (rows.rows < 2 * size) return rows.rows ? [[...all]] : [];
  const count = Math.min(REACH * size, rows.rows - 1);
  const { index, squaredDistances } = yield* nearestNeighbours(rows, count, metric);
  const groups: number[][] = [];
  const taken = new Uint8Array(rows.rows);
  // The loneliest go first, while they still have a choice.
  for (const i of all.toSorted((a, b) => squaredDistances[b * count] - squaredDistances[a * count])) {
    if (taken[i]) continue;
    const free = index.subarray(i * count, (i + 1) * count).filter((other) => !taken[other]);
    if (free.length < size - 1) continue;
    const group = [i, ...free.subarray(0, size - 1)];
    for (const member of group) taken[member] = 1;
    groups.push(group);
  }
  const left = all.filter((i) => !taken[i]);
  if (left.length === 0) return groups;
  const owners = groups.flatMap((group) => group.map(() => group));
  const nearest = yield* findNeighbours(pickRows(rows, left), pickRows(rows, groups.flat()), 1, metric);
  left.forEach((row, i) => owners[nearest.index[i]].push(row));
  return groups;
}
