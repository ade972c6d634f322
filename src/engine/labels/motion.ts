import { decomposing, symmetricEigen } from "../../linalg/eigen.ts";
import { columnMeans, columnSums, scaleColumns, scaleRows, sum } from "../../linalg/elementwise.ts";
import { pickRows, row, zeros, type Matrix } from "../../linalg/matrix.ts";
import { dots, gram, multiply, scatter } from "../../linalg/product.ts";
import type { Random } from "../../linalg/random.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import { transpose } from "../../linalg/transpose.ts";
import type { Work } from "../../linalg/work.ts";
import { InputError } from "../errors.ts";
import { fitGaussians, momentsOf, throughAxes, type Gaussians } from "./gaussians.ts";
import { kmeans, membersOf } from "./kmeans.ts";
import { leadingAxes, positionsOf, principalAxes, type Principal } from "./principal-axes.ts";

// Motion segmentation. Under an affine camera the tracks of one rigid body lie in a flat of three dimensions
// (Tomasi and Kanade 1992). The shape interaction matrix parts such flats, but only at the right rank (Ji, Salzmann
// and Li 2015), so each plausible rank proposes partitions, and the one that fits best is kept.

/** The graphs are dense, so they are built on this many tracks at most. */
const MOST_TRACKS = 600;
const MOST_AXES = 60;
const MOST_ESTIMATED = 6;
/** An estimate takes one more motion if that divides the cost by this. */
const PRICE_OF_A_MOTION = 3.5;
/** The first position, beside the steps from frame to frame. Tracking errors add up, so those are the cleaner. */
const START_WEIGHT = 0.05;
const NEIGHBOURS = { proposing: 20, judging: 10 };
/** Cuts far below this share of the links are all as good as perfect. */
const CLEAN_CUT = 0.01;

interface Segmentation {
  labels: Int32Array;
  /** Low where few links are cut and the clusters lie in their flats. */
  cost: number;
}

/** Finds the rigid motions among lifted tracks, each the x and y of one point frame after frame. */
export function* segmentMotions(lifted: Matrix, motions: number | "auto", random: Random): Work<Gaussians> {
  if (lifted.cols % 2 === 0 || lifted.cols < 5) {
    throw new InputError(
      `Clusters from motion need tracks, an x and a y for each of two frames or more, but a sample has ${lifted.cols - 1} features. Set start to codes.`,
    );
  }
  const tracks = positionsOf(pickRows(lifted, random.choose(lifted.rows, MOST_TRACKS)));
  const toSteps = stepMatrix(tracks.cols);
  const places = yield* principalAxes(tracks, MOST_AXES);
  const steps = yield* principalAxes(dots(tracks, toSteps), MOST_AXES);
  let count = motions === "auto" ? 2 : motions;
  let best = yield* bestSegmentation(places, steps, count, random);
  for (; motions === "auto" && count < Math.min(MOST_ESTIMATED, tracks.rows / 8); count++) {
    const more = yield* bestSegmentation(places, steps, count + 1, random);
    if (PRICE_OF_A_MOTION * more.cost >= best.cost) break;
    best = more;
  }

  const { points, axes } = leadingAxes(steps, 4 * count);
  const gaussians = fitGaussians(momentsOf(points, best.labels, count), varianceAt(steps, 3 * count));
  return throughAxes(gaussians, multiply(axes, toSteps));
}

function stepMatrix(size: number): Matrix {
  const out = zeros(size, size);
  for (let i = 0; i < size - 1; i++) {
    row(out, i)[i] = i < 2 ? START_WEIGHT : 1;
    if (i >= 2) row(out, i)[i - 2] = -1;
  }
  out.data.fill(1, -1);
  return out;
}

/** What is left beyond `rank` axes is noise, and this is its size. */
function varianceAt({ variances }: Principal, rank: number): number {
  return variances[rank] ?? 0.1 * variances[variances.length - 1];
}

/** Most axes hold only noise, so the middle one tells its size. */
function rankAboveNoise({ variances }: Principal): number {
  return variances.filter((variance) => variance > 3 * variances[variances.length >> 1]).length;
}

