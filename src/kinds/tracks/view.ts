import type { Dataset } from "../../data/dataset.ts";
import { spreadRows } from "../../data/subsample.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import { matchClasses, type MatchedClasses } from "../classes.ts";

const MOST_TRACKS = 1500;

/** What the tracks' figure is drawn from. */
export interface TracksView {
  kind: "tracks";
  rows: Int32Array;
  tracks: Matrix;
  /** −1 for a track that has not come yet. */
  labels: Int32Array;
  clusters: number;
  classes?: MatchedClasses;
}

export function tracksView(dataset: Dataset, all: Int32Array, clusters: number): TracksView {
  const rows = spreadRows(dataset.samples, MOST_TRACKS);
  const labels = rows.map((row) => all[row]);
  const classes = dataset.truth && matchClasses(dataset.truth, rows, labels, clusters);
  return {
    kind: "tracks",
    rows: rows.map((row) => dataset.rows?.[row] ?? row),
    tracks: dataset.read(rows),
    labels,
    clusters,
    classes,
  };
}
