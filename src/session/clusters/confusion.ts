import { bestAssignment } from "../../engine/labels/hungarian.ts";

/** How many samples of each true class went to each cluster. */
export interface Confusion {
  /** In the order of the rows of `counts`, each with its place in the data set's classes. */
  classes: { index: number; name: string }[];
  /** In the order of the columns, which puts each class's own cluster on the diagonal. */
  clusters: number[];
  counts: number[][];
  /** For each class, the column of the cluster that ACC matches it with, or −1. */
  matched: number[];
  /** The share of samples in matched cells: the ACC, merges included. */
  accuracy: number;
  /** The two classes whose samples most often lie in a cluster that the other leads. */
  mostConfused?: { classes: [number, number]; cells: [row: number, column: number][]; samples: number };
}

/** `classCounts[class][cluster]` counts samples, and `groups` are the clusters that make up each merged one. */
export function confusionOf(
  classCounts: readonly Int32Array[],
  names: readonly string[],
  groups: ReadonlyMap<number, readonly number[]>,
): Confusion {
  const classes = names
    .map((name, index) => ({ index, name }))
    .filter(({ index }) => classCounts[index].some(Boolean));
  const numbers = [...groups.keys()];
  const table = classes.map(({ index }) =>
    [...groups.values()].map((parts) => parts.reduce((all, k) => all + classCounts[index][k], 0)),
  );
  const match = [...bestAssignment(table.flat(), classes.length, numbers.length)];
  const order = [...match.filter((j) => j >= 0), ...[...numbers.keys()].filter((j) => !match.includes(j))];
  const counts = table.map((row) => order.map((j) => row[j]));
  const matched = match.map((j) => order.indexOf(j));
  const right = counts.reduce((all, row, i) => all + (row[matched[i]] ?? 0), 0);
  return {
    classes,
    clusters: order.map((j) => numbers[j]),
    counts,
    matched,
    accuracy: right / counts.flat().reduce((all, count) => all + count),
    mostConfused: mostConfused(counts),
  };
}

function mostConfused(counts: number[][]): Confusion["mostConfused"] {
  const pairs = new Map<number, NonNullable<Confusion["mostConfused"]>>();
  counts[0].forEach((_, j) => {
    const leader = counts.reduce((best, row, i) => (row[j] > counts[best][j] ? i : best), 0);
    counts.forEach((row, i) => {
      if (i === leader || row[j] === 0) return;
      const classes: [number, number] = [Math.min(i, leader), Math.max(i, leader)];
      const key = classes[0] * counts.length + classes[1];
      const { cells = [], samples = 0 } = pairs.get(key) ?? {};
      pairs.set(key, { classes, cells: [...cells, [i, j]], samples: samples + row[j] });
    });
  });
  return [...pairs.values()].sort((a, b) => b.samples - a.samples)[0];
}
