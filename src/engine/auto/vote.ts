import { clamp, columnMeans, largestInRows, mean, subtractFromRows, sum } from "../../linalg/elementwise.ts";
import { copy, firstColumns, zeros, type Matrix } from "../../linalg/matrix.ts";
import { rowDots } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { matchNumbers } from "../labels/hungarian.ts";
import { clusterMeans, membersOf } from "../labels/kmeans.ts";
import { SMALL_ISLAND, type NeighbourGraph } from "../labels/neighbour-graph.ts";
import type { Survey } from "./ballots.ts";
import { heldOutFit, LEAST_GAIN } from "./held-out-fit.ts";
import { linksBetween } from "./merge-tree.ts";

// A plain vote drowns a minority that is right, and picking one winner is fragile. So every ballot votes, with a
// weight from two scores that need no labels: how well ellipsoids fit its clusters, and how few links it cuts.

/** A ballot that gains 2 % less fit than the best gets 1/e of its weight. Gains under 1 are compared as if the best were 1. */
const FIT_WEIGHT = 50;
/** The first few axes are so many more than the clusters. */
const SPARE_AXES = 3;
/** The power of the explained variance, where that counts. */
const VARIANCE_POWER = 40;
/** From this gain on, the fit needs no help from the explained variance. */
const SURE_GAIN = 0.3;
/** A ballot's weight falls with this power of the share of links that it cuts. */
const CUT_POWER = 3;
/** Cuts smaller than this are as good as none. */
const SMALLEST_CUT = 0.002;
/** A ballot follows empty space if it cuts under this share of the links, and the favourite so many times more. */
export const CLEAN = { cut: 0.02, lead: 4 };
const ROUNDS = 3;

export interface Outcome {
  labels: Int32Array;
  /** The share of the ballots that put each sample in its cluster. */
  support: Float32Array;
}

/** A view's leading axes, centred: as many as the samples can fit an ellipsoid in. */
export function scoringSpace({ coordinates }: Pick<Survey, "coordinates">, count: number): Matrix {
  const space = copy(
    firstColumns(coordinates, Math.max(2, Math.min(clamp(2 * count, 50, 100), coordinates.rows >> 2))),
  );
  return subtractFromRows(space, columnMeans(space));
}

export function* meanFit(spaces: Matrix[], labels: Int32Array, count: number): Work<number> {
  const fits: number[] = [];
  for (const space of spaces) fits.push(yield* heldOutFit(space, labels, count));
  return mean(fits);
}

/** The normalised cut: the share of each cluster's links that leave it, scaled so that chance gives 1. */
export function cutShare(graph: NeighbourGraph, labels: Int32Array, count: number): number {
  const leaving = linksBetween(graph, labels, count).map((own, k) => 1 - own[k] / (sum(own) || 1));
  return Math.max(0, sum(leaving)) / (count - 1);
}

export interface Scored {
  /** Of the held-out fit, over that of a single cluster. */
  gain: number;
  /** The same on the first few axes. Among many axes, one small, tight group can gain more than the broad clusters do. */
  leadingGain: number;
  /** The variance between the clusters. */
  explained: number;
  /** The share of each kind of link that is cut, in the view where it is least. */
  cuts: Record<keyof Graphs, number>;
  /** It has a cluster so small that the graphs tie it to the rest, however far off it lies. */
  tied: boolean;
}

/** One for each view. */
export type Graphs = Record<"codes" | "distances", NeighbourGraph[]>;

