import type { UnusualColumn } from "../../engine/outliers/explain.ts";
import type { Outliers } from "../../engine/outliers/find-outliers.ts";
import { range } from "../../linalg/matrix.ts";
import type { Ids, Truth } from "../dataset.ts";
import { csvLine, type Cell } from "./csv.ts";
import { unusualColumnsText, type Naming } from "./outlier-text.ts";

const ROWS_A_PIECE = 10_000;

export function labelsHeader(has: Partial<Record<"label" | "id" | "outliers" | "names", unknown>>): string {
  return csvLine([
    "row",
    "cluster",
    "distance",
    ...(has.label ? ["label"] : []),
    "confidence",
    ...(has.id ? ["id"] : []),
    ...(has.outliers ? ["outlier_score", "outlier", "outlier_columns"] : []),
    ...(has.names ? ["cluster_name"] : []),
  ]);
}

export interface LabelledRow {
  /** From 0 here and from 1 in the file. */
  row: number;
  cluster: number;
  distance?: number;
  label?: Cell;
  confidence?: number;
  id?: string;
  /** `columns` are those of a flagged sample. */
  outlier?: { score: number; columns?: readonly UnusualColumn[]; naming: Naming };
  /** What the user called the cluster. */
  name?: string;
}

export function labelsLine({
  row,
  cluster,
  distance,
  label,
  confidence,
  id,
  outlier,
  name,
}: LabelledRow): string {
  const rounded = distance === undefined ? "" : Number(distance.toPrecision(6));
  return csvLine([
    row + 1,
    cluster,
    rounded,
    ...(label === undefined ? [] : [label]),
    confidence === undefined ? "" : Number(confidence.toFixed(4)),
    ...(id === undefined ? [] : [id]),
    ...(outlier ? outlierCells(outlier) : []),
    ...(name === undefined ? [] : [name]),
  ]);
}

function outlierCells({ score, columns, naming }: Required<LabelledRow>["outlier"]): Cell[] {
  return [
    Number(score.toFixed(4)),
    Number(columns !== undefined),
    columns && unusualColumnsText(columns, naming),
  ];
}

/** The labels CSV, a row a sample in the file's order, in pieces since the whole may not fit in one string. */
export function* labelsCsv(
  {
    labels,
    distances,
    confidence,
    outlierScores,
    outliers,
    nameOf,
    ids,
  }: {
    labels: ArrayLike<number>;
    distances?: ArrayLike<number>;
    confidence?: ArrayLike<number>;
    outlierScores?: ArrayLike<number>;
    outliers?: Outliers["flagged"];
    nameOf?: (cluster: number) => string;
    ids?: Ids;
  },
  truth?: Truth,
  fileRows?: Int32Array,
  naming: Naming = {},
): Generator<string> {
  yield labelsHeader({ label: truth, id: ids, outliers: outlierScores, names: nameOf });
  for (let start = 0; start < labels.length; start += ROWS_A_PIECE) {
    const rows = range(start, Math.min(start + ROWS_A_PIECE, labels.length));
    const [classes, names] = [truth?.of(rows), ids?.of(rows)];
    yield Array.from(rows, (row, i) =>
      labelsLine({
        row: fileRows?.[row] ?? row,
        cluster: labels[row],
        distance: distances?.[row],
        label: classes && truth?.names[classes[i]],
        confidence: confidence?.[row],
        id: names?.[i],
        outlier: outlierScores && { score: outlierScores[row], columns: outliers?.get(row), naming },
        name: nameOf?.(labels[row]),
      }),
    ).join("");
  }
}
