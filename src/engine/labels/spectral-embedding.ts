import { clamp, sum } from "../../linalg/elementwise.ts";
import { firstColumns, pickRows, type Matrix } from "../../linalg/matrix.ts";
import type { Random } from "../../linalg/random.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import { leadingSparseEigen } from "../../linalg/sparse-eigen.ts";
import type { Work } from "../../linalg/work.ts";
import type { NeighbourGraph } from "./neighbour-graph.ts";

export interface SpectralEmbedding {
  /** The smallest eigenvalues of the normalised Laplacian, smallest first. */
  spectrum: Float64Array;
  /** Their eigenvectors as columns, with one row for each row that the graph was made from. */
  coordinates: Matrix;
}

/** The first `count` eigenvectors of D^−½ W D^−½; fewer, if the graph has fewer nodes. */
export function* spectralEmbedding(
  { affinity, nodeOf }: NeighbourGraph,
  count: number,
  random: Random,
): Work<SpectralEmbedding> {
  const { starts, columns } = affinity;
  const scale = Float64Array.from(
    starts.subarray(1),
    (end, i) => sum(affinity.values.subarray(starts[i], end)) ** -0.5,
  );
  const normalised = affinity.values.slice();
  for (let i = 0; i < scale.length; i++)
    for (let at = starts[i]; at < starts[i + 1]; at++) normalised[at] *= scale[i] * scale[columns[at]];
  const { values, vectors } = yield* leadingSparseEigen(
    { starts, columns, values: normalised },
    count,
    random,
  );
  return { spectrum: values.map((value) => clamp(1 - value, 0, 1)), coordinates: pickRows(vectors, nodeOf) };
}

/** What k-means divides into `clusters` clusters: so many coordinates, scaled to unit length (Ng, Jordan and Weiss). */
export function spectralPoints({ coordinates }: SpectralEmbedding, clusters: number): Matrix {
  const first = firstColumns(coordinates, clusters);
  return normalizeRows(first, { ...first, data: new Float32Array(first.data.length) });
}
