import { factor } from "../engine/dictionary/dictionary.ts";
import { InputError } from "../engine/errors.ts";
import { Engine } from "../engine/oensc.ts";
import { ENGINE_DEFAULTS } from "../engine/options.ts";
import { loadModel, saveModel } from "../engine/saved-model/saved-model.ts";
import type { Work } from "../linalg/work.ts";
import { restoreRun, takeCheckpoint } from "../run/checkpoint/checkpoint.ts";
import { copyGraph, restoreGraph } from "../run/checkpoint/object-graph.ts";
import { readState, storeState, type StoredState } from "../run/checkpoint/stored-state.ts";
import { Run } from "../run/run.ts";
import { checkOptions, type Options } from "./options.ts";
import { blockFrom, contentOf, type BlockContent, type SampleBlock } from "./samples.ts";

const FORMAT = "oensc-model";
const VERSION = 2;

/** A model as it stands in users' files. Never rename or remove a field. */
export interface Saved {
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

export function* savedRun(run: Run, given: Options, resumable = false): Work<Saved> {
  const engine = run.engine!;
  const scorer = run.outliers?.ready ? yield* run.outliers.scorer(false) : undefined;
  return {
    format: FORMAT,
    version: VERSION,
    options: { ...given, ...engine.options },
    given,
    automaticDelta: engine.codebook.automaticDelta,
    unsettled: engine.unsettled || undefined,
    model: JSON.parse(saveModel(engine.model(), engine.input, scorer)),
    state: resumable ? storeState((yield* takeCheckpoint(run)).graph) : undefined,
  };
}

export function savedWarmup(blocks: SampleBlock[], given: Options): Saved {
  const waiting = storeState(copyGraph(blocks.map(contentOf), {}));
  return { format: FORMAT, version: VERSION, options: given, given, waiting };
}

export interface Loaded {
  given: Options;
  run?: Run;
  waiting: SampleBlock[];
}

export function* load(text: string): Work<Loaded> {
  const {
    version,
    options,
    given = options,
    automaticDelta = 0,
    unsettled,
    model,
    state,
    waiting,
  } = parse(text);
  if (version > VERSION)
    throw new InputError(
      `This model is in format ${version}, from a later release. Update oensc to open it.`,
    );
  if (waiting)
    return {
      given,
      waiting: whole(() => (restoreGraph(readState(waiting), {}) as BlockContent[]).map(blockFrom)),
    };
  if (state) return { given, waiting: [], run: whole(() => restoreRun({ graph: readState(state) })) };
  const { variant, image, fixed } = checkOptions(options);
  const { input, features, coder, classifier, scorer } = yield* loadModel(JSON.stringify(model));
  const codebook = { features, coder, dictionary: yield* factor(coder.atoms), automaticDelta };
  const setup = { variant, image, input };
  const engine = Engine.resume(codebook, classifier, { ...ENGINE_DEFAULTS, ...fixed }, setup, unsettled);
  return { given, waiting: [], run: Run.resume(engine, scorer) };
}

function whole<T>(restore: () => T): T {
  try {
    return restore();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError("The saved state is damaged or incomplete. Save it again.", { cause: error });
  }
}

function parse(text: string): Saved {
  try {
    const saved = JSON.parse(text) as Saved;
    const complete = saved.options && (Number(saved.automaticDelta) > 0 || saved.waiting);
    if (saved.format === FORMAT && (saved.version > VERSION || complete)) return saved;
  } catch {
    // Reported below, as for JSON of another kind.
  }
  throw new InputError("This is not a whole saved model. Pass the text that save() returned.");
}
