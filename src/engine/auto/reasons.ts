import type { EngineOptions } from "../options.ts";

type Reasons = { [Name in keyof EngineOptions]?: (value: EngineOptions[Name], all: EngineOptions) => string };

const SCALINGS = {
  none: "The values are used as they are, so features with a wider spread count for more.",
  range: "Pixels share one scale, which is mapped to 0–1.",
  minmax: "Each feature is mapped to 0–1, so that its unit does not decide its weight.",
  standard: "Each feature gets mean 0 and spread 1, so that its unit does not decide its weight.",
};

// prettier-ignore
const REASONS: Reasons = {
  scaling: (kind) => SCALINGS[kind],
  resize: () => "Pictures this large cost time, and their fine detail rarely tells clusters apart.",
  deskew: (on) => on ? "The clusters were tighter with each picture's slant removed." : "The pictures keep their slant.",
  contrast: (on) => on ? "The clusters were tighter with the lighting evened out." : "The lighting is left as it is.",
  cells: (on) => on ? "Gradients describe shapes and forgive small shifts; the grid follows the pictures' size." : "The pictures are compared pixel by pixel.",
  bins: () => "A finer grid gets fewer directions, which keeps the description short.",
  lift: (on) => on ? "The clusters differ in position, which unit length alone would lose." : "The clusters differ in direction, so a sample's length is ignored.",
  components: (on) => on ? "Enough directions for this many clusters; any others are mostly noise." : "There are few enough features to keep them all.",
  center: (on, { lift }) => on ? "What all samples share says nothing about their clusters." : lift ? "The lift has centred the samples already." : "The origin stays where it is, as subspaces pass through it.",
  whiten: (on) => on ? "The strongest directions are turned down, so that weaker ones can tell clusters apart." : "The directions keep their own strengths.",
  atoms: (_, { start }) => start === "kmeans" ? "The atoms only serve to count clusters and find outliers here." : "Enough atoms to cover every cluster, with several samples to an atom.",
  lambda1: (value) => value >= 1e-3 ? "Sparse codes link a sample to a few atoms only." : "Fuller codes give every sample enough links.",
  lambda2: (value) => value > 2 ? "A strong ridge spreads each code over all the atoms near its sample." : value < 1 ? "A light ridge lets the codes show weak directions too." : "A moderate ridge keeps a cluster connected without blurring it into others.",
  graph: (kind) => kind === "codes" ? "Samples with similar codes share a cluster, which follows thin and curved clusters." : "Samples that use the same atoms share a cluster, which is the cheapest graph to keep.",
  neighbours: () => "Few enough that a sample's links stay inside its cluster.",
  positive: (on) => on ? "A sample and its opposite are different, so signs count." : "A sample and its opposite lie in the same subspace, so the sign is ignored.",
  power: (value) => value >= 4 ? "A sample's strongest links decide its cluster." : "Many atoms have a say in a sample's cluster, which evens out noise.",
  dimension: (on) => on ? "Each cluster lies near a subspace of about this dimension." : "Nothing showed that fitting a subspace to each cluster would help.",
  softness: () => "The clusters have no sharp dimension, so their weak directions count less.",
  merge: (on) => on ? "With few clusters, more starts are cheap, and they escape a bad first cut." : "With many clusters, more starts would cost too much time.",
};

/** Says in plain words why an option has its value. `verdict` says how the settings as a whole were found. */
export function reasonFor(option: keyof EngineOptions, options: EngineOptions, verdict: string): string {
  const explain = REASONS[option] as ((value: unknown, all: EngineOptions) => string) | undefined;
  return explain?.(options[option], options) ?? verdict;
}

export function noClustersNote(clusters: EngineOptions["clusters"]): string {
  const found =
    "The data shows no clusters: no way of parting it does better than it would on one Gaussian or on uniform noise.";
  return clusters === "auto" ? found : `${found} The ${clusters} groups are an arbitrary division.`;
}
