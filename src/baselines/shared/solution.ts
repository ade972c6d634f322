import { prepareAll, type FeatureMap } from "../../engine/features/feature-map.ts";
import { kmeans } from "../../engine/labels/kmeans.ts";
import { nearestLines } from "../../engine/labels/neighbours.ts";
import { mapRows } from "../../linalg/blocks.ts";
import { pickRows, range, row, zeros, type Matrix } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import { rowDots } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import type { BaselineOptions } from "../options.ts";
import type { Coded } from "./affinity.ts";
import { cutGraph, type Cut } from "./cut.ts";
import { extend, type Extension } from "./extension.ts";

/** What a method makes of some prepared samples. */
export interface Representation extends Coded {
  /** Where given, k-means on these rows takes the place of the cut. */
  points?: Matrix;
  /** Codes other samples. Without it, a sample is shown with the code of the nearest fitted one. */
  code?: (features: Matrix) => Work<Matrix>;
}

/** Prepared samples, and where each stood in the stream. */
export interface Placed {
  features: Matrix;
  positions: readonly number[];
}

/** What every compared method is started with. */
export interface Context {
  options: BaselineOptions;
  map: FeatureMap;
}

const CUTS = 21;

/** A representation cut into clusters. It answers for its own samples, and extends to any other. */
export class Solution {
  readonly fitted: Placed;
  readonly representation: Representation;
  readonly cut: Cut;
  private readonly map: FeatureMap;
  private readonly rowAt: Map<number, number>;
  private extension?: Extension;

  private constructor(fitted: Placed, representation: Representation, cut: Cut, map: FeatureMap) {
    this.fitted = fitted;
    this.representation = representation;
    this.cut = cut;
    this.map = map;
    this.rowAt = new Map(fitted.positions.map((position, i) => [position, i]));
  }

  /** `renumber` gives the number that each cluster found is to go by. */
  static *of(
    fitted: Placed,
    representation: Representation,
    { options, map }: Context,
    renumber?: (cut: Cut) => Int32Array,
  ): Work<Solution> {
    const { points } = representation;
    const random = new Random(options.seed, CUTS, fitted.positions.at(-1));
    let cut: Cut;
    if (points && options.clusters !== "auto") {
      const clusters = Math.min(options.clusters, points.rows);
      cut = { clusters, labels: (yield* kmeans(points, clusters, random, 10)).labels };
    } else cut = yield* cutGraph(representation, fitted.features, options, random);
    const numbers = renumber?.(cut);
    if (numbers) cut.labels = cut.labels.map((cluster) => numbers[cluster]);
    return new Solution(fitted, representation, cut, map);
  }

  *label(features: Matrix): Work<Int32Array> {
    this.extension ??= yield* extend(this.fitted.features, this.cut);
    return yield* this.extension(features);
  }

  *predict(samples: Matrix, position?: number): Work<Int32Array> {
    const { own, others } = this.locate(samples, position);
    const labels = own.map((i) => this.cut.labels[i]);
    if (others.length === 0) return labels;
    const extended = yield* this.label(yield* prepareAll(this.map, pickRows(samples, others)));
    others.forEach((at, i) => (labels[at] = extended[i]));
    return labels;
  }

  *encode(samples: Matrix, position?: number): Work<Matrix> {
    const { codes, code } = this.representation;
    const { own, others } = this.locate(samples, position);
    const features = yield* prepareAll(this.map, pickRows(samples, others));
    const fitted = this.fitted.features;
    const coded = yield* (
      code?.(features) ??
      mapRows(features, fitted.data.length, (piece) =>
        pickRows(
          codes,
          nearestLines(piece, fitted, 1).map(([nearest]) => nearest),
        ),
      )
    );
    const out = zeros(samples.rows, codes.cols);
    let next = 0;
    own.forEach((i, at) => out.data.set(i < 0 ? row(coded, next++) : row(codes, i), at * out.cols));
    return out;
  }

  notes(): string[] {
    const { codes } = this.representation;
    const empty = rowDots(codes).filter((size) => size === 0).length;
    if (empty <= codes.rows / 100) return [];
    return [
      `${empty} of ${codes.rows} codes are empty, so those samples were linked to their nearest neighbours. A lighter penalty gives fuller codes.`,
    ];
  }

  /** Each sample's row among the fitted ones or −1, and the samples that have none. */
  private locate({ rows }: Matrix, position = NaN): { own: Int32Array; others: Int32Array } {
    const all = range(0, rows);
    const own = all.map((i) => this.rowAt.get(position + i) ?? -1);
    return { own, others: all.filter((i) => own[i] < 0) };
  }
}
