import type { MethodId, Overrides } from "./settings.ts";

export type ByMethod = Partial<Record<MethodId, Overrides>>;
type ByRecipe = Partial<Record<string, ByMethod>>;

const MNIST: ByRecipe = {
  paper: {
    ssc: { sscAlpha: 5, affinityPower: 2 },
    lrr: { lrrLambda: 0.1, affinityPower: 8 },
    lsr: { lsrLambda2: 32, affinityPower: 8, positive: true },
    "l0-ssc": { l0SscLambda1: 0.004, affinityPower: 4, positive: true },
    "l0-ensc": { l0EnscLambda2: 4, affinityPower: 8 },
    orsc: { basisRank: 100, affinityPower: 1 },
    olrsc: { olrscLambda1: 10, basisRank: 100, affinityPower: 8, positive: true },
    osrc: { osrcLambda: 2e-5, affinityPower: 8 },
    tssrc: { tssrcBeta: 0.005, affinityPower: 4 },
  },
  best: {
    ssc: { sscAlpha: 5, affinityPower: 2 },
    lrr: { lrrLambda: 0.1, affinityPower: 8 },
    lsr: { lsrLambda2: 32, affinityPower: 8 },
    "l0-ssc": { l0SscLambda1: 0.004 },
    ensc: { enscLambda1: 0.2, enscLambda2: 4 },
    "l0-ensc": { l0EnscLambda2: 4 },
    orsc: { basisRank: 20, affinityPower: 8 },
    olrsc: { olrscLambda1: 0.2, basisRank: 20, affinityPower: 8 },
    tssrc: { tssrcLambda: 0.05, affinityPower: 4 },
  },
};

/**
 * The compared methods' settings that differ from their defaults, by `Dataset.id` and recipe. Every one was tuned on
 * its data set with the true labels, as ours were, by scripts/tune-baselines.ts.
 */
