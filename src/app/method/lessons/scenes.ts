import { plane } from "../../../figures/method/sphere.ts";

// What the page's words and the lessons' computations must agree on. It loads no solver.

export const UNION = { clusters: 3, atoms: 60, lambda1: 0.008 };

/** The two planes are mirror images, so they cross above the middle of the picture. */
export const CODING = {
  planes: [plane(42, 16), plane(-42, 16)],
  lambda1: 0.02,
  lambda2: 0.1,
  places: { "On plane A": [-0.68, -0.38], "On plane B": [0.68, -0.38], "Where they cross": [0, 0.36] },
} as const;

export const CLOUDS = ["Spiral", "Ring and core", "Dense and sparse"] as const;
export const SPREADING = { samples: 600, steps: 60 };

export const STREAM = { samples: 1400, arrival: 500, atoms: 24, period: 20, delta: 0.11 };

export const BLOCKS = {
  scenario: "steady",
  subspaces: 4,
  subspaceDimension: 2,
  ambient: 30,
  scatter: 0.35,
  angle: 45,
  samples: 240,
  atoms: 48,
} as const;

export const GRAPHS = {
  scenario: "steady",
  subspaces: 6,
  subspaceDimension: 4,
  ambient: 30,
  scatter: 0.2,
  angle: 45,
  samples: 300,
  lambda1: 1e-5,
  lambda2: 0.1,
  start: { atoms: 14 as number, neighbours: 5 as number },
} as const;

export const PENALTIES = {
  Sharp: { lambda1: 0.015, lambda2: 1 },
  Fragmented: { lambda1: 0.04, lambda2: 2 },
  Blurred: { lambda1: 0, lambda2: 100 },
  Noisy: { lambda1: 0, lambda2: 0 },
};
