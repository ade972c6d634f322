import type { Clusterer } from "../engine/clusterer.ts";
import { requireEnoughSamples } from "../engine/codebook.ts";
import type { Size } from "../engine/declaration.ts";
import { fitFeatures, prepare } from "../engine/features.ts";
import { rowRange, type Matrix } from "../linalg/matrix.ts";
import type { Work } from "../linalg/work.ts";
import { Batch } from "./batch.ts";
import { fittedLimit } from "./cost.ts";
import { ensc, l0Ensc, l0Ssc } from "./elastic-net.ts";
import { Factored } from "./factored.ts";
import { lrr } from "./lrr.ts";
import { lsr } from "./lsr.ts";
import { MiniBatchKMeans } from "./mini-batch-kmeans.ts";
import { olrsc } from "./olrsc.ts";
import type { BaselineId, BaselineOptions } from "./options.ts";
import { orsc, ORSC_CAVEAT } from "./orsc.ts";
import { osrc } from "./osrc.ts";
import { ssc } from "./ssc.ts";
import { tssrc } from "./tssrc.ts";
import { Windowed } from "./windowed.ts";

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
      return new Windowed(context, osrc);
    case "tssrc":
      return new Windowed(context, tssrc);
    case "olrsc":
      return new Factored(context, olrsc(features, options), limit);
    case "orsc":
      return new Factored(context, orsc(features, options), limit, [ORSC_CAVEAT]);
    default:
      return new Batch(context, BATCH_SOLVERS[method], limit);
  }
}
