import { mapRows } from "../linalg/blocks.ts";
import { rowRange, zeros, type Matrix } from "../linalg/matrix.ts";
import { deskew, PATCH } from "../linalg/pictures.ts";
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
      retouch(describer, rowRange(warmup, 0, 300)),
      size,
      options.filters,
      new Random(options.seed),
    );
  }
  if (options.lift) describer.lift = fitLift(summarise(describer, warmup), options.lift);
  return describer;
}

/** The steps that leave a picture a picture. */
function retouch(describer: Describer, samples: Matrix): Matrix {
  const { scaling, image, contrast } = describer;
  let out = scaling ? applyScaling(samples, scaling) : samples;
  if (!image) return out;
  const size = describer.resize ?? image;
  if (describer.resize) out = resize(out, image, size);
  if (describer.deskew) out = deskew(out, size.height, size.width);
  return contrast ? localContrast(out, size, contrast) : out;
}

function summarise(describer: Describer, samples: Matrix): Matrix {
  const { cells, bins, patches } = describer;
  const size = describer.resize ?? describer.image;
  const out = retouch(describer, samples);
  if (!size || !cells) return out;
  return patches ? patchFeatures(out, size, cells, patches) : gradientHistograms(out, size, cells, bins);
}

export function describe(describer: Describer, samples: Matrix): Matrix {
  if (samples.cols !== describer.inputs) {
    throw new InputError(
      `These samples have ${samples.cols} features, but the model was fitted on ${describer.inputs}. Give it the same columns.`,
    );
  }
  let out = summarise(describer, samples);
  if (describer.lift) out = applyLift(out, describer.lift);
  return normalizeRows(out, out === samples ? zeros(out.rows, out.cols) : out);
}

export function describeAll(describer: Describer, samples: Matrix): Work<Matrix> {
  return mapRows(samples, describingCost(describer), (piece) => describe(describer, piece));
}

/** Rough multiplications a sample, for cutting work into pieces. */
export function describingCost({ inputs, contrast, cells, patches }: Describer): number {
  return inputs * (150 + (contrast ? 400 : 0) + (cells ? 450 : 0) + 60 * (patches?.filters.rows ?? 0));
}
