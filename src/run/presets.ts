import type { Overrides } from "./settings.ts";

export interface Presets {
  /** The paper's features and m, with λ1 and λ2 from its grid. */
  paper?: Overrides;
  best?: Overrides;
}

const PAPER_DIGITS: Overrides = { atoms: 100, lambda1: 5e-3, lambda2: 2 };
/** The graph of codes wants them full, so λ1 is the lowest of the paper's grid. */
const CODE_GRAPH: Overrides = { graph: "codes", lambda1: 1e-5 };
const PAPER_HANDWRITING: Overrides = { ...CODE_GRAPH, atoms: 100, neighbours: 10 };
const PAPER_FACES: Overrides = { ...CODE_GRAPH, lambda2: 2 ** -7, recent: 2000 };
const DIGITS: Overrides = {
  atoms: 200,
  components: 100,
  softness: 1,
  recent: 2000,
  center: true,
  whiten: 0.25,
  positive: true,
  merge: true,
};
const CENTRED: Overrides = { center: true, positive: true };
const FACES: Overrides = { ...CENTRED, contrast: 2, components: 150, whiten: 0.75 };
const NETWORK: Overrides = { scaling: "minmax", atoms: 20, lambda1: 1e-3, lambda2: 8, power: 1 };
const SUBSPACES: Overrides = {
  lambda1: 1e-3,
  lambda2: 0.5,
  power: 2,
  recent: 800,
  period: 60,
};

const MNIST: Presets = {
  paper: { ...PAPER_HANDWRITING, lambda2: 2, power: 24, extraEigenvectors: 4 },
  best: { ...DIGITS, deskew: true, cells: 6, bins: 16, dimension: 24, reservoir: 20000 },
};
const USPS: Presets = {
  paper: { ...PAPER_HANDWRITING, lambda2: 0.5, power: 32, extraEigenvectors: 2 },
  best: { ...DIGITS, deskew: true, cells: 5, bins: 16, dimension: 24 },
};

/** By `Dataset.id`. Every one was tuned on its data set with the true labels, as the paper's settings were. */
export const PRESETS: Readonly<Record<string, Presets | undefined>> = {
  subspaces: { paper: SUBSPACES, best: SUBSPACES },
  mnist: MNIST,
  "mnist-10k": MNIST,
  usps: USPS,
  "usps-300": { paper: { ...PAPER_DIGITS, atoms: 50 } },
  "yale-b": {
    paper: { ...PAPER_FACES, atoms: 190, resize: "16x16", neighbours: 6 },
    best: { ...FACES, atoms: 600 },
  },
  ar: {
    paper: { ...PAPER_FACES, atoms: 200, resize: "16x12", positive: true, power: 2 },
    best: { ...FACES, ...CODE_GRAPH, cells: 12, bins: 8, atoms: 700, power: 2 },
  },
  network: {
    paper: NETWORK,
    best: { ...NETWORK, components: 30, whiten: 0.75, atoms: 120, lambda1: 1e-5, positive: true, power: 0.5 },
  },
  "cifar-10": {
    paper: PAPER_DIGITS,
    best: {
      ...CENTRED,
      cells: 3,
      filters: 96,
      components: 60,
      whiten: 0.5,
      atoms: 200,
      lambda1: 2e-4,
      lambda2: 8,
      power: 2,
    },
  },
  "coil-20": {
    best: {
      ...CENTRED,
      ...CODE_GRAPH,
      cells: 6,
      bins: 8,
      components: 60,
      whiten: 0.5,
      atoms: 200,
      lambda2: 0.5,
      neighbours: 4,
      power: 24,
      recent: 2000,
    },
  },
  pendigits: {
    best: {
      ...CENTRED,
      ...CODE_GRAPH,
      scaling: "standard",
      components: 16,
      whiten: 0.25,
      atoms: 100,
      lambda2: 16,
      neighbours: 10,
      power: 12,
      extraEigenvectors: 3,
    },
  },
};

/** The paper's rule where it gives no preset: ten atoms a cluster. */
export function paperRule(clusters: number | "auto"): Overrides {
  return { ...PAPER_DIGITS, atoms: clusters === "auto" ? 100 : Math.min(600, 10 * clusters) };
}
