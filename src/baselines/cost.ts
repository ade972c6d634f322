import { clamp } from "../linalg/elementwise.ts";
import type { BaselineId, BaselineOptions } from "./options.ts";

// The sizes each method works at, and the time they take, from the data's shape alone.

/** Multiplications a second that the kernels sustain inside a solver, on the machine in docs/baselines.md. */
export const RATE = 1.5e10;
/** What an automatic subsample leaves for the solver, so that the whole run ends in about ten seconds. */
const SOLVER_SECONDS = 7;
const MOST_FITTED = 2500;
/** LRR's dictionary keeps at most this many principal directions. */
export const LRR_RANK = 300;

export function plannedClusters({ clusters }: BaselineOptions): number {
  return clusters === "auto" ? 10 : clusters;
}

export function basisRank(options: BaselineOptions, features: number): number {
  const { basisRank: given } = options;
  return Math.min(features, given === "auto" ? Math.min(500, 5 * plannedClusters(options)) : given);
}

export function windowComponents(options: BaselineOptions): number {
  const { windowComponents: given } = options;
  return given === "auto" ? clamp(4 * plannedClusters(options), 50, 500) : given;
}

/** A window holds at least four new samples a cluster. */
export function windowSize(options: BaselineOptions): number {
  return Math.max(options.window, 4 * plannedClusters(options));
}

/** The principal directions in which other samples are held against the fitted ones. */
export function extensionRank(clusters: number): number {
  return clamp(5 * clusters, 100, 300);
}

const ADMM_ITERATIONS: Partial<Record<BaselineId, number>> = {
  ssc: 70,
  ensc: 50,
  "l0-ssc": 80,
  "l0-ensc": 60,
};

/** Multiplications to solve for n samples of p features and cut their graph. */
function solvingCost(method: BaselineId, n: number, p: number): number {
  const rank = Math.min(n, p);
  const shared = n * p * rank + 4 * rank ** 3 + n * n * (rank + 2500);
  const iterations = ADMM_ITERATIONS[method];
  if (iterations) return shared + iterations * n * n * (Math.min(2 * rank, n) + 30);
  const kept = Math.min(rank, LRR_RANK);
  return method === "lrr" ? shared + 80 * (n * kept * (2 * kept + 300) + 6 * kept ** 3) : shared;
}

/** Multiplications for each of n samples, where the affinity is more than the codes themselves. */
function affinityCost({ affinity }: BaselineOptions, n: number, p: number): number {
  return affinity === "codes" ? n * n : affinity === "svd" ? 12 * n * Math.min(p, LRR_RANK) : 0;
}

/** The most samples that the method solves an n × n problem for. It is never below two a cluster. */
export function fittedLimit(method: BaselineId, options: BaselineOptions, features: number): number {
  let limit = options.fitLimit;
  if (limit === "auto") {
    limit = MOST_FITTED;
    while (limit > 500 && solvingCost(method, limit, features) > SOLVER_SECONDS * RATE) limit -= 100;
  }
  return Math.max(limit, 2 * plannedClusters(options));
}

/** Rough seconds for n prepared samples of p features. */
export function baselineSeconds(method: BaselineId, options: BaselineOptions, n: number, p: number): number {
  const clusters = plannedClusters(options);
  if (method === "kmeans") return (n * p * (2 * clusters + 50)) / RATE;
  const reduced = Math.min(p, extensionRank(clusters));
  const extending = (fitted: number) => reduced * (p + 2 * fitted);
  if (method === "osrc" || method === "tssrc") {
    const size = Math.min(n, windowSize(options) + options.representatives);
    const rank = Math.min(p, windowComponents(options));
    const solving = method === "osrc" ? 25 * (4 * rank + 100) : 6 * (size + 6 * rank + 100);
    return (
      (n *
        (size * (solving + 2500) +
          5 * p * Math.min(p, size) +
          extending(size) +
          affinityCost(options, size, p))) /
      RATE
    );
  }
  const fitted = Math.min(n, fittedLimit(method, options, p));
  const ending =
    solvingCost(method, fitted, p) +
    fitted * affinityCost(options, fitted, p) +
    (n - fitted) * extending(fitted);
  if (method !== "orsc" && method !== "olrsc") return ending / RATE;
  const rank = basisRank(options, p);
  const learning = p * (20 * rank + 1500) + (method === "orsc" ? options.atoms * 4 * p : 0);
  return (ending + (n + 10000) * (learning + rank ** 3 / 8 + extending(500))) / RATE;
}
