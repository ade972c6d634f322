import { largestInRows } from "../../linalg/elementwise.ts";
import { pickRows, type Matrix } from "../../linalg/matrix.ts";
import type { Random } from "../../linalg/random.ts";
import type { Work } from "../../linalg/work.ts";
import { mostClusters } from "./cluster-count.ts";
import type { Coder } from "../coding/coder.ts";
import { share, type Helper } from "../parallel/jobs.ts";
import { endsInGaussians, findGaussians } from "./gaussian-starts.ts";
import { likeliest } from "./gaussians.ts";
import { kmeans } from "./kmeans.ts";
import type { Rule } from "./classifier.ts";
import type { EngineOptions } from "../options.ts";
import type { Start } from "./refinement-start.ts";
import { analyseSamples } from "./graph-analysis.ts";
import { allEnergies, kSubspaces, type Shape } from "./k-subspaces.ts";

export interface FoundClusters {
  rule: Rule;
  clusters: number;
  /** The cluster of each fitted sample. */
  labels: Int32Array;
  spectrum: Float64Array;
}

/** The refinement's starts compete on at most this many samples; the winner then meets the rest. */
const TRIAL_SAMPLES = 6000;
const ROUNDS = 15;
const FOLLOWING_ROUNDS = 3;

export interface SearchContext {
  helper?: Helper;
  /** The samples' labels so far: a cheaper start for the refinement than splitting and merging, in its place. */
  previous?: Int32Array;
  /** The samples' labels by a vote: one more start for the refinement. */
  voted?: Int32Array;
  /** The number of clusters so far, which an estimate favours. */
  current?: number;
}

/** Finds clusters among prepared samples. */
export function* findClusters(
  features: Matrix,
  coder: Coder,
  options: EngineOptions,
  random: Random,
  { helper, previous, voted, current = previous && new Set(previous).size }: SearchContext = {},
): Work<FoundClusters> {
  const dimension = Math.min(options.dimension, features.cols - 1);
  const tooMany = dimension > 0 && features.rows > TRIAL_SAMPLES;
  const drawn = tooMany ? random.choose(features.rows, TRIAL_SAMPLES) : undefined;
  const trial = drawn ? pickRows(features, drawn) : features;
  const atoms = coder.atoms.rows;
  const factors = dimension && options.merge && !previous ? [3, 2, 1] : [1];
  const most = options.clusters === "auto" ? mostClusters(atoms) : options.clusters;
  const graph = yield* analyseSamples(trial, coder, options, most * factors[0], random, helper);
  const { spectrum } = graph;
  if (endsInGaussians(options.start)) {
    const gaussians = yield* findGaussians(features, options, random);
    const labels = likeliest(gaussians, features);
    return { rule: { kind: "gaussians", gaussians }, clusters: gaussians.peaks.length, labels, spectrum };
  }
  const clusters = Math.min(options.clusters === "auto" ? graph.estimate(current) : most, trial.rows);

  if (!dimension) {
    if (options.start !== "kmeans") return { ...(yield* graph.divide(clusters)), clusters, spectrum };
    const { centres, labels } = yield* kmeans(trial, clusters, random);
    return { rule: { kind: "centres", centres }, clusters, labels, spectrum };
  }

  const shape = { dimension, softness: options.softness };
  // Soft subspaces are the more accurate, but hard ones of half the size leave a bad start sooner.
  const coarse = shape.softness ? { dimension: Math.ceil(dimension / 2), softness: 0 } : shape;
  const starts: Start[] = voted ? [{ pieces: clusters, labels: drawn?.map((at) => voted[at]) ?? voted }] : [];
  if (previous && !tooMany && namesEvery(previous, clusters))
    starts.push({ pieces: clusters, labels: previous.slice() });
  for (const pieces of factors.map((factor) => factor * clusters)) {
    if (pieces > clusters && pieces > Math.min(trial.rows / 3, atoms)) continue;
    const points = options.start === "kmeans" ? trial : yield* graph.points(pieces);
    starts.push({ pieces, points, seed: random.below(2 ** 32) });
  }
  const refined = yield* share(
    helper,
    "refineStart",
    starts.map((start) => [trial, start, clusters, coarse]),
  );
  const winner = refined.reduce((a, b) => (b.explained > a.explained ? b : a));
  const labels = tooMany ? largestInRows(yield* allEnergies(winner, features)) : winner.labels;
  return {
    ...(yield* polish(features, labels, clusters, shape, previous ? FOLLOWING_ROUNDS : ROUNDS)),
    spectrum,
  };
}

/** Lets refined clusters follow a steady stream, with no new start. Undefined where they need a full fit. */
export function* followClusters(
  features: Matrix,
  options: EngineOptions,
  previous: Int32Array,
): Work<Omit<FoundClusters, "spectrum"> | undefined> {
  const { clusters, softness } = options;
  const dimension = Math.min(options.dimension, features.cols - 1);
  if (!dimension || clusters === "auto" || !namesEvery(previous, clusters)) return undefined;
  return yield* polish(features, previous, clusters, { dimension, softness }, FOLLOWING_ROUNDS);
}

/** Refines a partition into subspaces. */
export function* polish(
  features: Matrix,
  start: Int32Array,
  clusters: number,
  shape: Shape,
  rounds = ROUNDS,
): Work<Omit<FoundClusters, "spectrum">> {
  const { bases, dimension, labels } = yield* kSubspaces(features, start, clusters, shape, rounds);
  return { rule: { kind: "subspaces", subspaces: { bases, dimension } }, clusters, labels };
}

function namesEvery(labels: Int32Array, clusters: number): boolean {
  return new Set(labels).size === clusters && labels.every((label) => label >= 0 && label < clusters);
}
