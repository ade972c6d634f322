import { dotting } from "../../linalg/blocks.ts";
import { subtractFromRows } from "../../linalg/elementwise.ts";
import { firstColumns, type Matrix } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { makeCoder } from "../coding/coder.ts";
import { parseSize, type Size } from "../declaration.ts";
import { factor } from "../dictionary/dictionary.ts";
import { fastCcp } from "../dictionary/fast-ccp.ts";
import { fitPreprocessor, preprocessAll } from "../features/preprocessing.ts";
import { principalComponents, projectAll, projectionOf, type Components } from "../features/projection.ts";
import { findClusters } from "../labels/find-clusters.ts";
import type { EngineOptions } from "../options.ts";

/** The first steps of CCP do most of its work, and are enough to rank settings. */
const TRIAL_STEPS = 6;
const TRIAL_ATOMS = 300;
const TRIALS = 21;

export interface Trial {
  options: EngineOptions;
  features: Matrix;
  labels: Int32Array;
  clusters: number;
  spectrum: Float64Array;
}

const DESCRIBING = ["scaling", "resize", "deskew", "contrast", "cells", "bins", "filters", "lift"] as const;

function viewOf(options: EngineOptions): string {
  return [...DESCRIBING, "center" as const].map((name) => options[name]).join();
}

/** Clusters one set of samples under many settings, which share their descriptions and principal components. */
export class Trials {
  readonly samples: Matrix;
  /** The estimated multiplications so far. */
  spent = 0;
  private readonly image?: Size;
  private readonly views = new Map<
    string,
    { preprocessed: Matrix; components?: Components; count: number }
  >();

  constructor(samples: Matrix, image?: Size) {
    this.samples = samples;
    this.image = image;
  }

  private *view(
    options: EngineOptions,
    count: number,
  ): Work<{ preprocessed: Matrix; components?: Components }> {
    this.spent += this.viewCost(options, count);
    const view = this.views.get(viewOf(options)) ?? {
      preprocessed: yield* preprocessAll(fitPreprocessor(this.samples, options, this.image), this.samples),
      count: 0,
    };
    this.views.set(viewOf(options), view);
    if (count > view.count) {
      view.components = yield* principalComponents(view.preprocessed, count, options.center);
      view.count = count;
    }
    return view;
  }

  /** The samples' coordinates along the leading components of a description, neither whitened nor of unit length. */
  *coordinates(options: EngineOptions, count: number): Work<Matrix> {
    const { preprocessed, components } = yield* this.view(options, Math.max(count, options.components));
    const projection = components && projectionOf(components, count, 0);
    if (!projection) return firstColumns(preprocessed, 0);
    return subtractFromRows(yield* dotting(preprocessed, projection.basis), projection.origin);
  }

  /** Rounds differ in their random choices only. */
  *run(options: EngineOptions, round = 0): Work<Trial> {
    const { preprocessed, components } = yield* this.view(options, options.components);
    const projection = components && projectionOf(components, options.components, options.whiten);
    const features = yield* projectAll(projection, preprocessed);
    const random = new Random(options.seed, TRIALS, round);
    const atoms = normalizeRows(yield* fastCcp(features, this.atoms(options), random, TRIAL_STEPS));
    const coder = makeCoder(yield* factor(atoms), options);
    const { labels, clusters, spectrum } = yield* findClusters(features, coder, options, random);
    this.spent += this.cost({ ...options, clusters });
    return { options, features, labels, clusters, spectrum };
  }

  private atoms({ atoms, clusters }: EngineOptions): number {
    const c = clusters === "auto" ? 1 : clusters;
    return Math.max(c, Math.min(atoms, Math.max(TRIAL_ATOMS, 4 * c), Math.ceil(0.4 * this.samples.rows)));
  }

  /** Roughly the multiplications that `run` would take now, with a judge's share. */
  cost(options: EngineOptions): number {
    const { components, clusters, dimension, merge, start } = options;
    const [n, p, m] = [this.samples.rows, this.width(options), this.atoms(options)];
    const [c, k] = [clusters === "auto" ? 20 : clusters, components || p];
    const coding = n * m * (35 * k + m + 1000) + 5 * m ** 3;
    const cutting = 100 * n * (c + 20) * ((start === "kmeans" ? k : c) + 20);
    const refining = dimension && (merge ? 60 : 15) * n * k * (k + c * dimension);
    return this.viewCost(options, components) + n * p * components + coding + cutting + refining;
  }

  /** Roughly the multiplications to scale the samples and find `count` components among `width` features. */
  reductionCost(width: number, count: number): number {
    const side = Math.min(this.samples.rows, width);
    return this.samples.rows * width * (100 + Math.min(side, 12 * count)) + 5 * Math.min(side, 700) ** 3;
  }

  private viewCost(options: EngineOptions, count: number): number {
    const known = this.views.get(viewOf(options));
    const describing = known ? 0 : this.samples.data.length * (300 + 100 * options.filters);
    return describing + (count > (known?.count ?? 0) ? this.reductionCost(this.width(options), count) : 0);
  }

  /** The length of a description. */
  private width({ cells, filters, bins, resize }: EngineOptions): number {
    const size = parseSize(resize);
    return cells ? cells ** 2 * (filters || bins) : size ? size.height * size.width : this.samples.cols;
  }
}
