import { mapRows } from "../../linalg/blocks.ts";
import { blank, rowRange, type Matrix } from "../../linalg/matrix.ts";
import { deskew, PATCH } from "../../linalg/pictures.ts";
import { Random } from "../../linalg/random.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { parseSize, type Size } from "../declaration.ts";
import { InputError } from "../errors.ts";
import { clean, fitCleaning, type Cleaning } from "./cleaning.ts";
import { applyLift, fitLift, type Lift } from "./lift.ts";
import type { EngineOptions } from "../options.ts";
import {
  fitPatchFilters,
  gradientHistograms,
  localContrast,
  patchFeatures,
  resize,
  type PatchFilters,
} from "./pictures.ts";
import { applyScaling, fitScaling, type Scaling } from "./scaling.ts";
import { applySteps, type Step } from "./steps.ts";

/** The steps from a sample as read to a unit-length vector, in order. They are fixed for the whole stream. */
export interface Preprocessor {
  inputs: number;
  cleaning?: Cleaning;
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

export function fitPreprocessor(warmup: Matrix, options: EngineOptions, image?: Size): Preprocessor {
  const asked = parseSize(options.resize);
  const step = asked
    ? "resize"
    : (["repairImpulses", "deskew", "contrast", "cells", "filters"] as const).find((name) => options[name]);
  if (!image && step)
    throw new InputError(`The option ${step} needs pictures. Give the image size, or switch it off.`);
  if (image && image.height * image.width !== warmup.cols) {
    throw new InputError(
      `A ${image.height}x${image.width} picture has ${image.height * image.width} pixels, but the samples have ${warmup.cols} features. Correct the image size.`,
    );
  }
  const cleaning = fitCleaning(warmup, options, image);
  const preprocessor: Preprocessor = {
    inputs: warmup.cols,
    cleaning: Object.values(cleaning).some(Boolean) ? cleaning : undefined,
    scaling: fitScaling(clean(cleaning, warmup), options.scaling),
    image,
    resize: image &&
      asked && { height: Math.min(asked.height, image.height), width: Math.min(asked.width, image.width) },
    deskew: options.deskew,
    contrast: options.contrast,
    cells: options.cells,
    bins: options.bins,
  };
  const size = preprocessor.resize ?? image;
  if (size && options.filters) {
    if (Math.min(size.height, size.width) < PATCH) {
      throw new InputError(`Patch filters need pictures of at least ${PATCH}x${PATCH}. Set filters to 0.`);
    }
    preprocessor.cells ||= 1;
    preprocessor.patches = fitPatchFilters(
      applySteps(rowRange(warmup, 0, 300), ...pictureSteps(preprocessor)),
      size,
      options.filters,
      new Random(options.seed),
    );
  }
  if (options.lift)
    preprocessor.lift = fitLift(
      applySteps(warmup, ...pictureSteps(preprocessor), poolingStep(preprocessor)),
      options.lift,
    );
  return preprocessor;
}

/** The steps that leave a picture a picture. */
function pictureSteps({
  cleaning,
  scaling,
  image,
  resize: smaller,
  deskew: upright,
  contrast,
}: Preprocessor): (Step | undefined)[] {
  const size = smaller ?? image;
  return [
    cleaning && ((samples) => clean(cleaning, samples)),
    scaling && ((samples) => applyScaling(samples, scaling)),
    image && smaller && ((pictures) => resize(pictures, image, smaller)),
    size && upright ? (pictures) => deskew(pictures, size.height, size.width) : undefined,
    size && contrast ? (pictures) => localContrast(pictures, size, contrast) : undefined,
  ];
}

function poolingStep({ image, resize: smaller, cells, bins, patches }: Preprocessor): Step | undefined {
  const size = smaller ?? image;
  if (!size || !cells) return undefined;
  return (pictures) =>
    patches ? patchFeatures(pictures, size, cells, patches) : gradientHistograms(pictures, size, cells, bins);
}

/** A new matrix; the samples stay as they are. */
export function preprocess(preprocessor: Preprocessor, samples: Matrix): Matrix {
  const { inputs, lift } = preprocessor;
  if (samples.cols !== inputs) {
    throw new InputError(
      `These samples have ${samples.cols} features, but the model was fitted on ${inputs}. Give it the same columns.`,
    );
  }
  const out = applySteps(
    samples,
    ...pictureSteps(preprocessor),
    poolingStep(preprocessor),
    lift && ((rows) => applyLift(rows, lift)),
  );
  return normalizeRows(out, out === samples ? blank(out.rows, out.cols) : out);
}

export function preprocessAll(preprocessor: Preprocessor, samples: Matrix): Work<Matrix> {
  return mapRows(samples, preprocessingCost(preprocessor), (piece) => preprocess(preprocessor, piece));
}

/** Rough multiplications a sample, for cutting work into pieces. */
export function preprocessingCost({ inputs, cleaning, contrast, cells, patches }: Preprocessor): number {
  return (
    inputs *
    (150 +
      (cleaning ? 400 : 0) +
      (contrast ? 400 : 0) +
      (cells ? 450 : 0) +
      60 * (patches?.filters.rows ?? 0))
  );
}

/** Whether preprocessing costs far more than copying its result, so that it is worth sharing out or keeping. */
export function isExpensive({ cells, contrast }: Preprocessor): boolean {
  return cells > 0 || contrast > 0;
}
