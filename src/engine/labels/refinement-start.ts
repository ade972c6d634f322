import type { Matrix } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import type { Work } from "../../linalg/work.ts";
import { kmeans } from "./kmeans.ts";
import { refine, type Refined, type Shape } from "./k-subspaces.ts";

/** Where a refinement begins: from labels, or from k-means into `pieces` clusters on some view of the samples. */
export type Start = { pieces: number } & ({ labels: Int32Array } | { points: Matrix; seed: number });

/** One of the starts that compete in a fit. */
export function* refineStart(samples: Matrix, start: Start, clusters: number, shape: Shape): Work<Refined> {
  // Pieces that will be merged need not be the best ones.
  const tries = start.pieces > clusters ? 2 : 5;
  const { labels } =
    "labels" in start ? start : yield* kmeans(start.points, start.pieces, new Random(start.seed), tries);
  return yield* refine(samples, labels, start.pieces, clusters, shape);
}
