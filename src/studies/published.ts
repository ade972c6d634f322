import type { MethodId } from "../run/settings.ts";
import { MEASURES, type Column } from "./report.ts";

// The figures printed in the paper, by `Dataset.id`. Scores are percentages. Nothing here was measured by us.

const PUBLISHED_METHODS: readonly MethodId[] = [
  "ssc",
  "lrr",
  "orsc",
  "olrsc",
  "osrc",
  "tssrc",
  "oensc",
  "oensc-s",
];

export const PUBLISHED_SCORES = ["acc", "nmi", "purity"] as const;
export type PublishedMeasure = (typeof PUBLISHED_SCORES)[number] | "seconds";

/** The performance and runtime tables, in the order of `PUBLISHED_METHODS`. NaN is a dash in the paper. */
const COMPARISON: Readonly<Record<string, Record<PublishedMeasure, number[]> | undefined>> = {
  "yale-b": {
    acc: [61.18, 65.37, 68.72, 70.26, 73.55, 69.1, 75.38, 76.97],
    nmi: [67.13, 68.75, 70.85, 71.73, 69.65, 73.9, 75.56, 77.38],
    purity: [62.92, 68.95, 64.93, 66.58, 71.67, 71.96, 72.42, 76.06],
    seconds: [61.59, 33.34, 11.22, 10.05, 2.58, 2.16, 1.23, 2.54],
  },
  ar: {
    acc: [64.75, 63.16, 67.51, 73.15, 72.71, 74.1, 74.23, 75.08],
    nmi: [67.13, 68.75, 70.84, 78.46, 68.25, 69.95, 73.47, 74.42],
    purity: [65.28, 66.58, 69.42, 74.83, 69.27, 67.56, 71.79, 73.63],
    seconds: [125.2, 31.71, 12.83, 12.46, 8.93, 8.59, 7.42, 11.02],
  },
  usps: {
    acc: [59.14, 57.79, 67.51, 67.46, 70.24, 71.73, 72.98, 73.22],
    nmi: [62.96, 63.54, 65.56, 66.7, 69.33, 68.57, 75.6, 75.05],
    purity: [61.27, 61.04, 61.03, 66.73, 64.67, 61.31, 66.91, 68.14],
    seconds: [1841.1, 140.32, 30.67, 17.88, 21.01, 16.82, 7.98, 9.4],
  },
  "cifar-10": {
    acc: [NaN, NaN, 45.36, 44.9, 56.69, 56.51, 57.89, 57.35],
    nmi: [NaN, NaN, 47.16, 52.49, 49.86, 47.69, 55.03, 54.6],
    purity: [NaN, NaN, 41.67, 41.84, 44.82, 46.71, 48.62, 51.19],
    seconds: [NaN, NaN, 24.02, 19.73, 32.55, 26.41, 8.8, 15.97],
  },
  network: {
    acc: [NaN, NaN, 76.74, 80.99, 86.69, 84.95, 87.76, 88.54],
    nmi: [NaN, NaN, 77.43, 83.97, 85.64, 84.26, 88.06, 91.84],
    purity: [NaN, NaN, 79.81, 85.15, 89.32, 88.37, 90.27, 92.69],
    seconds: [NaN, NaN, 28.01, 26.31, 56.31, 47.04, 4.05, 5.65],
  },
  mnist: {
    acc: [NaN, NaN, 48.09, 49.14, 50.4, 52.45, 57.39, 58.81],
    nmi: [NaN, NaN, 41.18, 44.83, 48.16, 47.35, 52.19, 54.27],
    purity: [NaN, NaN, 45.28, 45.12, 54.63, 54.82, 60.91, 59.74],
    seconds: [NaN, NaN, 114.4, 129.93, 193.68, 266.39, 69.05, 90.78],
  },
};

export function hasPublished(id = ""): boolean {
  return COMPARISON[id] !== undefined;
}

export function published(
  id: string | undefined,
  method: MethodId,
  measure: PublishedMeasure,
): number | undefined {
  return COMPARISON[id ?? ""]?.[measure][PUBLISHED_METHODS.indexOf(method)] || undefined;
}

/** Where our copy of a set is not the paper's. */
export const DIFFERENCES: Readonly<Record<string, string | undefined>> = {
  ar: "The paper's AR has 2,600 pictures; this copy has the 1,400 without occlusion.",
  "cifar-10": "The paper does not say what its 256 features of CIFAR-10 are; these are grey pixels.",
};

/** The ablation table for OENSC-S: ACC, NMI and purity with both terms, without ℓ2, and without ℓ0. */
export const PUBLISHED_ABLATION: Readonly<Record<string, number[][] | undefined>> = {
  usps: [
    [72.98, 70.91, 76.32],
    [53.36, 64.73, 54.69],
    [69.28, 66.1, 72.49],
  ],
  network: [
    [88.3, 90.28, 89.05],
    [67.31, 73.39, 68.98],
    [73.81, 75.31, 70.87],
  ],
};

/** The ACC under each heatmap of the paper's own 300 digits of USPS. Its "OENSC" there has the data as dictionary. */
export const PUBLISHED_EXCERPT: Partial<Record<MethodId, number>> = {
  ssc: 67.33,
  lrr: 62.36,
  olrsc: 93.58,
  osrc: 88.33,
  tssrc: 94.67,
  "l0-ensc": 96.7,
};

export function publishedColumn(measure: PublishedMeasure): Column {
  return { label: MEASURES[measure].label, digits: 2, published: true };
}
