import { baselineSeconds, fittedLimit, RATE } from "../baselines/cost.ts";
import type { BaselineId } from "../baselines/options.ts";
import { startBaseline } from "../baselines/start.ts";
import type { Dataset } from "../data/dataset.ts";
import { grouped } from "../data/wording.ts";
import type { Clusterer } from "../engine/clusterer.ts";
import { parseSize, valuesIn } from "../engine/declaration.ts";
import { Engine, type Setup } from "../engine/oensc.ts";
import { ENGINE_OPTIONS, VARIANTS, type Variant } from "../engine/options.ts";
import type { Matrix } from "../linalg/matrix.ts";
import type { Work } from "../linalg/work.ts";
import type { MethodId, Settings } from "./settings.ts";

export interface Method {
  name: string;
  /** One sentence on what it does. */
  summary: string;
  citation: string;
  /** A batch method gives no labels on arrival. */
  family: "ours" | "batch" | "online";
  /** The settings that are its own, beside the features, clusters and seed that all share. */
  options: readonly (keyof Settings)[];
}

const PAPER = "Qu et al. 2024";
const AFFINITY = ["affinity", "affinityNeighbours", "affinityPower", "extraEigenvectors"] as const;
const GRAPH = [...AFFINITY, "fitLimit"] as const;
const WINDOWS = ["window", "representatives", "windowComponents", ...AFFINITY] as const;
const UPDATING = ["lambda1", "lambda2", "atoms", "delta", "period"] as const;

// prettier-ignore
export const METHODS: Readonly<Record<MethodId, Method>> = {
  "oensc-b": { name: "OENSC-B", family: "ours", options: UPDATING, citation: "This project",
    summary: "Updates its support points when distant samples come in a burst." },
  oensc: { name: "OENSC", family: "ours", options: ["lambda1", "lambda2", "atoms"], citation: `${PAPER}, Algorithm 3`,
    summary: "Codes every sample with the first support points." },
  "oensc-s": { name: "OENSC-S", family: "ours", options: UPDATING, citation: `${PAPER}, Algorithm 4`,
    summary: "Updates its support points after every mm distant samples." },
  ssc: { name: "SSC", family: "batch", options: ["sscAlpha", ...GRAPH], citation: "Elhamifar and Vidal 2013",
    summary: "Writes each sample with a few others, by an ℓ1 penalty." },
  lrr: { name: "LRR", family: "batch", options: ["lrrLambda", ...GRAPH], citation: "Liu et al. 2013",
    summary: "Writes all samples with each other at the lowest rank." },
  lsr: { name: "LSR", family: "batch", options: ["lsrLambda2", ...GRAPH], citation: "Lu et al. 2012",
    summary: "Writes each sample with the others by ridge regression." },
  "l0-ssc": { name: "ℓ0-SSC", family: "batch", options: ["l0SscLambda1", ...GRAPH], citation: "Yang et al. 2016",
    summary: "Writes each sample with a few others, by an ℓ0 penalty alone." },
  ensc: { name: "EnSC", family: "batch", options: ["enscLambda1", "enscLambda2", ...GRAPH], citation: "You et al. 2016",
    summary: "Writes each sample with the others, by ℓ1 and ridge penalties." },
  "l0-ensc": { name: "ℓ0-ENSC", family: "batch", options: ["l0EnscLambda1", "l0EnscLambda2", ...GRAPH], citation: PAPER,
    summary: "The paper's model with the data as its own dictionary." },
  orsc: { name: "ORSC", family: "online", options: ["orscLambda", "orscNovelty", "atoms", "basisRank", ...GRAPH],
    citation: "Lee et al. 2016 (our reading; the source was not available)",
    summary: "Factored LRR over a small dictionary of samples that grows and is pruned." },
  olrsc: { name: "OLRSC", family: "online", options: ["olrscLambda1", "olrscLambda2", "olrscLabels", "basisRank", ...GRAPH],
    citation: "Shen, Li and Xu 2016", summary: "Factored LRR with a basis that is learned along the stream." },
  osrc: { name: "OSRC", family: "online", options: ["osrcLambda", "osrcUsage", ...WINDOWS], citation: "Chen et al. 2024",
    summary: "Sparse self-representation window by window, in a whitening projection." },
  tssrc: { name: "TSSRC", family: "online", options: ["tssrcLambda", "tssrcBeta", ...WINDOWS], citation: "Chen et al. 2023",
    summary: "Sparse self-representation window by window, with a learned dictionary." },
  kmeans: { name: "k-means", family: "online", options: ["kmeansBatch"], citation: "Sculley 2010",
    summary: "Mini-batch k-means, which knows nothing of subspaces." },
};

export function isOurs(method: MethodId): method is Variant {
  return VARIANTS.some((variant) => variant === method);
}

export interface Cost {
  /** For one run on one core; good to a factor of two or three. */
  seconds: number;
  /** The size of the subsample, where a batch method will fit one. */
  subsample?: number;
  /** Set when the method is too costly for the data, or will fit only a part of it. */
  warning?: string;
}

const SLOW_SECONDS = 20;

/** What a run of `settings.method` will take, known before it starts. Pass resolved settings. */
export function methodCost(settings: Settings, shape: Pick<Dataset, "samples" | "features">): Cost {
  const { method, cells, bins, filters, components, atoms } = settings;
  const { samples } = shape;
  const inputs = settings.reduce || shape.features;
  const { name, family } = METHODS[method];
  const size = parseSize(settings.resize);
  const preprocessed = cells ? cells * cells * (filters || bins) : size ? size.height * size.width : inputs;
  const features = Math.min(preprocessed, components || Infinity);
  const preparing =
    (2 * samples * (inputs * (cells ? 150 + 40 * filters : 40) + preprocessed * components)) / RATE;
  const solving = isOurs(method)
    ? ((2 * samples + 30000) * atoms * (features + 15 * Math.min(atoms, 2 * features))) / RATE
    : baselineSeconds(method, settings, samples, features);
  const seconds = preparing + solving;
  const limit = family === "batch" ? fittedLimit(method as BaselineId, settings, features) : Infinity;
  const subsample = samples > limit ? limit : undefined;
  const [part, all] = [limit, samples].map(grouped);
  const warnings = [
    subsample && `${name} is too costly for ${all} samples: it will fit ${part} and extend to the rest.`,
    seconds > SLOW_SECONDS && `${name} will take about ${roughly(seconds)} on this data.`,
  ];
  return { seconds, subsample, warning: warnings.filter(Boolean).join(" ") || undefined };
}

function roughly(seconds: number): string {
  if (seconds < 100) return `${10 * Math.round(seconds / 10)} seconds`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} minutes` : `${Math.round(seconds / 3600)} hours`;
}

/** The chosen method, fitted on the warm-up and ready to take the stream from its first sample. */
export function startMethod(
  warmup: Matrix,
  settings: Settings,
  stream: Omit<Setup, "variant">,
): Work<Clusterer> {
  const { method } = settings;
  if (!isOurs(method)) return startBaseline(method, warmup, settings, stream.image);
  return Engine.start(warmup, valuesIn(ENGINE_OPTIONS, settings), { ...stream, variant: method });
}
