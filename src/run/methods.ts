import type { Clusterer } from "../engine/clusterer.ts";
import type { Size } from "../engine/declaration.ts";
import type { Helper } from "../engine/jobs.ts";
import { Oensc } from "../engine/oensc.ts";
import type { Matrix } from "../linalg/matrix.ts";
import type { Work } from "../linalg/work.ts";
import type { Settings } from "./settings.ts";

export interface Stream {
  image?: Size;
  /** Its length, where that is known. */
  samples: number;
  helper?: Helper;
}

/** The chosen method, fitted on the warm-up and ready to take the stream from its first sample. */
export function startMethod(warmup: Matrix, settings: Settings, { image, helper }: Stream): Work<Clusterer> {
  return Oensc.start(warmup, settings, { variant: settings.method, image, helper });
}
