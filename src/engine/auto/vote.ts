import {
  clamp,
  columnMeans,
  largestInRows,
  mean,
  quantile,
  subtractFromRows,
  sum,
} from "../../linalg/elementwise.ts";
import { copy, firstColumns, zeros, type Matrix } from "../../linalg/matrix.ts";
import { rowDots } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { matchNumbers } from "../labels/hungarian.ts";
import { clusterMeans } from "../labels/kmeans.ts";
import type { NeighbourGraph } from "../labels/neighbour-graph.ts";
import type { Survey } from "./ballots.ts";
import { heldOutFit } from "./held-out-fit.ts";
import type { SampleKind } from "./views.ts";
import { linksBetween } from "./merge-tree.ts";

// A plain vote drowns a minority that is right, and picking one winner is fragile. So every ballot votes, with a
// weight from two scores that need no labels: how well ellipsoids fit its clusters, and how few links it cuts.

/** The median ballot's fit gives it e to this power less weight than the best one's. */
const FIT_WEIGHT = 6;
/**
 * A ballot's weight falls with this power of the share of links that it cuts. Pictures of one thing lie on a thin,
 * curved sheet, which links follow better than an ellipsoid. A table's classes touch, so a true partition cuts links too.
 */
const CUT_POWER = { table: 1, pictures: 12 };
/** Cuts smaller than this are as good as none. */
const SMALLEST_CUT = 0.005;
const VARIANCE_POWER = 40;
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
  fit: number;
  /** The mean logarithm of the share cut, over the code graphs of all views. */
  logCut: number;
}

export function* scoreBallots(
  ballots: Int32Array[],
  count: number,
  spaces: Matrix[],
  graphs: NeighbourGraph[],
): Work<Scored[]> {
  const scores: Scored[] = [];
  for (const labels of ballots) {
    const logCut = mean(graphs.map((graph) => Math.log(SMALLEST_CUT + cutShare(graph, labels, count))));
    scores.push({ fit: yield* meanFit(spaces, labels, count), logCut });
  }
  return scores;
}

/** They sum to 1. */
export function weigh(scores: Scored[], kind: SampleKind): number[] {
  const fits = Float64Array.from(scores, ({ fit }) => fit);
  const best = Math.max(...fits);
  const lead = best - quantile(fits, 0.5) + 1e-3;
  const logs = scores.map(({ fit, logCut }) => (FIT_WEIGHT * (fit - best)) / lead - CUT_POWER[kind] * logCut);
  return sharesOf(logs);
}

/**
 * For overlapping clusters, and for mixed tables. In those, any one category makes an ellipsoid perfectly thin and cuts no link, so those scores would reward
 * splitting on it alone. The columns are on one scale here, so the variance that a ballot explains can be its score.
 */
export function weighByVariance(ballots: Int32Array[], count: number, space: Matrix): number[] {
  return sharesOf(
    ballots.map((labels) => {
      const squares = rowDots(clusterMeans(space, labels, count));
      return VARIANCE_POWER * Math.log(1e-9 + labels.reduce((total, label) => total + squares[label], 0));
    }),
  );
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
