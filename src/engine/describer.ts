import { mapRows } from "../linalg/blocks.ts";
import { blank, rowRange, type Matrix } from "../linalg/matrix.ts";
import { deskew, PATCH } from "../linalg/pictures.ts";
import { release } from "../linalg/pool.ts";
import { Random } from "../linalg/random.ts";
import { normalizeRows } from "../linalg/rows.ts";
import type { Work } from "../linalg/work.ts";
import { parseSize, type Size } from "./declaration.ts";
import { InputError } from "./errors.ts";
import { applyLift, fitLift, type Lift } from "./lift.ts";
import type { EngineOptions } from "./options.ts";
import {
  fitPatchFilters,
  gradientHistograms,
  localContrast,
  patchFeatures,
  resize,
  type PatchFilters,
} from "./pictures.ts";
import { applyScaling, fitScaling, type Scaling } from "./scaling.ts";

/** The steps from a sample as read to a unit-length description, in order. They are fixed for the whole stream. */
export interface Describer {
  inputs: number;
  scaling?: Scaling;
  image?: Size;
  resize?: Size;
  deskew: boolean;
  contrast: number;
  cells: number;
  bins: number;
  /** Take the place of the gradient histograms. */
  patches?: PatchFilters;
  lift?: Lift;
}

export function fitDescriber(warmup: Matrix, options: EngineOptions, image?: Size): Describer {
  const asked = parseSize(options.resize);
  const step = asked
    ? "resize"
    : (["deskew", "contrast", "cells", "filters"] as const).find((name) => options[name]);
  if (!image && step)
    throw new InputError(`The option ${step} needs pictures. Give the image size, or switch it off.`);
  if (image && image.height * image.width !== warmup.cols) {
    throw new InputError(
      `A ${image.height}x${image.width} picture has ${image.height * image.width} pixels, but the samples have ${warmup.cols} features. Correct the image size.`,
    );
  }
  const describer: Describer = {
    inputs: warmup.cols,
    scaling: fitScaling(warmup, options.scaling),
    image,
    resize: image &&
      asked && { height: Math.min(asked.height, image.height), width: Math.min(asked.width, image.width) },
    deskew: options.deskew,
    contrast: options.contrast,
    cells: options.cells,
    bins: options.bins,
  };
  const size = describer.resize ?? image;
  if (size && options.filters) {
    if (Math.min(size.height, size.width) < PATCH) {
      throw new InputError(`Patch filters need pictures of at least ${PATCH}x${PATCH}. Set filters to 0.`);
    }
    describer.cells ||= 1;
    describer.patches = fitPatchFilters(
      through(rowRange(warmup, 0, 300), ...retouching(describer)),
      size,
      options.filters,
      new Random(options.seed),
    );
  }
  if (options.lift)
    describer.lift = fitLift(through(warmup, ...retouching(describer), summarising(describer)), options.lift);
  return describer;
}

type Step = (samples: Matrix) => Matrix;

/** The steps that leave a picture a picture. */
function retouching({
  scaling,
  image,
  resize: smaller,
  deskew: upright,
  contrast,
}: Describer): (Step | undefined)[] {
  const size = smaller ?? image;
  return [
    scaling && ((samples) => applyScaling(samples, scaling)),
    image && smaller && ((pictures) => resize(pictures, image, smaller)),
    size && upright ? (pictures) => deskew(pictures, size.height, size.width) : undefined,
    size && contrast ? (pictures) => localContrast(pictures, size, contrast) : undefined,
  ];
}

function summarising({ image, resize: smaller, cells, bins, patches }: Describer): Step | undefined {
  const size = smaller ?? image;
  if (!size || !cells) return undefined;
  return (pictures) =>
    patches ? patchFeatures(pictures, size, cells, patches) : gradientHistograms(pictures, size, cells, bins);
}

function through(samples: Matrix, ...steps: (Step | undefined)[]): Matrix {
  let out = samples;
  for (const step of steps) {
    const before = out;
    out = step?.(before) ?? before;
    if (before !== out && before !== samples) release(before);
  }
  return out;
}

/** A new matrix; the samples stay as they are. */
export function describe(describer: Describer, samples: Matrix): Matrix {
  const { inputs, lift } = describer;
  if (samples.cols !== inputs) {
    throw new InputError(
      `These samples have ${samples.cols} features, but the model was fitted on ${inputs}. Give it the same columns.`,
    );
  }
  const out = through(
    samples,
    ...retouching(describer),
    summarising(describer),
    lift && ((rows) => applyLift(rows, lift)),
  );
  return normalizeRows(out, out === samples ? blank(out.rows, out.cols) : out);
}

export function describeAll(describer: Describer, samples: Matrix): Work<Matrix> {
  return mapRows(samples, describingCost(describer), (piece) => describe(describer, piece));
}

/** Rough multiplications a sample, for cutting work into pieces. */
export function describingCost({ inputs, contrast, cells, patches }: Describer): number {
  return inputs * (150 + (contrast ? 400 : 0) + (cells ? 450 : 0) + 60 * (patches?.filters.rows ?? 0));
}
