import { dotting } from "../../linalg/blocks.ts";
import { clamp, scaleColumns, scaleRows, subtractFromRows, sum } from "../../linalg/elementwise.ts";
import { copy, firstColumns, zeros, type Matrix } from "../../linalg/matrix.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import type { Size } from "../declaration.ts";
import { applyLift, fitLift } from "../features/lift.ts";
import { fitPreprocessor, preprocessAll } from "../features/preprocessing.ts";
import { principalComponents, projectionOf } from "../features/projection.ts";
import { ENGINE_OPTIONS, type EngineOptions } from "../options.ts";

// A view is one way to turn samples into features. Each is a set of the engine's own options, so any can be streamed.

export type Chosen = Partial<EngineOptions>;

/** Lays the user's settings over chosen ones. */
export type Settle = (chosen: Chosen) => EngineOptions;

export type SampleKind = "table" | "pictures";

export interface Outline {
  /** Of the warm-up. */
  samples: number;
  features: number;
  /** The count given, or a typical one. */
  clusters: number;
  /** A table of numbers and categories, on one scale already. */
  mixed?: boolean;
}

/** From this many features on, a sample's direction can say more about its kind than its position does. */
export const WIDE = 30;

export const PLAIN: Chosen = { scaling: "none", lift: 0, components: 0, center: false, whiten: 0 };

/** In either list, the first two views are also the ones in which all ballots are scored. */
export function tableViews({ samples, features, clusters, mixed }: Outline): Chosen[] {
  const leading = clamp(clusters + 10, 50, 200);
  const positions = (scaling: EngineOptions["scaling"]): Chosen => ({
    ...PLAIN,
    scaling,
    lift: 1,
    components: features > leading ? leading : 0,
  });
  const directions = (whiten: number): Chosen => ({
    ...PLAIN,
    components: Math.min(features, clamp(8 * clusters, 100, 200), Math.max(2, samples >> 1)),
    whiten,
  });
  const whitened = (whiten: number): Chosen => ({
    ...positions("standard"),
    components: features + 1,
    whiten,
  });
  // Full whitening would make every stray answer as large as the clusters.
  if (mixed && features < WIDE)
    return [positions("minmax"), { ...directions(0), center: true }, whitened(0.25)];
  return [
    positions("minmax"),
    positions("standard"),
    ...(features < WIDE
      ? [positions("none"), whitened(1)]
      : [
          directions(0.25),
          directions(0.75),
          {
            ...PLAIN,
            center: true,
            components: Math.min(features, Math.max(12, 2 * clusters)),
            whiten: 0.25,
          },
        ]),
  ];
}

/** Smaller pictures have too few pixels for gradients, and count as a table. */
export const SMALLEST_PICTURE = 6;
/** Larger pictures are averaged down to about this side. */
const LARGEST_SIDE = 56;

export function pictureViews({ samples, clusters }: Outline, { height, width }: Size): Chosen[] {
  const shrink = Math.min(1, LARGEST_SIDE / Math.sqrt(height * width));
  const side = shrink * Math.sqrt(height * width);
  const shrunk = (length: number) => Math.max(SMALLEST_PICTURE, Math.round(shrink * length));
  const pixels: Chosen = {
    ...PLAIN,
    scaling: "range",
    ...(shrink < 1 && { resize: `${shrunk(height)}x${shrunk(width)}` }),
    deskew: false,
    contrast: 0,
    cells: 0,
    components: Math.min(clamp(4 * clusters, 80, 150), Math.max(2 * clusters, samples >> 2)),
    center: true,
  };
  const cells = side < 12 ? 4 : side < 20 ? 5 : side < 36 ? 6 : 8;
  const gradients: Chosen = { ...pixels, cells, bins: cells > 6 ? 8 : 12, whiten: 0.25 };
  return [
    gradients,
    { ...pixels, contrast: Math.max(1, Math.round(side / 11) / 2), whiten: 0.75 },
    { ...gradients, whiten: 0.75 },
    { ...gradients, deskew: true },
    pixels,
  ];
}

/** Views with the same key share their principal components. */
export function componentsKey(options: EngineOptions): string {
  return (Object.keys(ENGINE_OPTIONS) as (keyof EngineOptions)[])
    .filter((name) => ENGINE_OPTIONS[name].group === "Features" && name !== "components" && name !== "whiten")
    .map((name) => options[name])
    .join();
}

/** The samples as one view shows them. */
export interface Shown {
  /** Positions about their mean where the view lifts, and otherwise of unit length. The widest axes come first. */
  points: Matrix;
  /** Along the principal axes, neither whitened nor of unit length. */
  coordinates: Matrix;
}

/** A lifted sample's last coordinate counts as at least this share of a central one's, which draws in wild samples. */
const FARTHEST = 0.2;
const MOST_AXES = 200;

/** For views that share their principal components. */
export function* showSamples(samples: Matrix, views: EngineOptions[], image?: Size): Work<Shown[]> {
  const [{ lift, center }] = views;
  const preprocessed = yield* preprocessAll(fitPreprocessor(samples, views[0], image), samples);
  const rows = lift ? withoutLift(preprocessed, lift) : preprocessed;
  const counts = views.map(({ components }) => components || MOST_AXES);
  const components = yield* principalComponents(rows, Math.max(...counts), center || lift > 0);
  const projection = projectionOf(components, Math.max(...counts), 0);
  const all = projection
    ? subtractFromRows(yield* dotting(rows, projection.basis), projection.origin)
    : zeros(samples.rows, 1);
  return views.map(({ whiten }, i) => {
    const coordinates = firstColumns(all, counts[i]);
    const variances = components.values.subarray(0, coordinates.cols);
    // Positions keep their length, so whitening must not blow up the directions that hold only noise.
    const floor = ((lift ? 1e-2 : 1e-4) * sum(variances)) / variances.length;
    const points = projection
      ? scaleColumns(
          coordinates,
          variances.map((variance) => (variance + floor) ** (-whiten / 2)),
        )
      : copy(coordinates);
    return { points: lift ? points : normalizeRows(points), coordinates };
  });
}

/** A view's points as the engine codes them. */
export function featuresOf(points: Matrix, { lift }: EngineOptions): Matrix {
  return lift ? normalizeRows(applyLift(points, fitLift(points, lift))) : points;
}

function withoutLift(lifted: Matrix, height: number): Matrix {
  const { rows, cols, data } = lifted;
  const least = (FARTHEST * height) / Math.hypot(1, height);
  const factors = Float32Array.from(
    { length: rows },
    (_, i) => 1 / Math.max(data[(i + 1) * cols - 1], least),
  );
  return scaleRows(firstColumns(lifted, cols - 1), factors);
}
