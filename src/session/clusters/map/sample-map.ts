import { spreadRows } from "../../../data/subsample.ts";
import { principalComponents, projectionOf } from "../../../engine/features/projection.ts";
import { classifyAll, type Classifier } from "../../../engine/labels/classifier.ts";
import { nearestNeighbours } from "../../../engine/labels/nearest-neighbours.ts";
import { clamp, subtractFromRows } from "../../../linalg/elementwise.ts";
import { pickRows, range, row, stack, zeros, type Matrix } from "../../../linalg/matrix.ts";
import { immutable } from "../../../linalg/operands.ts";
import { dots } from "../../../linalg/product.ts";
import { Random } from "../../../linalg/random.ts";
import { normalizeRows, rowDots } from "../../../linalg/rows.ts";
import type { Work } from "../../../linalg/work.ts";
import type { Clustering } from "../clustering.ts";
import { layOut } from "./layout.ts";
import { indexLandmarks, place } from "./placement.ts";

export interface SampleMap {
  /** Every sample's x and y, from −1 to 1, with the longer side across. */
  xy: Float32Array;
  /** Every sample's leading principal components, a byte each, in which its neighbours are looked for. */
  sketches: { cols: number; data: Int8Array };
  /** Whether a sample and its negative count as the same point. */
  mirrored: boolean;
}

const LANDMARKS = 12_000;
/** A cluster too small for the draw still gets this many landmarks, or its samples would be strewn among others. */
const FEWEST_IN_CLUSTER = 30;
/** Few samples can afford more components, which whitened features need. */
const COMPONENTS = { few: 200, many: 48 };
const BATCH = 32_768;
const MAP = 62;

/** Lays out a draw of the samples by their neighbours in the clustered features, and places the rest among those. */
export function* mapSamples(
  clustering: Clustering,
  onProgress?: (share: number) => void,
  landmarks = LANDMARKS,
): Work<SampleMap> {
  const { samples } = clustering.dataset;
  const random = new Random(clustering.seed, MAP);
  const [drawn, others] = drawLandmarks(clustering, landmarks, random);
  const { reduce, mirrored } = yield* fitReduction(clustering);
  const points = yield* clustering.features(drawn, reduce);
  // Laying out a landmark costs about as much as placing six other samples.
  const layoutShare = drawn.length / (drawn.length + others.length / 6);
  const laidOut = yield* layOut(points, mirrored ? "line" : "euclidean", random, (share) =>
    onProgress?.(share * layoutShare),
  );

  const xy = new Float32Array(2 * samples);
  const { cols } = points;
  const data = new Int8Array(samples * cols);
  const scale = 127 / points.data.reduce((most, value) => Math.max(most, Math.abs(value)), 1e-30);
  const keep = (rows: Int32Array, reduced: Matrix, places: Float32Array) =>
    rows.forEach((own, i) => {
      xy[2 * own] = places[2 * i];
      xy[2 * own + 1] = places[2 * i + 1];
      for (let j = 0; j < cols; j++)
        data[own * cols + j] = clamp(Math.round(scale * reduced.data[i * cols + j]), -127, 127);
    });
  keep(drawn, points, laidOut);
  const [known, places] = mirrored
    ? [stack([points, negated(points)]), Float32Array.from([...laidOut, ...laidOut])]
    : [points, laidOut];
  const index = others.length ? yield* indexLandmarks(known, places, random) : undefined;
  for (let at = 0; index && at < others.length; at += BATCH) {
    onProgress?.(layoutShare + ((1 - layoutShare) * at) / others.length);
    const rows = others.subarray(at, at + BATCH);
    const reduced = yield* clustering.features(rows, reduce);
    keep(rows, reduced, yield* place(reduced, index, random));
  }
  return { xy: fitted(xy), sketches: { cols, data }, mirrored };
}

function drawLandmarks({ labels, members }: Clustering, count: number, random: Random): Int32Array[] {
  const taken = new Uint8Array(labels.length);
  for (const own of random.choose(labels.length, count)) taken[own] = 1;
  for (const rows of members) {
    if (rows.reduce((all, own) => all + taken[own], 0) >= FEWEST_IN_CLUSTER) continue;
    for (const i of spreadRows(rows.length, FEWEST_IN_CLUSTER)) taken[rows[i]] = 1;
  }
  return [1, 0].map((wanted) => range(0, labels.length).filter((own) => taken[own] === wanted));
}

