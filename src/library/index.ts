// Everything that `import … from "oensc"` offers. What is exported here must keep working in every later release.
export type { CountEvidence } from "../engine/auto/count-evidence.ts";
export { InputError } from "../engine/errors.ts";
export { score, type Scores } from "../engine/metrics.ts";
export type { UnusualColumn } from "../engine/outliers/explain.ts";
export { OENSC, type FitControls, type FoundOutliers, type SaveOptions } from "./estimator.ts";
export type { Options } from "./options.ts";
export type { Samples, SparseSamples } from "./samples.ts";
export { supportPoints, type SupportPointOptions } from "./support-points.ts";
