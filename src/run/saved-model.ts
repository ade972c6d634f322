import { parseSize, parseValues } from "../engine/declaration.ts";
import { factor } from "../engine/dictionary/dictionary.ts";
import { InputError } from "../engine/errors.ts";
import { Engine } from "../engine/oensc.ts";
import {
  ENGINE_DEFAULTS,
  ENGINE_OPTIONS,
  VARIANTS,
  type EngineOptions,
  type Variant,
} from "../engine/options.ts";
import { loadModel, saveModel } from "../engine/saved-model/saved-model.ts";
import type { Work } from "../linalg/work.ts";
import { takeCheckpoint } from "./checkpoint/checkpoint.ts";
import { storeState, type StoredState } from "./checkpoint/stored-state.ts";
import { Run } from "./run.ts";

export const MODEL_FORMAT = { format: "oensc-model", version: 2 };

/** The library's options. */
type Options = Partial<EngineOptions> & {
  method?: Variant;
  auto?: boolean;
  image?: string;
  features?: number;
};

/** A model as it stands in users' files. Never rename or remove a field. */
export interface SavedModel {
  format: string;
  version: number;
  /** Every option as it was used, so that later defaults cannot change the model. */
  options: Options;
  /** The options that the user set, which alone hold for a new fit. Version 1 did not tell them from the others. */
  given?: Options;
  automaticDelta?: number;
  /** The labels had not yet settled after a change of the stream. */
  unsettled?: boolean;
  model?: unknown;
  /** A resumable stream has its whole state beside the model. */
  state?: StoredState;
  /** Before its warm-up is full, it has only the samples so far. */
  waiting?: StoredState;
}

export function* savedModelOf(run: Run, given: Options, resumable = false): Work<SavedModel> {
  const engine = run.engine!;
  const scorer = run.outliers?.ready ? yield* run.outliers.scorer(false) : undefined;
  return {
    ...MODEL_FORMAT,
    options: { ...given, ...engine.options },
    given,
    automaticDelta: engine.codebook.automaticDelta,
    unsettled: engine.unsettled || undefined,
    model: JSON.parse(saveModel(engine.model(), engine.input, scorer)),
    state: resumable ? storeState((yield* takeCheckpoint(run)).graph) : undefined,
  };
}

/** `otherwise` is what to say of text that is no saved model. */
export function parseSavedModel(text: string, otherwise: string): SavedModel {
  let saved: Partial<SavedModel> | null = null;
  try {
    saved = JSON.parse(text) as Partial<SavedModel> | null;
  } catch {
    // Reported below, as for JSON of another kind.
  }
  if (saved?.format !== MODEL_FORMAT.format) throw new InputError(otherwise);
  if (Number(saved.version) > MODEL_FORMAT.version)
    throw new InputError(
      `This model is in format ${saved.version}, from a later release. Update oensc to open it.`,
    );
  if (!saved.options || !(Number(saved.automaticDelta) > 0 || saved.waiting)) throw new InputError(otherwise);
  return saved as SavedModel;
}

/** A run that has the saved model and none of its samples. */
export function* resumeSavedModel({ options, automaticDelta = 0, unsettled, model }: SavedModel): Work<Run> {
  const { method = "oensc-b", image = "none", auto: _auto, features: _features, ...own } = options;
  const variant = VARIANTS.find((name) => name === method);
  if (!variant)
    throw new InputError("The saved model is damaged: it names no method of ours. Save it again.");
  const { input, features, coder, classifier, scorer } = yield* loadModel(JSON.stringify(model));
  const codebook = { features, coder, dictionary: yield* factor(coder.atoms), automaticDelta };
  const settings = { ...ENGINE_DEFAULTS, ...parseValues(ENGINE_OPTIONS, own) };
  return Run.resume(
    Engine.resume(codebook, classifier, settings, { variant, image: parseSize(image), input }, unsettled),
    scorer,
  );
}
