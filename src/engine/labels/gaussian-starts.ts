import type { Matrix } from "../../linalg/matrix.ts";
import type { Random } from "../../linalg/random.ts";
import type { Work } from "../../linalg/work.ts";
import { InputError } from "../errors.ts";
import type { EngineOptions } from "../options.ts";
import type { Gaussians } from "./gaussians.ts";
import { fitMixture } from "./mixture.ts";
import { segmentMotions } from "./motion.ts";

/** The values of `start` that describe each cluster by a Gaussian over the samples' positions. */
export function endsInGaussians(start: EngineOptions["start"]): boolean {
  return start === "motion" || start === "gaussians";
}

export function findGaussians(lifted: Matrix, options: EngineOptions, random: Random): Work<Gaussians> {
  const { start, lift, components } = options;
  if (!lift || components) {
    throw new InputError(
      `Clusters from ${start} need the samples' positions. Set lift above 0 and components to 0, or start to codes.`,
    );
  }
  const clusters = options.clusters === "auto" ? "auto" : Math.min(options.clusters, lifted.rows);
  return (start === "motion" ? segmentMotions : fitMixture)(lifted, clusters, random);
}
