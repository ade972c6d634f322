import { defaultsOf, type Declarations, type Values } from "./declaration.ts";

export const MAX_CLUSTERS = 500;
export const MAX_ATOMS = 2000;

/** The three ways to keep the dictionary. */
export const VARIANTS = ["oensc-b", "oensc", "oensc-s"] as const;
export type Variant = (typeof VARIANTS)[number];

// prettier-ignore
export const ENGINE_OPTIONS = {
  clusters: { group: "Model", kind: "number", label: "Clusters", default: "auto", auto: true, integer: true, min: 1, max: MAX_CLUSTERS, scale: "log", slider: [2, 100],
    help: "How many clusters to find; auto estimates it and follows it along the stream." },
  lambda1: { group: "Model", kind: "number", label: "λ1", default: 2e-3, min: 0, max: 1000, scale: "log", slider: [1e-5, 1],
    help: "The price of each non-zero coefficient: higher gives sparser codes." },
  lambda2: { group: "Model", kind: "number", label: "λ2", default: 2, min: 0, max: 10000, scale: "log", slider: [2 ** -7, 2 ** 7],
    help: "The ridge penalty: higher spreads a code over similar atoms." },
  delta: { group: "Model", kind: "number", label: "δ", default: "auto", auto: true, min: 0, max: 1e9, slider: [0, 2],
    help: "A sample at least this far from every atom is distant." },
  atoms: { group: "Model", kind: "number", label: "m", default: 100, integer: true, min: 1, max: MAX_ATOMS, scale: "log", slider: [5, 600],
    help: "The number of support points (atoms) in the dictionary." },
  seed: { group: "Model", kind: "number", label: "Seed", default: 0, integer: true, min: 0, max: 2 ** 32 - 1,
    help: "Fixes every random choice, so that a run can be repeated." },

  period: { group: "Stream", kind: "number", label: "mm", default: 100, integer: true, min: 1, max: 10000, scale: "log",
    help: "How many distant samples gather before the dictionary may be updated." },
  deltaQuantile: { group: "Stream", kind: "number", label: "δ quantile", default: 0.9, min: 0.5, max: 0.999,
    help: "An automatic δ leaves this share of the samples inside." },
  sigma: { group: "Stream", kind: "choice", label: "σ", default: "fast", choices: ["fast", "guaranteed"],
    help: "ADMM's penalty: fast is 3(1 + λ2); guaranteed is 2r, which provably converges but is slow and barely sparse." },
  ccp: { group: "Stream", kind: "choice", label: "CCP", default: "fast", choices: ["fast", "plain"],
    help: "plain takes 20 steps as the paper prints them; fast reaches as low an energy in 11, with momentum." },
  warmup: { group: "Stream", kind: "number", label: "Warm-up", default: 2000, integer: true, min: 2, max: 20000, scale: "log",
    help: "How many samples the first features and dictionary are fitted on." },
  reservoir: { group: "Stream", kind: "number", label: "Reservoir", default: 10000, integer: true, min: 10, max: 100000, scale: "log",
    help: "How many past samples are kept, drawn evenly, for dictionary updates and the final fit." },
  forget: { group: "Stream", kind: "number", label: "Forget after", default: 0, integer: true, min: 0, max: 1e9, scale: "log", slider: [100, 100000],
    help: "The mean age, in samples, of what the reservoir keeps; 0 never forgets." },
  recent: { group: "Stream", kind: "number", label: "Recent samples", default: 1000, integer: true, min: 10, max: 20000, scale: "log",
    help: "Labels on arrival come from a fit on this many of the latest samples." },
  inTurn: { group: "Stream", kind: "flag", label: "Clusters in turn", default: false,
    help: "Where clusters come one after another, labels on arrival remember the earlier ones and use only as many as have come. auto and best switch it on unless the order is shuffled." },
  falseAlarms: { group: "Stream", kind: "number", label: "False alarms", default: 0.01, min: 1e-6, max: 0.25, scale: "log", slider: [1e-4, 0.1],
    help: "The share of ordinary samples that are flagged as outliers; 0.01 is one in a hundred. It changes no cluster." },

  removeOffset: { group: "Features", kind: "flag", label: "Remove offsets", default: false,
    help: "Subtracts a round number from each feature whose values are over 1,000 times their range, before any digit is lost." },
  counts: { group: "Features", kind: "choice", label: "Counts", default: "none", choices: ["none", "log", "tfidf"],
    help: "For counts of words or genes: log brings samples to equal totals and takes logarithms; tfidf also weighs rare features more." },
  reduce: { group: "Features", kind: "number", label: "Reduce to", default: 0, integer: true, min: 0, max: 1000,
    help: "Reduces sparse samples to this many leading directions without making them dense; 0 keeps every feature." },
  repairImpulses: { group: "Features", kind: "flag", label: "Repair impulses", default: false,
    help: "Gives black or white pixels that do not fit their surroundings (salt and pepper) the mean of their neighbours." },
  unskew: { group: "Features", kind: "flag", label: "Unskew amounts", default: false,
    help: "Takes the logarithm of each column of amounts with a long upper tail, such as prices." },
  mixed: { group: "Features", kind: "flag", label: "Mixed columns", default: false,
    help: "Gives each column of numbers spread 1, and weighs a whole text or yes/no column as one of those." },
  discount: { group: "Features", kind: "flag", label: "Discount columns", default: false,
    help: "Leaves out columns that share no structure with the others; with mixed columns, those that share little count for less." },
  scaling: { group: "Features", kind: "choice", label: "Scaling", default: "none", choices: ["none", "range", "minmax", "standard"],
    help: "range maps all values to 0–1 together, minmax each feature by itself, standard gives each mean 0 and spread 1." },
  resize: { group: "Features", kind: "size", label: "Resize", default: "none",
    help: "Averages pictures down to this height and width." },
  deskew: { group: "Features", kind: "flag", label: "Deskew", default: false,
    help: "Shears each picture so that its bright strokes stand upright, as suits handwriting." },
  contrast: { group: "Features", kind: "number", label: "Local contrast", default: 0, min: 0, max: 20,
    help: "Evens out the lighting of pictures over about this many pixels; 0 leaves it." },
  cells: { group: "Features", kind: "number", label: "Gradient cells", default: 0, integer: true, min: 0, max: 24,
    help: "Describes pictures by gradient histograms on this many cells a side; 0 keeps the pixels." },
  bins: { group: "Features", kind: "number", label: "Gradient bins", default: 12, integer: true, min: 2, max: 24,
    help: "Directions in each gradient histogram." },
  lift: { group: "Features", kind: "number", label: "Lift", default: 0, min: 0, max: 20,
    help: "Centres the samples and adds a coordinate of this many times their spread, so that unit length keeps their positions; 0 keeps only their directions." },
  filters: { group: "Features", kind: "number", label: "Patch filters", default: 0, integer: true, min: 0, max: 256,
    help: "Describes each cell by this many small filters learned from the warm-up in place of gradients, as suits photographs." },
  components: { group: "Features", kind: "number", label: "Components", default: 0, integer: true, min: 0, max: 1000,
    help: "Principal components to keep; 0 keeps every feature." },
  center: { group: "Features", kind: "flag", label: "Centre", default: false,
    help: "Subtracts the mean before the principal components are taken." },
  whiten: { group: "Features", kind: "number", label: "Whitening", default: 0, min: 0, max: 1,
    help: "0 leaves the components as they are; 1 gives them all the same spread." },

  graph: { group: "Labels", kind: "choice", label: "Graph", default: "atoms", choices: ["atoms", "codes"],
    help: "atoms links each sample to the atoms it uses; codes links it to the samples with the most similar codes, and needs a small λ1." },
  neighbours: { group: "Labels", kind: "number", label: "Neighbours", default: 8, integer: true, min: 1, max: 200, scale: "log",
    help: "How many samples each one is linked to in the graph of codes." },
  positive: { group: "Labels", kind: "flag", label: "Positive weights only", default: false,
    help: "Links a sample to atoms by max(y, 0) in place of |y|; in the graph of codes, opposite codes no longer count as alike." },
  power: { group: "Labels", kind: "number", label: "Weight power", default: 4, min: 0.25, max: 64, scale: "log",
    help: "Link weights are raised to this power, which favours a sample's strongest links." },
  extraEigenvectors: { group: "Labels", kind: "number", label: "Extra eigenvectors", default: 0, integer: true, min: 0, max: 100, slider: [0, 20],
    help: "Spectral clustering takes this many more than one a cluster, which helps where one long cluster uses up several." },
  dimension: { group: "Labels", kind: "number", label: "Refined dimension", default: 0, integer: true, min: 0, max: 100,
    help: "Refines the clusters by fitting each a subspace of this dimension; 0 skips the refinement." },
  softness: { group: "Labels", kind: "number", label: "Softness", default: 0, min: 0, max: 10, slider: [0, 2],
    help: "Lets a refined subspace's weak directions count less; 0 counts all alike." },
  merge: { group: "Labels", kind: "flag", label: "Split and merge", default: false,
    help: "Lets the refinement also start from too many clusters and merge them down." },
  start: { group: "Labels", kind: "choice", label: "Clusters from", default: "codes", choices: ["codes", "kmeans", "vote", "motion", "gaussians"],
    help: "kmeans puts k-means on the features in place of the codes, to show what the codes add; vote keeps the codes only where they agree with the vote of the auto recipe. motion looks for rigid bodies among tracks, and gaussians fits a mixture, as suits spectra." },
} as const satisfies Declarations;

export type EngineOptions = Values<typeof ENGINE_OPTIONS>;

/** What finds the clusters, for the values of `start` under which the codes do not. */
export const DECIDERS: Partial<Record<EngineOptions["start"], string>> = {
  kmeans: "k-means",
  motion: "a search for rigid motions",
  gaussians: "a Gaussian mixture",
};

export const ENGINE_DEFAULTS = defaultsOf(ENGINE_OPTIONS);

/** The options that act on a running stream. */
export const LIVE_OPTIONS = ["lambda1", "lambda2", "delta", "atoms"] as const;
export type LiveOptions = Partial<Pick<EngineOptions, (typeof LIVE_OPTIONS)[number]>>;
/** Those, and the count, which follows a labelled stream's classes. */
export type Change = LiveOptions & Partial<Pick<EngineOptions, "clusters">>;
