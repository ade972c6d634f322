import { sampleKind, type Dataset, type SampleKind } from "../data/dataset.ts";
import type { EngineOptions } from "../engine/options.ts";

type Chosen = { [Name in keyof EngineOptions]?: [value: EngineOptions[Name], reason: string] };

/** What the auto recipe takes for a kind of sample whose model is known, in place of a search. */
const BY_KIND: Partial<Record<SampleKind, Chosen>> = {
  tracks: {
    start: [
      "motion",
      "The tracks of a rigid body lie in a flat of three dimensions, which is looked for directly.",
    ],
    lift: [1, "A constant coordinate makes each flat a subspace."],
    atoms: [60, "A film has few tracks."],
    lambda1: [1e-5, "The flats lie close together, so the codes need their small coefficients."],
    lambda2: [0.01, "The flats lie close together, so the codes must fit closely."],
  },
  pixels: {
    start: ["gaussians", "The spectra of one ground cover form a long, thin cloud, as a Gaussian does."],
    lift: [1, "Brightness tells ground covers apart, and unit length alone would lose it."],
    recent: [2000, "Small fields need this many pixels to be seen."],
  },
};

/** Undefined for other samples, and where the user's settings have taken away the positions that these need. */
export function choicesForKind(
  dataset: Pick<Dataset, "image" | "tracks" | "scene">,
  fixed: Partial<EngineOptions>,
) {
  const chosen = BY_KIND[sampleKind(dataset)];
  if (!chosen || fixed.start === "vote" || fixed.lift === 0 || fixed.components || fixed.dimension)
    return undefined;
  return (Object.entries(chosen) as [keyof EngineOptions, NonNullable<Chosen[keyof Chosen]>][])
    .filter(([option]) => fixed[option] === undefined)
    .map(([option, [value, reason]]) => ({ option, value, reason }));
}
