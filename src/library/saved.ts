import { factor } from "../engine/dictionary/dictionary.ts";
import { InputError } from "../engine/errors.ts";
import { Engine } from "../engine/oensc.ts";
import { ENGINE_DEFAULTS } from "../engine/options.ts";
import { loadModel, saveModel } from "../engine/saved-model/saved-model.ts";
import type { Work } from "../linalg/work.ts";
import { checkOptions, type Options } from "./options.ts";

const FORMAT = "oensc-model";
const VERSION = 1;

interface Saved {
  format: string;
  version: number;
  /** Every option as it was used, so that later defaults cannot change the model. */
  options: Options;
  automaticDelta: number;
  model: unknown;
}

export function save(engine: Engine, given: Options): string {
  const { automaticDelta } = engine.codebook;
  const model: unknown = JSON.parse(saveModel(engine.model(), engine.input));
  const saved: Saved = {
    format: FORMAT,
    version: VERSION,
    options: { ...given, ...engine.options },
    automaticDelta,
    model,
  };
  return JSON.stringify(saved);
}

export function* load(text: string): Work<{ engine: Engine; options: Options }> {
  const { version, options, automaticDelta, model } = parse(text);
  if (version > VERSION)
    throw new InputError(
      `This model is in format ${version}, from a later release. Update oensc to open it.`,
    );
  const { variant, image, fixed } = checkOptions(options);
  const { input, features, coder, classifier } = yield* loadModel(JSON.stringify(model));
  const codebook = { features, coder, dictionary: yield* factor(coder.atoms), automaticDelta };
  return {
    engine: Engine.resume(codebook, classifier, { ...ENGINE_DEFAULTS, ...fixed }, { variant, image, input }),
    options,
  };
}

function parse(text: string): Saved {
  try {
    const saved = JSON.parse(text) as Saved;
    if (saved.format === FORMAT && (saved.version > VERSION || (saved.options && saved.automaticDelta > 0)))
      return saved;
  } catch {
    // Reported below, as for JSON of another kind.
  }
  throw new InputError("This is not a whole saved model. Pass the text that save() returned.");
}
