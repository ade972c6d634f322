import { clamp } from "../linalg/elementwise.ts";
import type { Box, Figure } from "./figure.ts";

/** A plot enlarged k times about its top left corner, then shifted by fractions of its size, so that it suits any size. */
export interface Camera {
  k: number;
  x: number;
  y: number;
}

export const WHOLE: Camera = { k: 1, x: 0, y: 0 };
export const MOST_ZOOM = 40;

/** The nearest camera that shows nothing beyond the plot's edges. */
export function limited({ k, x, y }: Camera): Camera {
  return k < 1.001 ? WHOLE : { k, x: clamp(x, 1 - k, 0), y: clamp(y, 1 - k, 0) };
}

/** Enlarges about the middle of what is in view. */
export function zoomedBy(camera: Camera, factor: number): Camera {
  const k = clamp(camera.k * factor, 1, MOST_ZOOM);
  const shift = (from: number) => 0.5 - ((0.5 - from) * k) / camera.k;
  return limited({ k, x: shift(camera.x), y: shift(camera.y) });
}

export function pannedBy({ k, x, y }: Camera, dx: number, dy: number): Camera {
  return limited({ k, x: x + dx, y: y + dy });
}

/** Where the whole of a plot would lie, of which `plot` shows a part. */
export function enlargedBox(plot: Box, { k, x, y }: Camera = WHOLE): Box {
  return {
    x: plot.x + x * plot.width,
    y: plot.y + y * plot.height,
    width: k * plot.width,
    height: k * plot.height,
  };
}

/** The figure as the camera shows it, also when it is exported. Its table stays whole. */
export function seenThrough(figure: Figure, camera: Camera): Figure {
  if (camera.k === 1 || !figure.zooms) return figure;
  const scale = figure.scale;
  return {
    ...figure,
    description: `${figure.description} Enlarged ${Number(camera.k.toFixed(1))} times.`,
    draw: (frame) => figure.draw({ ...frame, camera }),
    scale: scale && (() => ({ ...scale(), within: (domain) => seenThrough(scale().within(domain), camera) })),
  };
}