export const TUNED: Readonly<Record<string, ByRecipe | undefined>> = {
  mnist: MNIST,
  "mnist-10k": MNIST,
  usps: {
    paper: {
      ssc: { sscAlpha: 5, affinityPower: 2 },
      lrr: { lrrLambda: 0.1, affinityPower: 8 },
      lsr: { lsrLambda2: 8, affinityPower: 8, positive: true },
      "l0-ssc": { l0SscLambda1: 0.004 },
      ensc: { enscLambda1: 0.2, enscLambda2: 0.02, positive: true },
      "l0-ensc": { l0EnscLambda2: 4, affinityPower: 8 },
      orsc: { basisRank: 20, affinityPower: 8 },
      olrsc: { olrscLambda1: 0.2, affinityPower: 8 },
      osrc: { affinityPower: 8 },
      tssrc: { affinityPower: 8 },
    },
    best: {
      ssc: { sscAlpha: 5, affinityPower: 2 },
      lrr: { lrrLambda: 0.1, affinityPower: 8 },
      lsr: { lsrLambda2: 32, affinityPower: 8 },
      "l0-ssc": { l0SscLambda1: 0.004 },
      ensc: { enscLambda1: 0.2, enscLambda2: 4, affinityPower: 2 },
      "l0-ensc": { l0EnscLambda2: 4, affinityPower: 2 },
      orsc: { affinityPower: 8 },
      olrsc: { affinityPower: 8 },
      osrc: { affinityPower: 2 },
      tssrc: { tssrcLambda: 0.05, tssrcBeta: 0.005, affinityPower: 4 },
    },
  },
  "yale-b": {
    paper: {
      ssc: { sscAlpha: 20 },
      lrr: { lrrLambda: 2, affinityPower: 8, positive: true },
      lsr: { lsrLambda2: 0.01 },
      "l0-ssc": { l0SscLambda1: 0.0001, affinityPower: 4, positive: true },
      ensc: { enscLambda1: 0.005, enscLambda2: 0.02, positive: true },
      "l0-ensc": { l0EnscLambda1: 0.0001, l0EnscLambda2: 0.02 },
      orsc: { orscLambda: 0.02, basisRank: 256, affinityPower: 8, positive: true },
      olrsc: { olrscLambda1: 10, basisRank: 256, affinityPower: 8 },
      osrc: { osrcLambda: 1e4, affinityPower: 2, positive: true },
      tssrc: { tssrcLambda: 0.05, tssrcBeta: 0.005 },
    },
    best: {
      osrc: { osrcLambda: 1e4, affinityPower: 2 },
      tssrc: { tssrcLambda: 0.001, affinityPower: 1 },
    },
  },
  ar: {
    paper: {
      ssc: { sscAlpha: 100, affinityPower: 2 },
      lrr: { lrrLambda: 2, affinityPower: 2 },
      lsr: { lsrLambda2: 0.01 },
      "l0-ssc": { l0SscLambda1: 0.0001, affinityPower: 4 },
      ensc: { enscLambda1: 0.005, enscLambda2: 0.02, affinityPower: 2 },
      "l0-ensc": { l0EnscLambda1: 0.0001, l0EnscLambda2: 0.02 },
      orsc: { orscLambda: 0.02, basisRank: 192, affinityPower: 1 },
      olrsc: { olrscLambda1: 10, basisRank: 192, affinityPower: 1 },
      osrc: { osrcLambda: 1e4, affinityPower: 2 },
      tssrc: { tssrcLambda: 0.05, affinityPower: 1 },
    },
    best: {
      ssc: { sscAlpha: 20, affinityPower: 1 },
      lrr: { affinityPower: 2 },
      lsr: { lsrLambda2: 8 },
      "l0-ssc": { l0SscLambda1: 0.004, affinityPower: 1 },
      ensc: { enscLambda1: 0.005, enscLambda2: 4 },
      "l0-ensc": { l0EnscLambda2: 4, affinityPower: 2 },
      orsc: { basisRank: 150, affinityPower: 2 },
      olrsc: { olrscLambda1: 0.2, basisRank: 150, affinityPower: 1 },
      osrc: { osrcLambda: 1e4 },
      tssrc: { tssrcLambda: 0.001, affinityPower: 1 },
    },
  },
  network: {
    paper: {
      ssc: { sscAlpha: 20, affinityPower: 1, positive: true },
      lrr: { lrrLambda: 0.1, affinityPower: 1, positive: true },
      lsr: { lsrLambda2: 8, affinityPower: 1, positive: true },
      "l0-ssc": { l0SscLambda1: 0.0001, affinityPower: 1, positive: true },
      ensc: { enscLambda1: 0.005 },
      "l0-ensc": { l0EnscLambda1: 0.001, affinityPower: 8 },
      orsc: { orscLambda: 0.02, affinityPower: 2 },
      olrsc: { olrscLambda1: 0.2, basisRank: 20, affinityPower: 1 },
      osrc: { windowComponents: 4, affinityPower: 4 },
      tssrc: { affinityPower: 8 },
    },
    best: {
      ssc: { sscAlpha: 5, affinityPower: 1 },
      lrr: { lrrLambda: 0.1, affinityPower: 1 },
      lsr: { lsrLambda2: 32, affinityPower: 1 },
      "l0-ssc": { l0SscLambda1: 0.0001 },
      ensc: { affinityPower: 1 },
      "l0-ensc": { l0EnscLambda1: 0.001 },
      olrsc: { olrscLabels: "kmeans" },
      osrc: { osrcLambda: 2e-5 },
      tssrc: { tssrcLambda: 1, tssrcBeta: 0.005, affinityPower: 4 },
    },
  },
  "cifar-10": {
    paper: {
      ssc: { sscAlpha: 20, affinityPower: 1 },
      lrr: { lrrLambda: 0.1, affinityPower: 1 },
      lsr: { lsrLambda2: 0.5, affinityPower: 2 },
      "l0-ssc": { l0SscLambda1: 0.001, affinityPower: 8 },
      ensc: { enscLambda1: 0.2, enscLambda2: 0.02, affinityPower: 1 },
      "l0-ensc": { l0EnscLambda1: 0.0001 },
      orsc: { orscLambda: 0.02 },
      olrsc: { olrscLambda1: 0.2, basisRank: 100, affinityPower: 1 },
      osrc: { osrcLambda: 2e-5, windowComponents: 20, affinityPower: 8 },
      tssrc: { tssrcLambda: 0.001, affinityPower: 1 },
    },
    best: {
      ssc: { sscAlpha: 5, affinityPower: 1 },
      lrr: { affinityPower: 2 },
      lsr: { lsrLambda2: 32 },
      "l0-ssc": { l0SscLambda1: 0.0001 },
      ensc: { enscLambda1: 0.2, enscLambda2: 4, affinityPower: 1 },
      "l0-ensc": { l0EnscLambda1: 0.0001, l0EnscLambda2: 0.02, affinityPower: 1 },
      orsc: { basisRank: 20, affinityPower: 8 },
      olrsc: { olrscLambda1: 0.2, basisRank: 20 },
      osrc: { osrcLambda: 2e-5, windowComponents: 20 },
      tssrc: { affinityPower: 4 },
    },
  },
};
