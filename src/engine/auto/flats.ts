import { principalDirections } from "../../linalg/eigen.ts";
import { columnMeans, sum } from "../../linalg/elementwise.ts";
import { pickRows } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import { membersOf } from "../labels/kmeans.ts";
import type { Trial } from "./trials.ts";

const MOST_DIMENSIONS = 20;
/** A cluster is flat where one direction has this many times the variance of the next... */
const CLIFF = 4;
/** ...and the directions before that hold this share of it. */
const HELD = 0.6;
/** Unit-length samples whose mean has a larger squared length lie to one side of the origin. */
const OFF_CENTRE = 0.2;

export interface Flats {
  /** The largest dimension among the clusters. */
  dimension: number;
  /** Every cluster has two dimensions or more and spreads all around the origin, so none has a centre to go by. */
  aroundOrigin: boolean;
}

/** Describes a trial's clusters as subspaces, if each of them plainly is one. */
export function* findFlats({ features, labels, clusters }: Trial): Work<Flats | undefined> {
  const flats = { dimension: 0, aroundOrigin: true };
  for (const members of membersOf(labels, clusters)) {
    if (members.length < 6) return undefined;
    const group = pickRows(features, members);
    const most = Math.min(MOST_DIMENSIONS, members.length >> 1, features.cols - 1);
    const { values } = yield* principalDirections(group, most + 1);
    // Past the rank there are no values; the floor also keeps rounding from making cliffs.
    const floor = 1e-3 * values[0];
    const drops = values.subarray(0, most).map((value, j) => value / ((values[j + 1] ?? 0) + floor));
    const dimension = drops.findLastIndex((drop) => drop >= CLIFF) + 1;
    if (dimension === 0 || sum(values.subarray(0, dimension)) < HELD * members.length) return undefined;
    flats.dimension = Math.max(flats.dimension, dimension);
    // Two blobs on opposite sides of the origin also have no centre, but one direction holds most of them.
    const round = dimension > 1 && CLIFF * values[1] > values[0];
    flats.aroundOrigin &&= round && sum(columnMeans(group).map((value) => value * value)) < OFF_CENTRE;
  }
  return flats;
}