export function* scoreBallots(
  ballots: Int32Array[],
  count: number,
  spaces: Matrix[],
  { codes, distances }: Graphs,
): Work<Scored[]> {
  const leading = spaces.map((space) => firstColumns(space, count + SPARE_AXES));
  const together = new Int32Array(spaces[0].rows);
  const [single, leadingSingle] = [yield* meanFit(spaces, together, 1), yield* meanFit(leading, together, 1)];
  const scores: Scored[] = [];
  for (const labels of ballots) {
    const leastCut = (graphs: NeighbourGraph[]) =>
      Math.min(...graphs.map((graph) => cutShare(graph, labels, count)));
    const squares = rowDots(clusterMeans(spaces[0], labels, count));
    const gain = (yield* meanFit(spaces, labels, count)) - single;
    scores.push({
      gain,
      leadingGain:
        leading[0].cols < spaces[0].cols ? (yield* meanFit(leading, labels, count)) - leadingSingle : gain,
      explained: labels.reduce((total, label) => total + squares[label], 0),
      cuts: { codes: leastCut(codes), distances: leastCut(distances) },
      tied: membersOf(labels, count).some(({ length }) => length * count <= SMALL_ISLAND * labels.length),
    });
  }
  return scores;
}

/**
 * The weights sum to 1. In a `mixed` table any one category makes an ellipsoid perfectly thin and cuts no link, so the
 * explained variance alone decides. It also joins the fit where clusters overlap too much to improve that by much, as
 * the ballot that hardly parts the samples would then fit best.
 */
export function weigh(scores: Scored[], mixed = false): number[] {
  const byVariance = scores.map(({ explained }) => VARIANCE_POWER * Math.log(1e-9 + explained));
  if (mixed) return sharesOf(byVariance);
  const best = Math.max(...scores.map(({ gain }) => gain));
  const bestLeading = Math.max(...scores.map(({ leadingGain }) => leadingGain));
  const overlap = clamp((SURE_GAIN - best) / (SURE_GAIN - LEAST_GAIN), 0, 1);
  const logs = scores.map(
    ({ gain, leadingGain, cuts }, i) =>
      overlap * (byVariance[i] + FIT_WEIGHT * gain) +
      (1 - overlap) * FIT_WEIGHT * mean([gain / Math.max(1, best), leadingGain / Math.max(1, bestLeading)]) -
      CUT_POWER * Math.log(SMALLEST_CUT + Math.min(cuts.codes, cuts.distances)),
  );
  // No ellipsoid fits a ring or a crescent, but the empty space around it shows.
  const favourite = scores[logs.indexOf(Math.max(...logs))];
  const isClean = ({ cuts: { distances } }: Scored) =>
    distances < CLEAN.cut && CLEAN.lead * (distances + SMALLEST_CUT) < favourite.cuts.distances;
  if (favourite.tied || !scores.some(isClean)) return sharesOf(logs);
  return sharesOf(logs.map((log, i) => (isClean(scores[i]) ? log : -Infinity)));
}

function sharesOf(logs: number[]): number[] {
  const weights = logs.map((log) => Math.exp(log - Math.max(...logs)));
  return weights.map((weight) => weight / sum(weights));
}

/** Pairs each ballot's clusters with those of the heaviest, lets each sample go with the most weight, and repeats. */
export function countVotes(ballots: Int32Array[], weights: number[], count: number): Outcome {
  const leader = ballots[weights.indexOf(Math.max(...weights))];
  const tally = (labels: Int32Array, by: number[]) => {
    const shares = zeros(labels.length, count);
    ballots.forEach((ballot, b) => {
      const numbers = matchNumbers(ballot, labels, count);
      for (let i = 0; i < ballot.length; i++) shares.data[i * count + numbers[ballot[i]]] += by[b];
    });
    return shares;
  };
  let labels = leader;
  for (let round = 0; round < ROUNDS; round++) {
    const next = largestInRows(tally(labels, weights));
    // The count was asked for, so no cluster may be voted away.
    if (new Set(next).size < new Set(labels).size) break;
    labels = next;
  }
  // Where one ballot has nearly all the weight, only the others can tell which samples are in doubt.
  const { data } = tally(
    labels,
    weights.map((weight) => (weight + 1 / weights.length) / 2),
  );
  return { labels, support: Float32Array.from(labels, (label, i) => data[i * count + label]) };
}
