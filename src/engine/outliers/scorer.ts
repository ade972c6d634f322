import { clamp, mean, quantile } from "../../linalg/elementwise.ts";
import { pickRows, range, rowRange, type Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import type { Random } from "../../linalg/random.ts";
import type { Work } from "../../linalg/work.ts";
import { byPieces } from "../parallel/pieces.ts";
import { fitSpace, toPoints, type Space } from "./space.ts";
import { fitSubspaces, subspaceDistances, type Subspace } from "./subspace-distance.ts";
import { fitSupport, supportDistances } from "./support-distance.ts";

// The outlier score is the larger of two distances, from the bulk and off every subspace. Each is put on one scale:
// robust standard deviations of its logarithm above the median. So an ordinary sample scores about 0.

/** Plain data. */
export interface Scorer {
  space: Space;
  support: Matrix;
  subspaces: Subspace[];
  scales: { support: Scale; subspaces: Scale };
  /** The sorted scores of samples that it was not fitted to, from which thresholds follow. */
  calibration: Float32Array;
}

interface Scale {
  /** Added to a distance before its logarithm is taken. */
  floor: number;
  median: number;
  spread: number;
}

type Fitted = Omit<Scorer, "calibration">;

const MOST_FITTED = 2000;
/** The share of the samples that each part is fitted to. The rest may be outliers, which would hide each other. */
const TRUSTED = { support: 0.95, subspaces: 0.85 };
/** The distance off the subspaces is the noisier of the two on tables, so it must lead by this much to count. */
const HANDICAP = 1;

/** From samples as read, in random order, and their clusters. */
export function* fitScorer(
  samples: Matrix,
  labels: Int32Array,
  pictures: boolean,
  random: Random,
): Work<Scorer> {
  const { rows } = samples;
  const count = Math.ceil(clamp(rows / 2, Math.min((2 * rows) / 3, MOST_FITTED / 2), MOST_FITTED));
  const fitted = yield* fit(rowRange(samples, 0, count), labels.subarray(0, count), pictures, random);
  const heldOut = rowRange(samples, Math.min(count, rows - 1));
  return { ...fitted, calibration: (yield* outlierScores(fitted, heldOut)).sort() };
}

function* fit(samples: Matrix, labels: Int32Array, pictures: boolean, random: Random): Work<Fitted> {
  const { space, points } = yield* fitSpace(samples, pictures);
  const central = lowest(supportDistances(yield* fitSupport(points, random), points), TRUSTED.support);
  const support = yield* fitSupport(pickRows(points, central), random);
  const subspacesOf = (rows: Int32Array) =>
    fitSubspaces(
      pickRows(points, rows),
      rows.map((i) => labels[i]),
    );
  const subspaces = yield* subspacesOf(
    lowest(subspaceDistances(yield* subspacesOf(central), points), TRUSTED.subspaces),
  );
  const scales = {
    support: scaleOf(supportDistances(support, points)),
    subspaces: scaleOf(subspaceDistances(subspaces, points)),
  };
  release(points);
  return { space, support, subspaces, scales };
}

/** A sample's score does not depend on the samples beside it. */
export function* outlierScores(scorer: Fitted, samples: Matrix): Work<Float32Array> {
  const { scores } = yield* byPieces(samples.rows, 600 * samples.cols + 5e4, (from, to) => {
    const points = toPoints(scorer.space, rowRange(samples, from, to));
    const { far, off } = bothScores(scorer, points);
    release(points);
    return { scores: far.map((score, i) => Math.max(score, off[i])) };
  });
  return scores;
}

export function bothScores(
  { support, subspaces, scales }: Fitted,
  points: Matrix,
): Record<"far" | "off", Float32Array> {
  return {
    far: onScale(supportDistances(support, points), scales.support),
    off: onScale(subspaceDistances(subspaces, points), scales.subspaces).map((score) => score - HANDICAP),
  };
}

function lowest(distances: Float32Array, share: number): Int32Array {
  const limit = quantile(distances, share);
  return range(0, distances.length).filter((i) => distances[i] <= limit);
}

function scaleOf(distances: Float32Array): Scale {
  // Exact duplicates have no distance at all.
  const limit = quantile(distances, 0.95);
  const floor = 1e-3 + 0.02 * mean(distances.map((distance) => Math.min(distance, limit)));
  const [lower, median, upper] = [0.25, 0.5, 0.75].map((q) => Math.log(quantile(distances, q) + floor));
  return { floor, median, spread: Math.max(0.02, (upper - lower) / 1.35) };
}

function onScale(distances: Float32Array, { floor, median, spread }: Scale): Float32Array {
  return distances.map((distance) => (Math.log(distance + floor) - median) / spread);
}
