import { InputError } from "../engine/errors.ts";
import type { Work } from "../linalg/work.ts";
import { restoreRun } from "../run/checkpoint/checkpoint.ts";
import { copyGraph, restoreGraph } from "../run/checkpoint/object-graph.ts";
import { readState, storeState } from "../run/checkpoint/stored-state.ts";
import { Run } from "../run/run.ts";
import { MODEL_FORMAT, parseSavedModel, resumeSavedModel, type SavedModel } from "../run/saved-model.ts";
import type { Options } from "./options.ts";
import { blockFrom, contentOf, type BlockContent, type SampleBlock } from "./samples.ts";

export function savedWarmup(blocks: SampleBlock[], given: Options): SavedModel {
  const waiting = storeState(copyGraph(blocks.map(contentOf), {}));
  return { ...MODEL_FORMAT, options: given, given, waiting };
}

export interface Loaded {
  given: Options;
  run?: Run;
  waiting: SampleBlock[];
}

export function* load(text: string): Work<Loaded> {
  const saved = parseSavedModel(text, "This is not a whole saved model. Pass the text that save() returned.");
  const { options, given = options, state, waiting } = saved;
  if (waiting)
    return {
      given,
      waiting: whole(() => (restoreGraph(readState(waiting), {}) as BlockContent[]).map(blockFrom)),
    };
  const run = state ? whole(() => restoreRun({ graph: readState(state) })) : yield* resumeSavedModel(saved);
  return { given, waiting: [], run };
}

function whole<T>(restore: () => T): T {
  try {
    return restore();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError("The saved state is damaged or incomplete. Save it again.", { cause: error });
  }
}
