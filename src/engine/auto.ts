import { clamp } from "../linalg/elementwise.ts";
import type { Matrix } from "../linalg/matrix.ts";
import type { Work } from "../linalg/work.ts";
import type { Size, Value } from "./declaration.ts";
import type { EngineOptions } from "./options.ts";

/** One setting that was chosen from the data, and why. */
export interface Choice {
  option: keyof EngineOptions;
  value: Value;
  reason: string;
}

/** Chooses, from the warm-up alone, the settings that are not in `fixed`. */
export function* chooseSettings(warmup: Matrix, fixed: Partial<EngineOptions>, image?: Size): Work<Choice[]> {
  const clusters = typeof fixed.clusters === "number" ? fixed.clusters : 10;
  const choices: Choice[] = [
    {
      option: "scaling",
      value: image ? "range" : "none",
      reason: "Only pixels are known to share one scale.",
    },
    { option: "atoms", value: clamp(15 * clusters, 60, 600), reason: "Fifteen atoms a cluster." },
    {
      option: "components",
      value: Math.min(warmup.cols, Math.max(50, 3 * clusters)),
      reason: "Three components a cluster, and at least 50.",
    },
  ];
  yield;
  return choices.filter(({ option }) => fixed[option] === undefined);
}
