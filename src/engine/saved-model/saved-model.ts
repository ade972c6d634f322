import { zeros } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import { makeCoder, type Coder } from "../coding/coder.ts";
import { factor } from "../dictionary/dictionary.ts";
import { InputError } from "../errors.ts";
import type { FeatureMap } from "../features/feature-map.ts";
import type { InputMap } from "../features/input.ts";
import type { Rule } from "../labels/classifier.ts";
import { assign, type Model } from "../model.ts";
import type { Scorer } from "../outliers/scorer.ts";
import {
  MODEL_VERSION,
  type StoredCoder,
  type StoredFeatures,
  type StoredModel,
  type StoredRule,
} from "./format.ts";
import { restoreInput, storeInput } from "./saved-input.ts";
import { restoreScorer, storeScorer } from "./saved-scorer.ts";
import { fromJson, toJson } from "./typed-array-json.ts";

// Between the engine's model and the stored one. Every field is named on the way out, so a rename fails to compile.

export function saveModel(
  { features, coder, classifier: { rule, numbers } }: Model,
  input?: InputMap,
  scorer?: Scorer,
): string {
  const stored: StoredModel = {
    version: MODEL_VERSION,
    input: input && storeInput(input),
    features: storeFeatures(features),
    coder: storeCoder(coder),
    rule: storeRule(rule),
    numbers,
    outliers: scorer && storeScorer(scorer),
  };
  return toJson(stored);
}

export function* loadModel(text: string): Work<Model & { input: InputMap; scorer?: Scorer }> {
  try {
    const { version, input, features, coder, rule, numbers, outliers } = fromJson(text) as StoredModel;
    if (version > MODEL_VERSION)
      throw new InputError(
        `This model is in format ${version}, from a later release. Update OENSC to open it.`,
      );
    const model: Model = {
      features: { preprocessor: features.describer, projection: features.projection },
      coder: yield* restoreCoder(coder),
      classifier: { rule: yield* restoreRule(rule), numbers },
    };
    // Labelling one sample proves that the parts fit together.
    const width = model.features.preprocessor.inputs;
    yield* assign(zeros(1, width), model);
    return {
      ...model,
      input: restoreInput(input, width),
      scorer: outliers && restoreScorer(outliers, width),
    };
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError("The saved model is damaged or incomplete. Save it again.", { cause: error });
  }
}

function storeFeatures({ preprocessor, projection }: FeatureMap): StoredFeatures {
  const { inputs, cleaning, scaling, image, resize, deskew, contrast, cells, bins, patches, lift } =
    preprocessor;
  return {
    describer: { inputs, cleaning, scaling, image, resize, deskew, contrast, cells, bins, patches, lift },
    projection: projection && { basis: projection.basis, origin: projection.origin },
  };
}

function storeCoder({ atoms, lambda1, lambda2, sigma }: Coder): StoredCoder {
  return { atoms, lambda1, lambda2, sigma };
}

function* restoreCoder({ atoms, lambda1, lambda2, sigma }: StoredCoder): Work<Coder> {
  return makeCoder(yield* factor(atoms), { lambda1, lambda2, sigma });
}

function storeRule(rule: Rule): StoredRule {
  switch (rule.kind) {
    case "graph": {
      const { coder, link, embedding, centres } = rule;
      return { kind: "graph", coder: storeCoder(coder), link, embedding, centres };
    }
    case "prototypes": {
      const { rows, labels, confidence, clusters, metric, voters } = rule.prototypes;
      const prototypes = { rows, labels, confidence, clusters, metric, voters };
      return { kind: "prototypes", coder: rule.coder && storeCoder(rule.coder), prototypes };
    }
    case "subspaces":
      return { kind: "subspaces", subspaces: rule.subspaces };
    case "gaussians": {
      const { whiteners, peaks } = rule.gaussians;
      return { kind: "gaussians", gaussians: { whiteners, peaks } };
    }
    case "centres":
      return { kind: "centres", centres: rule.centres };
  }
}

function* restoreRule(rule: StoredRule): Work<Rule> {
  if (rule.kind === "prototypes") return { ...rule, coder: rule.coder && (yield* restoreCoder(rule.coder)) };
  return rule.kind === "graph" ? { ...rule, coder: yield* restoreCoder(rule.coder) } : rule;
}
