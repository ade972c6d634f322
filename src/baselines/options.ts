import type { Declarations, Values } from "../engine/declaration.ts";
import type { EngineOptions } from "../engine/options.ts";

export const BASELINE_IDS = [
  "ssc",
  "lrr",
  "lsr",
  "l0-ssc",
  "ensc",
  "l0-ensc",
  "orsc",
  "olrsc",
  "osrc",
  "tssrc",
  "kmeans",
] as const;
export type BaselineId = (typeof BASELINE_IDS)[number];

export const AFFINITIES = ["scaled", "raw", "svd", "codes"] as const;

const group = "Compared methods";
const WEIGHT = { group, kind: "number", min: 1e-8, max: 1e4, scale: "log" } as const;
const PENALTY = { ...WEIGHT, min: 0 } as const;
const COUNT = { group, kind: "number", integer: true, scale: "log" } as const;

// prettier-ignore
export const BASELINE_OPTIONS = {
  fitLimit: { ...COUNT, label: "Fit limit", default: "auto", auto: true, min: 10, max: 5000,
    help: "The most samples that an n × n problem is solved for; auto takes as many as end in about ten seconds." },
  affinity: { group, kind: "choice", label: "Affinity", default: "scaled", choices: AFFINITIES,
    help: "The graph that is clustered: raw is |C| + |Cᵀ|, scaled first brings each code to sum 1, svd is LRR's form, and codes links samples whose codes are alike." },
  affinityNeighbours: { ...COUNT, label: "Affinity neighbours", default: 8, min: 1, max: 200,
    help: "How many samples each is linked to when the affinity is codes." },
  affinityPower: { ...WEIGHT, label: "Affinity power", default: 4, min: 0.25, max: 64,
    help: "The affinity's weights are raised to this power before spectral clustering, which favours the strongest." },

  sscAlpha: { ...WEIGHT, label: "SSC α", default: 10, min: 1, slider: [2, 800],
    help: "The weight of SSC's fit, as a multiple of the least that leaves no code empty." },
  lrrLambda: { ...WEIGHT, label: "LRR λ", default: 0.3, slider: [0.01, 10],
    help: "The price of LRR's errors: higher gives a representation of higher rank." },
  lsrLambda2: { ...PENALTY, label: "LSR λ2", default: 2, slider: [2 ** -7, 2 ** 7],
    help: "LSR's ridge penalty; it follows λ2 where only that is given." },
  l0SscLambda1: { ...PENALTY, label: "ℓ0-SSC λ1", default: 3e-3, slider: [1e-5, 1],
    help: "ℓ0-SSC's price of a non-zero coefficient; it follows λ1 where only that is given." },
  enscLambda1: { ...PENALTY, label: "EnSC λ1", default: 0.05, slider: [1e-3, 1],
    help: "EnSC's ℓ1 penalty; it follows λ1 where only that is given." },
  enscLambda2: { ...PENALTY, label: "EnSC λ2", default: 0.5, slider: [2 ** -7, 2 ** 7],
    help: "EnSC's ridge penalty; it follows λ2 where only that is given." },
  l0EnscLambda1: { ...PENALTY, label: "ℓ0-ENSC λ1", default: 3e-3, slider: [1e-5, 1],
    help: "ℓ0-ENSC's price of a non-zero coefficient; it follows λ1 where only that is given." },
  l0EnscLambda2: { ...PENALTY, label: "ℓ0-ENSC λ2", default: 0.5, slider: [2 ** -7, 2 ** 7],
    help: "ℓ0-ENSC's ridge penalty; it follows λ2 where only that is given." },

  basisRank: { ...COUNT, label: "Basis rank", default: "auto", auto: true, min: 1, max: 500,
    help: "The rank of ORSC's and OLRSC's factors; auto is five a cluster." },
  orscLambda: { ...WEIGHT, label: "ORSC λ", default: 0.5, slider: [0.01, 100],
    help: "ORSC's penalty on both factors: higher gives a lower rank." },
  orscNovelty: { group, kind: "number", label: "ORSC novelty", default: 0.1, min: 0.01, max: 1,
    help: "A sample joins ORSC's dictionary when it is at least this far from its span." },
  olrscLambda1: { ...WEIGHT, label: "OLRSC λ1", default: 1, slider: [0.01, 100],
    help: "The weight of OLRSC's fit against its low-rank penalty." },
  olrscLambda2: { ...WEIGHT, label: "OLRSC λ2", default: "auto", auto: true, slider: [1e-3, 10],
    help: "The price of OLRSC's sparse errors; auto is 1/√p." },
  olrscLabels: { group, kind: "choice", label: "OLRSC labels", default: "spectral", choices: ["spectral", "kmeans"],
    help: "Spectral clustering of UVᵀ, or k-means on the coefficients v." },

  window: { ...COUNT, label: "Window", default: 1000, min: 20, max: 3000,
    help: "How many samples OSRC and TSSRC solve for at once." },
  representatives: { ...COUNT, label: "Representatives", default: 300, min: 1, max: 3000,
    help: "The most samples that OSRC and TSSRC carry from one window into the next." },
  windowComponents: { ...COUNT, label: "Window components", default: "auto", auto: true, min: 1, max: 500,
    help: "The principal components that OSRC and TSSRC reduce a window to; auto is 50, or four a cluster if that is more." },
  osrcLambda: { ...WEIGHT, label: "OSRC λ", default: 5e-4, slider: [1e-5, 1e4],
    help: "The weight of OSRC's fit; faces need thousands." },
  osrcUsage: { group, kind: "number", label: "OSRC usage threshold", default: 0, min: 0, max: 100, slider: [0, 3],
    help: "OSRC carries only the samples that their cluster uses at least this much, which may be none." },
  tssrcLambda: { ...WEIGHT, label: "TSSRC λ", default: 5e-3, slider: [1e-5, 10],
    help: "The weight of TSSRC's fit, which also sets its threshold." },
  tssrcBeta: { ...WEIGHT, label: "TSSRC β", default: 0.5, slider: [1e-5, 10],
    help: "The ridge penalty on TSSRC's dictionary." },

  kmeansBatch: { ...COUNT, label: "k-means batch", default: 256, min: 1, max: 10000,
    help: "How many samples mini-batch k-means assigns before it moves its centres." },
} as const satisfies Declarations;

/** A compared method reads its own options, and the engine's for the features, the clusters and the seed. */
export type BaselineOptions = Values<typeof BASELINE_OPTIONS> & EngineOptions;
