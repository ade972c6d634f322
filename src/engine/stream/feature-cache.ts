import { blank, rowRange, type Matrix } from "../../linalg/matrix.ts";
import { quantizedWidth, quantizeInto } from "../../linalg/quantized-rows.ts";
import type { FeatureMap } from "../features/feature-map.ts";
import { isExpensive, type Preprocessor } from "../features/preprocessing.ts";
import { quantizes } from "../features/projection.ts";

/** A stream that needs more than this (96 MB) is not cached. */
const MOST_VALUES = 24 * 2 ** 20;

/**
 * A stream's preprocessed pictures, in the 16 bits that a projection reads of them. The second pass then need not work
 * out their gradients again, even under new principal components.
 */
export class FeatureCache {
  private preprocessor?: Preprocessor;
  private rows?: Matrix;
  private count = 0;

  constructor(private readonly samples: number) {}

  /** Takes the next samples, or returns false if it can be of no use. */
  add(features: FeatureMap, preprocessed: Matrix): boolean {
    const width = quantizedWidth(preprocessed.cols);
    const fits = this.count + preprocessed.rows <= this.samples && this.samples * width <= MOST_VALUES;
    this.preprocessor ??= features.preprocessor;
    if (!fits || !isExpensive(this.preprocessor) || !this.serves(features)) return false;
    this.rows ??= blank(this.samples, width);
    quantizeInto(preprocessed, rowRange(this.rows, this.count));
    this.count += preprocessed.rows;
    return true;
  }

  /** The whole stream in its order, for `assignCached`; undefined if some is missing or the features are others. */
  whole(features: FeatureMap): Matrix | undefined {
    return this.count === this.samples && this.serves(features) ? this.rows : undefined;
  }

  private serves({ preprocessor, projection }: FeatureMap): boolean {
    return preprocessor === this.preprocessor && quantizes(projection);
  }
}
