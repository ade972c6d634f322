import { scaleColumns, scaleRows, sum } from "../../linalg/elementwise.ts";
import { pickRows, type Matrix } from "../../linalg/matrix.ts";
import type { Random } from "../../linalg/random.ts";
import type { Work } from "../../linalg/work.ts";
import {
  countOf,
  fitGaussians,
  fitOf,
  likeliest,
  momentsOf,
  throughAxes,
  type Gaussians,
  type Moments,
} from "./gaussians.ts";
import { kmeans } from "./kmeans.ts";
import { positionsOf, principalAxes } from "./principal-axes.ts";

// A Gaussian mixture. Refitting alone keeps whatever its start got wrong, so each start takes several times too many
// clusters, and joins the pairs that lose the least likelihood (Fraley and Raftery 2002).

const MOST_SAMPLES = 3000;
const AXES = 8;
/** Added to every variance, each axis having variance 1 over all samples. */
const FLOOR = 0.003;
/** How many pieces a cluster each start has. */
const SPLITS = [3, 4, 5, 6, 7, 8];
const MOST_PIECES = 150;
const ROUNDS = 4;
const MOST_ESTIMATED = 16;
/** An estimate stops joining where that would cost every sample this much log-likelihood. */
const JOINING_COST = 0.5;

/** Fits a mixture to lifted samples, along their leading principal axes. */
export function* fitMixture(lifted: Matrix, clusters: number | "auto", random: Random): Work<Gaussians> {
  const positions = positionsOf(pickRows(lifted, random.choose(lifted.rows, MOST_SAMPLES)));
  const principal = yield* principalAxes(positions, AXES);
  const factors = [...principal.variances.map((variance) => variance ** -0.5), 1];
  const points = scaleColumns(principal.points, factors);

  let count = clusters;
  let best: Moments[] = [];
  const fit = (mixture: Moments[]) => sum(mixture.map((moments) => fitOf(moments, FLOOR)));
  for (const split of SPLITS) {
    const least = count === "auto" ? MOST_ESTIMATED : count;
    const pieces = Math.max(
      least,
      Math.min(split * least, MOST_PIECES, Math.floor(points.rows / points.cols)),
    );
    const { labels } = yield* kmeans(points, Math.min(pieces, points.rows), random, 1);
    const joined = yield* join(yield* refit(points, momentsOf(points, labels, pieces), 2), count);
    count = joined.length;
    const mixture = yield* refit(points, joined, ROUNDS);
    if (best.length === 0 || fit(mixture) > fit(best)) best = mixture;
  }
  return throughAxes(fitGaussians(best, FLOOR), scaleRows(principal.axes, factors));
}

/** Moves each point to its likeliest cluster, a few times over. */
function* refit(points: Matrix, start: Moments[], rounds: number): Work<Moments[]> {
  let mixture = start;
  for (let round = 0; round < rounds; round++) {
    mixture = momentsOf(points, likeliest(fitGaussians(mixture, FLOOR), points), mixture.length);
    yield;
  }
  return mixture;
}

function* join(pieces: Moments[], clusters: number | "auto"): Work<Moments[]> {
  interface Pair {
    parts: Moments[];
    loss: number;
  }
  const union = ([a, b]: Moments[]) => a.map((value, i) => value + b[i]);
  const fits = new Map<Moments, number>();
  let pairs: Pair[] = [];
  function add(piece: Moments): void {
    const own = fitOf(piece, FLOOR);
    for (const [other, fit] of fits)
      pairs.push({ parts: [piece, other], loss: own + fit - fitOf(union([piece, other]), FLOOR) });
    fits.set(piece, own);
  }
  for (const piece of pieces) yield void add(piece);

  const tooCostly = JOINING_COST * sum(pieces.map(countOf));
  while (fits.size > (clusters === "auto" ? 1 : clusters)) {
    const { parts, loss } = pairs.reduce((a, b) => (b.loss < a.loss ? b : a));
    if (clusters === "auto" && fits.size <= MOST_ESTIMATED && loss > tooCostly) break;
    for (const part of parts) fits.delete(part);
    pairs = pairs.filter((pair) => pair.parts.every((part) => fits.has(part)));
    yield void add(union(parts));
  }
  return [...fits.keys()];
}
