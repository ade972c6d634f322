import { clamp } from "../../linalg/elementwise.ts";
import type { Size } from "../declaration.ts";
import { MAX_ATOMS, type EngineOptions } from "../options.ts";
import type { Habits } from "./habits.ts";
import { WIDE } from "./judge.ts";

export type Candidate = Partial<EngineOptions>;

export interface Outline {
  /** Of the warm-up. */
  samples: number;
  features: number;
  clusters: number | "auto";
}

// Links from a sample to the atoms.
const EITHER_SIGN: Candidate = { lambda1: 2e-3, lambda2: 2, positive: false, power: 4 };
const FEW: Candidate = { ...EITHER_SIGN, positive: true };
const NEAREST: Candidate = { ...FEW, lambda1: 1e-4, power: 8 };
const MANY: Candidate = { ...NEAREST, power: 3 };
const NARROW: Candidate = { ...NEAREST, lambda2: 16, power: 16 };

const PLAIN: Candidate = { scaling: "none", lift: 0, center: false, whiten: 0, dimension: 0, start: "codes" };

/** Sizes with c unknown leave room for this many clusters. Collections of pictures tend to have more. */
const ROOM = { table: 10, pictures: 20 };

function atomsFor(samples: number, clusters: number): number {
  const wanted = Math.max(clamp(20 * clusters, 160, 600), 3 * clusters);
  return clamp(Math.min(wanted, Math.ceil(0.4 * samples)), 1, MAX_ATOMS);
}

/** Splitting and merging compares all pairs of pieces, which is cheap only for few clusters. */
const MERGEABLE = 12;

/** The refinement for clusters with no sharp dimension, where there are enough samples and features for one. */
export function softRefinement(samples: number, features: number, clusters: number): Candidate | undefined {
  const dimension = Math.min(20, Math.floor(features / 3), Math.floor(samples / clusters / 4));
  return dimension >= 3 ? { dimension, softness: 1, merge: clusters <= MERGEABLE } : undefined;
}

/** Settings to try on a table, the most useful first. The first suits subspaces through the origin. */
export function tableCandidates(
  { samples, features, clusters }: Outline,
  { spikes, lopsided }: Habits,
): Candidate[] {
  const c = clusters === "auto" ? ROOM.table : clusters;
  const atoms = atomsFor(samples, c);
  const leading = Math.min(features, clusters === "auto" ? 80 : clamp(4 * c, 50, 200));
  const base: Candidate = { ...PLAIN, atoms, components: features > 2 * leading ? leading : 0 };
  const whitened = (whiten: number): Candidate => ({ ...base, components: leading, whiten });
  const lifted = (scaling: EngineOptions["scaling"]): Candidate => ({ ...base, scaling, lift: 1 });
  // A high lift keeps distances as they are, but leaves the graph too blurred to count clusters by.
  const kmeans = (scaling: EngineOptions["scaling"]): Candidate => ({
    ...lifted(scaling),
    ...(clusters === "auto"
      ? NARROW
      : { ...MANY, lambda1: 1e-5, lift: 4, atoms: Math.min(atoms, Math.max(60, 3 * c)) }),
    start: "kmeans",
  });
  const scaledKmeans = (scaling: EngineOptions["scaling"]) => (spikes ? [] : [kmeans(scaling)]);
  // In a few dimensions subspaces cross everywhere, and only the refinement can follow them.
  const crowded = Array.from({ length: features <= 6 ? features - 1 : 0 }, (_, below) => ({
    ...base,
    ...EITHER_SIGN,
    dimension: below + 1,
    merge: true,
  }));
  const soft = features > WIDE && softRefinement(samples, leading, c);
  const all: Candidate[] = [
    { ...base, ...EITHER_SIGN, power: 2 },
    { ...whitened(0.75), ...EITHER_SIGN },
    kmeans("none"),
    ...(soft && soft.merge ? [{ ...whitened(0.25), ...FEW, center: true, ...soft }] : []),
    { ...whitened(0.5), ...NEAREST, scaling: "standard" },
    { ...whitened(0), ...MANY, scaling: "standard" },
    ...scaledKmeans("minmax"),
    { ...lifted("none"), ...FEW },
    { ...lifted("minmax"), ...MANY },
    ...scaledKmeans("standard"),
    { ...whitened(0.5), ...FEW },
    { ...lifted("none"), ...NEAREST },
    {
      ...base,
      ...FEW,
      scaling: "minmax",
      atoms: Math.min(atoms, 10 * c),
      lambda1: 1e-3,
      lambda2: 8,
      power: 1,
    },
    ...(clusters === "auto"
      ? [kmeans("none"), ...scaledKmeans("standard")].map((one) => ({ ...one, ...FEW }))
      : []),
    ...crowded,
  ];
  return lopsided ? all.filter(({ scaling, start }) => scaling !== "none" || start === "kmeans") : all;
}

/** Smaller pictures have too few pixels for gradients, and count as a table. */
export const SMALLEST_PICTURE = 6;
/** Larger pictures are averaged down to about this side. */
const LARGEST_SIDE = 56;

/** Settings to try on pictures, the most useful first. The first two, gradients and contrast, also judge the rest. */
export function pictureCandidates({ samples, clusters }: Outline, { height, width }: Size): Candidate[] {
  const c = clusters === "auto" ? ROOM.pictures : clusters;
  const shrink = Math.min(1, LARGEST_SIDE / Math.sqrt(height * width));
  const side = shrink * Math.sqrt(height * width);
  const shrunk = (length: number) => Math.max(SMALLEST_PICTURE, Math.round(shrink * length));
  const pixels: Candidate = {
    ...PLAIN,
    ...FEW,
    scaling: "range",
    ...(shrink < 1 && { resize: `${shrunk(height)}x${shrunk(width)}` }),
    deskew: false,
    contrast: 0,
    cells: 0,
    atoms: atomsFor(samples, Math.max(c, 10)),
    components: Math.min(clusters === "auto" ? 120 : clamp(4 * c, 80, 150), Math.max(2 * c, samples >> 2)),
    center: true,
  };
  const cells = side < 12 ? 4 : side < 20 ? 5 : side < 36 ? 6 : 8;
  const gradients: Candidate = { ...pixels, cells, bins: cells > 6 ? 8 : 12, whiten: 0.25 };
  return [
    gradients,
    { ...pixels, contrast: Math.max(1, Math.round(side / 11) / 2), whiten: 0.75 },
    { ...gradients, whiten: 0.75, power: 2 },
    { ...gradients, ...NEAREST, whiten: 0.5 },
    { ...gradients, deskew: true },
    pixels,
    { ...pixels, ...NEAREST, whiten: 0.5 },
  ];
}
