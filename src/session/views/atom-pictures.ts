import { oldestRow } from "../../data/live/live.ts";
import type { Size } from "../../engine/declaration.ts";
import { prepareAll } from "../../engine/features/feature-map.ts";
import { resize } from "../../engine/features/pictures.ts";
import { nearestLines } from "../../engine/labels/neighbours.ts";
import { row, zeros, type Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import type { Run } from "../../run/run.ts";
import type { Moment } from "../playback/playback.ts";
import { GREY_LEVELS, type Pictures } from "../snapshot.ts";
import { affordableSamples, rowsAt, spacedPositions } from "./display.ts";

const POOL = 1000;
const SAMPLES_PER_PICTURE = 3;

/** The atoms as pictures, one a row. */
export interface AtomPictures {
  atoms: Matrix;
  pixels: Matrix;
  size: Size;
  indirect: boolean;
}

/** Atoms in pixel space are their own pictures. Any other is pictured by the mean of its nearest samples. */
export function* atomPicturesOf(
  run: Run,
  { model, position, options }: Moment,
  image: Size,
): Work<AtomPictures> {
  const { atoms } = model.coder;
  const { preprocessor, projection } = model.features;
  if (!projection && !preprocessor.cells)
    return { atoms, pixels: atoms, size: preprocessor.resize ?? image, indirect: false };

  // The first dictionary comes from the warm-up, which may not all have arrived yet.
  const end = Math.min(run.dataset.samples, Math.max(position, options.warmup));
  const kept = end - oldestRow(run.dataset);
  const pool = run.read(rowsAt(run, spacedPositions(end, kept, affordableSamples(run, POOL))));
  const pixels = zeros(atoms.rows, pool.cols);
  nearestLines(atoms, yield* prepareAll(model.features, pool), SAMPLES_PER_PICTURE).forEach((near, atom) => {
    const total = row(pixels, atom);
    for (const sample of near) {
      const values = row(pool, sample);
      for (let k = 0; k < values.length; k++) total[k] += values[k];
    }
  });
  return { atoms, pixels, size: image, indirect: true };
}

/** The size with the same shape that has at most this many pixels. */
export function shrunk({ height, width }: Size, pixels: number): Size {
  const scale = Math.min(1, Math.sqrt(pixels / (height * width)));
  return { height: Math.max(1, Math.floor(height * scale)), width: Math.max(1, Math.floor(width * scale)) };
}

/** Resamples pictures, and stretches each from black to white. */
export function toPictures(pixels: Matrix, from: Size, to: Size): Pictures {
  const sized = from.height === to.height && from.width === to.width ? pixels : resize(pixels, from, to);
  const levels = new Uint8Array(sized.data.length);
  for (let i = 0; i < sized.rows; i++) {
    const values = row(sized, i);
    let [low, high] = [Infinity, -Infinity];
    for (const value of values) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
    const scale = high > low ? (GREY_LEVELS - 1) / (high - low) : 0;
    for (let k = 0; k < values.length; k++)
      levels[i * sized.cols + k] = Math.round((values[k] - low) * scale);
  }
  return { ...to, levels };
}
