import { prepareAll } from "../../engine/features/feature-map.ts";
import { nearestLines } from "../../engine/labels/neighbours.ts";
import { mean } from "../../linalg/elementwise.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import { nearestRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import type { Moment, Playback } from "../playback/playback.ts";
import { affordableSamples, rowsAt, spacedPositions } from "../views/display.ts";
import { NeighbourMap } from "../views/neighbour-map.ts";

const SAMPLES = 400;
/** The samples that led to an update are among so many before it. */
const LATEST_SAMPLES = 100;

/** A dictionary on the map of a comparison. */
export interface Side {
  atoms: Float32Array;
  /** Of each sample to its nearest atom, and their mean over the latest samples. */
  distances: Float32Array;
  latestDistance: number;
}

/** The dictionaries before and after an update, on one map of the samples that had come by then. */
export interface UpdateComparison {
  /** How many of the samples are the latest. */
  latest: number;
  /** The update changed the features too, so the two sides measure in different spaces. */
  newFeatures: boolean;
  /** x, y pairs from −1 to 1. */
  samples: Float32Array;
  before: Side;
  after: Side;
}

/** Of the update that can first be seen `at` a position. */
export function* compareUpdate(playback: Playback, at: number): Work<UpdateComparison> {
  const [before, after] = [yield* playback.momentAt(at - 1), yield* playback.momentAt(at)];
  const { run, live } = playback;
  const oldest = live?.oldest ?? 0;
  const earlier = spacedPositions(at, at - oldest, affordableSamples(run, SAMPLES - LATEST_SAMPLES));
  const latest = spacedPositions(at, Math.min(at - oldest, LATEST_SAMPLES), LATEST_SAMPLES);
  const positions = Int32Array.from(new Set([...earlier, ...latest])).sort();
  const samples = run.read(rowsAt(run, positions));
  const features = yield* prepareAll(after.model.features, samples);
  const map = new NeighbourMap();
  yield* map.show(positions, features, after.model.classifier.numbers.length);
  while (map.pendingRefreshes > 0) yield* map.relax();
  const oldFeatures = yield* prepareAll(before.model.features, samples);
  function side({ dictionary: { atoms } }: Moment, points: Matrix): Side {
    const distances = nearestRows(points, atoms).distance;
    return {
      atoms: map.place(nearestLines(atoms, points, 4)),
      distances,
      latestDistance: mean(distances.subarray(-latest.length)),
    };
  }
  return {
    latest: latest.length,
    newFeatures:
      oldFeatures.cols !== features.cols || oldFeatures.data.some((value, i) => value !== features.data[i]),
    samples: map.points(),
    before: side(before, oldFeatures),
    after: side(after, features),
  };
}
