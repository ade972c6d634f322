import { ablationStudy } from "./designs/ablation.ts";
import { coefficientsStudy } from "./designs/coefficients.ts";
import { convergenceStudy } from "./designs/convergence.ts";
import { dictionaryStudy } from "./designs/dictionary.ts";
import { methodsStudy } from "./designs/methods.ts";
import { noiseStudy } from "./designs/noise.ts";
import { sparsityStudy } from "./designs/sparsity.ts";
import { tuningStudy } from "./designs/tuning.ts";

/** By the name that `oensc study` takes. */
export const STUDIES = {
  methods: methodsStudy,
  tuning: tuningStudy,
  coefficients: coefficientsStudy,
  noise: noiseStudy,
  dictionary: dictionaryStudy,
  ablation: ablationStudy,
  sparsity: sparsityStudy,
  convergence: convergenceStudy,
};

export type StudyName = keyof typeof STUDIES;
export const STUDY_NAMES = Object.keys(STUDIES) as StudyName[];
