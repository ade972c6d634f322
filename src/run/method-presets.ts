import { BASELINE_IDS } from "../baselines/options.ts";
import type { Edition } from "./editions.ts";
import type { Overrides } from "./settings.ts";
import type { ByMethod } from "./tuned-methods.ts";

/** Where a method's default differs from the declared one, which several methods share. */
export const METHOD_DEFAULTS: ByMethod = {
  "l0-ssc": { affinityPower: 2 },
  // Their authors' affinities.
  lrr: { affinity: "svd" },
  osrc: { affinity: "raw", affinityPower: 1 },
  tssrc: { affinity: "raw", affinityPower: 1 },
};

/**
 * The compared method's own settings, to be laid under the user's. The methods that are our model with other
 * penalties follow a λ1 or λ2 that the user gave, and all follow a user who asks for the code graph.
 */
export function methodPreset(
  { compared, methodDefaults }: Edition,
  id: string | undefined,
  recipe: string,
  given: Overrides,
): Overrides {
  const { method, lambda1, lambda2, graph, neighbours } = given;
  if (!method) return {};
  return {
    // The number in our preset suits our graph, and they are tuned for their own.
    ...(BASELINE_IDS.some((baseline) => baseline === method) && { extraEigenvectors: 0 }),
    ...methodDefaults[method],
    ...(id && compared[id]?.[recipe]?.[method]),
    ...(lambda1 !== undefined && { l0SscLambda1: lambda1, enscLambda1: lambda1, l0EnscLambda1: lambda1 }),
    ...(lambda2 !== undefined && { lsrLambda2: lambda2, enscLambda2: lambda2, l0EnscLambda2: lambda2 }),
    ...(graph === "codes" && { affinity: "codes" }),
    ...(neighbours !== undefined && { affinityNeighbours: neighbours }),
  };
}
