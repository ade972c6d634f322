import type { MethodId, Overrides } from "./settings.ts";

export type ByMethod = Partial<Record<MethodId, Overrides>>;
type ByRecipe = Partial<Record<string, ByMethod>>;

const MNIST: ByRecipe = {
  paper: {
    ssc: { sscAlpha: 5, affinityPower: 2, positive: false },
    lrr: { lrrLambda: 0.1, affinity: "codes", affinityNeighbours: 6, positive: true },
    lsr: { lsrLambda2: 8, affinity: "codes", affinityNeighbours: 4, positive: true },
    "l0-ssc": { l0SscLambda1: 0.004, affinityPower: 4, positive: false },
    ensc: { enscLambda1: 0.2, affinity: "codes", affinityNeighbours: 12, positive: true },
    "l0-ensc": { l0EnscLambda1: 0.001, affinity: "codes", affinityNeighbours: 6, positive: true },
    orsc: { basisRank: 50, affinity: "codes", affinityNeighbours: 6, positive: true },
    olrsc: { basisRank: 50, olrscLambda1: 0.2, affinity: "codes", affinityNeighbours: 4, positive: true },
    osrc: { osrcLambda: 2e-5, osrcUsage: 1, affinity: "scaled", affinityPower: 8, positive: false },
    tssrc: { tssrcBeta: 0.005, tssrcLambda: 2, affinityPower: 2, positive: false },
  },
  best: {
    ssc: { sscAlpha: 5, affinity: "codes", affinityNeighbours: 12, positive: true },
    lrr: { lrrLambda: 0.1, affinity: "scaled", affinityPower: 8, positive: true },
    lsr: { lsrLambda2: 32, affinityPower: 8, positive: true },
    "l0-ssc": { l0SscLambda1: 0.004, positive: true },
    ensc: { enscLambda1: 0.2, enscLambda2: 4, positive: true },
    "l0-ensc": { l0EnscLambda2: 4, positive: true },
    orsc: { basisRank: 20, affinityPower: 8, positive: true },
    olrsc: { basisRank: 20, olrscLambda1: 0.2, affinity: "codes", affinityNeighbours: 6, positive: true },
    osrc: { osrcLambda: 2e-5, affinity: "scaled", positive: false },
    tssrc: { tssrcBeta: 0.005, affinity: "scaled", affinityPower: 8, positive: false },
  },
};

/**
 * The compared methods' settings that differ from their defaults, by `Dataset.id` and recipe. Every one was tuned on
 * its data set with the true labels, as ours were, by scripts/tune-baselines.ts. `positive` is given even when it is
 * off, as it would otherwise come from our own preset.
 */
