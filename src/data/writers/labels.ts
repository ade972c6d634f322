import { range } from "../../linalg/matrix.ts";
import type { Truth } from "../dataset.ts";
import { csvLine, type Cell } from "./csv.ts";

const ROWS_A_PIECE = 10_000;

export function labelsHeader(withTruth: boolean, withNames = false): string {
  return csvLine([
    "row",
    "cluster",
    "distance",
    ...(withTruth ? ["label"] : []),
    "confidence",
    ...(withNames ? ["cluster_name"] : []),
  ]);
}

export interface LabelledRow {
  /** From 0 here and from 1 in the file. */
  row: number;
  cluster: number;
  distance?: number;
  label?: Cell;
  confidence?: number;
  /** What the user called the cluster. */
  name?: string;
}

export function labelsLine({ row, cluster, distance, label, confidence, name }: LabelledRow): string {
  const rounded = distance === undefined ? "" : Number(distance.toPrecision(6));
  return csvLine([
    row + 1,
    cluster,
    rounded,
    ...(label === undefined ? [] : [label]),
    confidence === undefined ? "" : Number(confidence.toFixed(4)),
    ...(name === undefined ? [] : [name]),
  ]);
}

/** The labels CSV, a row a sample in the file's order, in pieces since the whole may not fit in one string. */
export function* labelsCsv(
  {
    labels,
    distances,
    confidence,
    nameOf,
  }: {
    labels: ArrayLike<number>;
    distances?: ArrayLike<number>;
    confidence?: ArrayLike<number>;
    nameOf?: (cluster: number) => string;
  },
  truth?: Truth,
  fileRows?: Int32Array,
): Generator<string> {
  yield labelsHeader(truth !== undefined, nameOf !== undefined);
  for (let start = 0; start < labels.length; start += ROWS_A_PIECE) {
    const rows = range(start, Math.min(start + ROWS_A_PIECE, labels.length));
    const classes = truth?.of(rows);
    yield Array.from(rows, (row, i) =>
      labelsLine({
        row: fileRows?.[row] ?? row,
        cluster: labels[row],
        distance: distances?.[row],
        label: classes && truth?.names[classes[i]],
        confidence: confidence?.[row],
        name: nameOf?.(labels[row]),
      }),
    ).join("");
  }
}