function* fitReduction({
  dataset,
  features,
  classifier,
}: Clustering): Work<{ reduce(block: Matrix): Matrix; mirrored: boolean }> {
  const { cols } = yield* features(range(0, 1));
  const probe = yield* features(spreadRows(dataset.samples, clamp(Math.floor(1e7 / cols), 200, 3000)));
  const count = Math.min(cols, dataset.samples <= 5000 ? COMPONENTS.few : COMPONENTS.many);
  const mirrored = classifier !== undefined && (yield* ignoresSign(classifier, probe));
  const projection = projectionOf(yield* principalComponents(probe, count, !mirrored), count, 0);
  function reduce(block: Matrix): Matrix {
    if (!projection) return zeros(block.rows, 1);
    const reduced = dots(block, immutable(projection.basis));
    return mirrored ? normalizeRows(reduced) : subtractFromRows(reduced, projection.origin);
  }
  return { reduce, mirrored };
}

/**
 * A subspace holds −x with x, and would be torn in two on a map that told them apart. In a standardised table they are
 * opposites. So the model is asked, unless few samples have their nearest line's sample on the opposite side.
 */
function* ignoresSign(classifier: Classifier, probe: Matrix): Work<boolean> {
  const some = pickRows(probe, spreadRows(probe.rows, 200));
  if (some.rows < 2) return false;
  const { index } = yield* nearestNeighbours(some, 1, "line");
  const opposed = rowDots(some, pickRows(some, index)).filter((cosine) => cosine < 0).length;
  if (opposed < some.rows / 4) return false;
  const [own, opposite] = [
    yield* classifyAll(some, classifier),
    yield* classifyAll(negated(some), classifier),
  ];
  return (
    new Set(own).size > 1 && own.filter((cluster, i) => cluster === opposite[i]).length >= 0.98 * own.length
  );
}

function negated(points: Matrix): Matrix {
  return { ...points, data: points.data.map((value) => -value) };
}

/** Turns the map so that its longer side runs across, and scales it to −1 … 1. */
function fitted(xy: Float32Array): Float32Array {
  const n = xy.length / 2;
  let [sumX, sumY, difference, product] = [0, 0, 0, 0];
  for (let i = 0; i < xy.length; i += 2) {
    sumX += xy[i];
    sumY += xy[i + 1];
    difference += xy[i] ** 2 - xy[i + 1] ** 2;
    product += xy[i] * xy[i + 1];
  }
  const angle = Math.atan2(2 * (product - (sumX * sumY) / n), difference - (sumX ** 2 - sumY ** 2) / n) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  for (let i = 0; i < xy.length; i += 2) {
    const x = xy[i];
    xy[i] = cos * x + sin * xy[i + 1];
    xy[i + 1] = cos * xy[i + 1] - sin * x;
  }
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  xy.forEach((value, i) => {
    low[i & 1] = Math.min(low[i & 1], value);
    high[i & 1] = Math.max(high[i & 1], value);
  });
  const size = Math.max(high[0] - low[0], high[1] - low[1]) || 1;
  return xy.map((value, i) => (2 * value - low[i & 1] - high[i & 1]) / size);
}

export interface Neighbour {
  row: number;
  /** In the clustered features, which have unit length. */
  distance: number;
}

const SHORTLIST = 400;

/** A sample's nearest others among all. The sketches give a shortlist, which is measured in the features themselves. */
export function* neighboursOf(
  { features, labels }: Clustering,
  { sketches: { cols, data }, mirrored }: SampleMap,
  own: number,
  count: number,
): Work<Neighbour[]> {
  const squares = new Int32Array(labels.length);
  for (let i = 0; i < squares.length; i++) {
    let square = 0;
    let product = 0;
    for (let j = 0; j < cols; j++) {
      const gap = data[i * cols + j] - data[own * cols + j];
      square += gap * gap;
      product += data[i * cols + j] * data[own * cols + j];
    }
    squares[i] = mirrored && product < 0 ? square + 4 * product : square;
    if (i % 65_536 === 0) yield;
  }
  const limit = squares.toSorted()[Math.min(SHORTLIST, squares.length - 1)];
  const within = range(0, squares.length).filter((i) => i !== own && squares[i] <= limit);
  const shortlist = within.sort((a, b) => squares[a] - squares[b] || a - b).subarray(0, SHORTLIST);
  if (shortlist.length === 0) return [];
  const centre = row(yield* features(Int32Array.of(own)), 0);
  const others = yield* features(shortlist);
  const sides = mirrored ? [negated(others), others] : [others];
  const exact = sides.map((side) => rowDots(subtractFromRows(side, centre)));
  return Array.from(shortlist, (other, i) => ({
    row: other,
    distance: Math.sqrt(Math.min(...exact.map((side) => side[i]))),
  }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, count);
}