export const TUNED: Readonly<Record<string, ByRecipe | undefined>> = {
  mnist: MNIST,
  "mnist-10k": MNIST,
  usps: {
    paper: {
      ssc: { sscAlpha: 5, affinity: "codes", affinityNeighbours: 100, positive: true },
      lrr: { lrrLambda: 0.1, affinityPower: 8, positive: true },
      lsr: { lsrLambda2: 8, affinity: "codes", affinityNeighbours: 4, positive: true },
      "l0-ssc": { l0SscLambda1: 0.004, affinity: "raw", positive: false },
      ensc: { enscLambda1: 0.2, enscLambda2: 0.02, positive: false },
      "l0-ensc": { l0EnscLambda2: 4, affinityPower: 8, positive: false },
      orsc: { basisRank: 20, affinityPower: 8, positive: false },
      olrsc: { basisRank: 50, olrscLambda1: 0.2, affinityPower: 8, positive: false },
      osrc: { affinityPower: 2, positive: false },
      tssrc: { tssrcBeta: 0.005, affinityPower: 2, positive: false },
    },
    best: {
      ssc: { sscAlpha: 5, affinityPower: 2, positive: true },
      lrr: { lrrLambda: 0.1, affinityPower: 8, positive: true },
      lsr: { lsrLambda2: 32, affinity: "codes", affinityNeighbours: 6, positive: true },
      "l0-ssc": { l0SscLambda1: 0.004, positive: true },
      ensc: { enscLambda1: 0.2, enscLambda2: 4, affinity: "codes", affinityNeighbours: 6, positive: true },
      "l0-ensc": { l0EnscLambda2: 4, affinity: "raw", affinityPower: 2, positive: false },
      orsc: { affinityPower: 8, positive: true },
      olrsc: { affinity: "codes", affinityNeighbours: 6, positive: true },
      osrc: { osrcLambda: 2e-5, affinity: "scaled", positive: false },
      tssrc: { tssrcBeta: 0.005, affinityPower: 2, positive: false },
    },
  },
  "yale-b": {
    paper: {
      ssc: { sscAlpha: 20, positive: false },
      lrr: { lrrLambda: 2, affinity: "codes", affinityNeighbours: 6, positive: true },
      lsr: { lsrLambda2: 0.1, affinity: "codes", affinityNeighbours: 6, positive: true },
      "l0-ssc": {
        l0SscLambda1: 0.0001,
        affinity: "codes",
        affinityNeighbours: 12,
        affinityPower: 4,
        positive: true,
      },
      ensc: {
        enscLambda1: 0.005,
        enscLambda2: 0.02,
        affinity: "codes",
        affinityNeighbours: 12,
        positive: true,
      },
      "l0-ensc": {
        l0EnscLambda1: 0.0001,
        l0EnscLambda2: 0.02,
        affinity: "codes",
        affinityNeighbours: 6,
        positive: true,
      },
      orsc: { basisRank: 256, orscLambda: 0.02, affinity: "codes", affinityNeighbours: 6, positive: true },
      olrsc: { basisRank: 256, olrscLambda1: 10, affinity: "codes", affinityNeighbours: 4, positive: true },
      osrc: { osrcLambda: 10000, windowComponents: 76, affinity: "scaled", positive: false },
      tssrc: { representatives: 1000, tssrcLambda: 2, affinity: "scaled", affinityPower: 8, positive: false },
    },
    best: {
      ssc: { affinityPower: 2, positive: true },
      lrr: { affinity: "scaled" },
      osrc: { representatives: 1000, windowComponents: 50, positive: false },
      tssrc: { tssrcLambda: 0.001, affinity: "scaled", positive: true },
    },
  },
  ar: {
    paper: {
      ssc: { sscAlpha: 100, affinityPower: 2, positive: true },
      lrr: { lrrLambda: 2, affinityPower: 2, positive: false },
      lsr: { lsrLambda2: 0.01, affinity: "codes", affinityNeighbours: 12, positive: true },
      "l0-ssc": { l0SscLambda1: 0.0001, affinityPower: 4, positive: true },
      ensc: { enscLambda1: 0.005, enscLambda2: 0.02, affinityPower: 2, positive: true },
      "l0-ensc": { l0EnscLambda1: 0.0001, l0EnscLambda2: 0.02, positive: true },
      orsc: { basisRank: 192, orscLambda: 0.02, affinity: "raw", affinityPower: 1, positive: true },
      olrsc: { basisRank: 191, olrscLambda1: 10, affinityPower: 1, positive: true },
      osrc: { osrcLambda: 10000, affinity: "scaled", affinityPower: 4, positive: true },
      tssrc: { representatives: 1000, tssrcLambda: 2, positive: true },
    },
    best: {
      ssc: { sscAlpha: 20, affinity: "raw", affinityPower: 1, positive: true },
      lrr: { affinity: "scaled", affinityPower: 2, positive: true },
      lsr: { lsrLambda2: 8, positive: true },
      "l0-ssc": { l0SscLambda1: 0.004, affinityPower: 1, positive: true },
      ensc: { enscLambda1: 0.005, enscLambda2: 4, positive: true },
      "l0-ensc": { l0EnscLambda2: 4, affinityPower: 2, positive: true },
      orsc: { basisRank: 150, affinityPower: 2, positive: true },
      olrsc: { basisRank: 150, olrscLambda1: 0.2, positive: true },
      osrc: { representatives: 1000, windowComponents: 50, positive: false },
      tssrc: { representatives: 1000, tssrcBeta: 0.005, affinityPower: 2, positive: false },
    },
  },
  network: {
    paper: {
      ssc: { sscAlpha: 20, affinityPower: 1, positive: true },
      lrr: { lrrLambda: 0.1, affinity: "scaled", affinityPower: 1, positive: true },
      lsr: { lsrLambda2: 8, affinity: "raw", affinityPower: 1, positive: true },
      "l0-ssc": { l0SscLambda1: 0.0001, affinityPower: 1, positive: true },
      ensc: { enscLambda1: 0.005, enscLambda2: 4, affinity: "raw", affinityPower: 1, positive: true },
      "l0-ensc": { l0EnscLambda1: 0.0001, affinity: "raw", affinityPower: 2, positive: false },
      orsc: { orscLambda: 0.02, affinityPower: 2, positive: false },
      olrsc: { basisRank: 20, olrscLambda1: 0.2, affinity: "raw", affinityPower: 2, positive: false },
      osrc: { windowComponents: 4, affinity: "scaled", affinityPower: 4, positive: false },
      tssrc: { tssrcBeta: 0.005, positive: false },
    },
    best: {
      ssc: { sscAlpha: 5, affinityPower: 1, positive: true },
      lrr: { lrrLambda: 0.1, affinityPower: 8, positive: false },
      lsr: { lsrLambda2: 32, affinityPower: 1, positive: true },
      "l0-ssc": {
        l0SscLambda1: 0.0001,
        affinity: "codes",
        affinityNeighbours: 100,
        affinityPower: 4,
        positive: true,
      },
      ensc: { affinity: "raw", affinityPower: 1, positive: true },
      "l0-ensc": { l0EnscLambda1: 0.001, positive: false },
      orsc: { positive: true },
      olrsc: { olrscLabels: "kmeans", affinity: "raw", affinityPower: 1, positive: false },
      osrc: { osrcLambda: 2e-5, osrcUsage: 1, positive: false },
      tssrc: { tssrcLambda: 0.5, positive: false },
    },
  },
  // Not tuned for the affinity; OSRC and TSSRC run with their defaults.
  "cifar-10": {
    paper: {
      ssc: { sscAlpha: 20, affinityPower: 1 },
      lrr: { lrrLambda: 0.1, affinity: "scaled", affinityPower: 1 },
      lsr: { lsrLambda2: 0.5, affinityPower: 2 },
      "l0-ssc": { l0SscLambda1: 0.001, affinityPower: 8 },
      ensc: { enscLambda1: 0.2, enscLambda2: 0.02, affinityPower: 1 },
      "l0-ensc": { l0EnscLambda1: 0.0001 },
      orsc: { orscLambda: 0.02 },
      olrsc: { basisRank: 100, olrscLambda1: 0.2, affinityPower: 1 },
    },
    best: {
      ssc: { sscAlpha: 5, affinityPower: 1 },
      lrr: { affinity: "scaled", affinityPower: 2 },
      lsr: { lsrLambda2: 32 },
      "l0-ssc": { l0SscLambda1: 0.0001 },
      ensc: { enscLambda1: 0.2, enscLambda2: 4, affinityPower: 1 },
      "l0-ensc": { l0EnscLambda1: 0.0001, l0EnscLambda2: 0.02, affinityPower: 1 },
      orsc: { basisRank: 20, affinityPower: 8 },
      olrsc: { basisRank: 20, olrscLambda1: 0.2 },
    },
  },
};