function* bestSegmentation(
  places: Principal,
  steps: Principal,
  motions: number,
  random: Random,
): Work<Segmentation> {
  const judge = nearestLinks(
    interactions(steps, Math.max(2 * motions, rankAboveNoise(places)), varianceAt(steps, 4 * motions)),
    NEIGHBOURS.judging,
  );
  // Further axes hold the tracker's noise, which is the same for every partition.
  const signal = leadingAxes(steps, Math.max(12, 3 * motions));
  const found: Segmentation[] = [];
  for (const graph of proposals(places, motions)) {
    const labels = yield* spectralClusters(graph, motions, random);
    const cost =
      (normalisedCut(judge, labels, motions) + CLEAN_CUT) * flatResidual(signal, labels, motions) ** 2;
    found.push({ labels, cost });
  }
  return found.reduce((best, next) => (next.cost < best.cost ? next : best));
}

function* proposals(places: Principal, motions: number): Generator<Matrix> {
  const rank = places.variances.length;
  for (let axes = Math.min(motions, rank); axes <= Math.min(4 * motions, rank); axes++) {
    const graph = interactions(places, axes, 0);
    yield graph;
    yield nearestLinks(graph, NEIGHBOURS.proposing);
  }
  for (const share of [1e-4, 1e-5])
    yield nearestLinks(interactions(places, rank, share * places.variances[0]), NEIGHBOURS.proposing);
}

/** The shape interaction matrix over the first axes, to the fourth power. Axes well below `ridge` fade out. */
function interactions({ points, variances }: Principal, axes: number, ridge: number): Matrix {
  const factors = Array.from(variances, (variance, k) => (k < axes ? (variance + ridge) ** -0.5 : 0));
  const graph = gram(normalizeRows(scaleColumns(points, [...factors, 1])));
  const { data } = graph;
  for (let i = 0; i < data.length; i++) data[i] = data[i] * data[i] * data[i] * data[i];
  return graph;
}

/** Keeps each track's strongest links. A trace of the others holds the graph together. */
function nearestLinks(graph: Matrix, most: number): Matrix {
  const n = graph.rows;
  const kept = Math.min(most, Math.ceil(n / 4), n - 1);
  const out = zeros(n, n);
  const strongest = new Float32Array(kept + 1);
  for (let i = 0; i < n; i++) {
    const links = row(graph, i);
    strongest.fill(0);
    for (const link of links) {
      if (link <= strongest[0]) continue;
      let at = 0;
      for (; at < kept && strongest[at + 1] < link; at++) strongest[at] = strongest[at + 1];
      strongest[at] = link;
    }
    for (let j = 0; j < n; j++) {
      const half = j === i ? 0 : links[j] * (links[j] >= strongest[0] ? 0.5 : 5e-5);
      out.data[i * n + j] += half;
      out.data[j * n + i] += half;
    }
  }
  return out;
}

function* spectralClusters(graph: Matrix, clusters: number, random: Random): Work<Int32Array> {
  const factors = columnSums(graph).map((degree) => (degree + 1e-12) ** -0.5);
  const { vectors } = yield* decomposing(scaleRows(scaleColumns(graph, factors), factors), clusters);
  return (yield* kmeans(normalizeRows(transpose(vectors)), clusters, random)).labels;
}

function normalisedCut(graph: Matrix, labels: Int32Array, clusters: number): number {
  return sum(
    membersOf(labels, clusters).map((members, cluster) => {
      const links = columnSums(graph, members);
      return 1 - sum(links.filter((_, j) => labels[j] === cluster)) / (sum(links) || 1);
    }),
  );
}

/** The share of the variance that lies off each cluster's flat of three dimensions. */
function flatResidual({ points, variances }: Principal, labels: Int32Array, clusters: number): number {
  const off = membersOf(labels, clusters).map((members) =>
    members.length
      ? sum(symmetricEigen(scatter(points, members, columnMeans(points, members)), 0).values.subarray(3))
      : 0,
  );
  return Math.max(1e-9, sum(off) / (points.rows * sum(variances)));
}
