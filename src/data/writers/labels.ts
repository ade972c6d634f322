import { range } from "../../linalg/matrix.ts";
import type { Truth } from "../dataset.ts";
import { csvLine, type Cell } from "./csv.ts";

const ROWS_A_PIECE = 10_000;

export function labelsHeader(withTruth: boolean): string {
  return csvLine(["row", "cluster", "distance", ...(withTruth ? ["label"] : [])]);
}

/** `row` counts from 0 here and from 1 in the file. */
export function labelsLine(row: number, cluster: number, distance?: number, label?: Cell): string {
  const rounded = distance === undefined ? "" : Number(distance.toPrecision(6));
  return csvLine([row + 1, cluster, rounded, ...(label === undefined ? [] : [label])]);
}

/** The labels CSV, a row a sample in the file's order, in pieces since the whole may not fit in one string. */
export function* labelsCsv(
  { labels, distances }: { labels: ArrayLike<number>; distances?: ArrayLike<number> },
  truth?: Truth,
  fileRows?: Int32Array,
): Generator<string> {
  yield labelsHeader(truth !== undefined);
  for (let start = 0; start < labels.length; start += ROWS_A_PIECE) {
    const rows = range(start, Math.min(start + ROWS_A_PIECE, labels.length));
    const classes = truth?.of(rows);
    yield Array.from(rows, (row, i) =>
      labelsLine(fileRows?.[row] ?? row, labels[row], distances?.[row], classes && truth?.names[classes[i]]),
    ).join("");
  }
}
