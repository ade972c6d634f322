import type { Clusterer } from "../engine/clusterer.ts";
import type { Size } from "../engine/declaration.ts";
import { requireEnoughSamples } from "../engine/dictionary/codebook.ts";
import { fitFeatures, prepare } from "../engine/features/feature-map.ts";
import { rowRange, type Matrix } from "../linalg/matrix.ts";
import type { Work } from "../linalg/work.ts";
import { fittedLimit } from "./cost.ts";
import { ensc, l0Ensc, l0Ssc } from "./methods/elastic-net.ts";
import { lrr } from "./methods/lrr.ts";
import { lsr } from "./methods/lsr.ts";
import { MiniBatchKMeans } from "./methods/mini-batch-kmeans.ts";
import { olrsc } from "./methods/olrsc.ts";
import { orsc, ORSC_CAVEAT } from "./methods/orsc.ts";
import { osrc } from "./methods/osrc.ts";
import { ssc } from "./methods/ssc.ts";
import { tssrc } from "./methods/tssrc.ts";
import type { BaselineId, BaselineOptions } from "./options.ts";
import { BatchMethod } from "./shared/batch-method.ts";
import { FactoredMethod } from "./shared/factored-method.ts";
import { WindowedMethod } from "./shared/windowed-method.ts";

const BATCH_SOLVERS = { ssc, lrr, lsr, "l0-ssc": l0Ssc, ensc, "l0-ensc": l0Ensc };

/** A compared method, with the features that our method would fit on this warm-up. */
export function* startBaseline(
  method: BaselineId,
  warmup: Matrix,
  options: BaselineOptions,
  image?: Size,
): Work<Clusterer> {
  requireEnoughSamples(warmup, options);
  const context = { options, map: yield* fitFeatures(warmup, options, image) };
  const features = prepare(context.map, rowRange(warmup, 0, 1)).cols;
  const limit = fittedLimit(method, options, features);
  switch (method) {
    case "kmeans":
      return yield* MiniBatchKMeans.start(warmup, context);
    case "osrc":
      return new WindowedMethod(context, osrc);
    case "tssrc":
      return new WindowedMethod(context, tssrc);
    case "olrsc":
      return new FactoredMethod(context, olrsc(features, options), limit);
    case "orsc":
      return new FactoredMethod(context, orsc(features, options), limit, [ORSC_CAVEAT]);
    default:
      return new BatchMethod(context, BATCH_SOLVERS[method], limit);
  }
}
