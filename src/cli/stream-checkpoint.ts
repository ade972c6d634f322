import { existsSync, readFileSync } from "node:fs";
import type { Layout } from "../data/layout.ts";
import type { Opening } from "../data/stream-opening.ts";
import { rowsOf } from "../data/stream.ts";
import { InputError } from "../engine/errors.ts";
import { ENGINE_OPTIONS } from "../engine/options.ts";
import { load } from "../library/saved.ts";
import type { Work } from "../linalg/work.ts";
import { STATE_CLASSES } from "../run/checkpoint/checkpoint.ts";
import { copyGraph, restoreGraph } from "../run/checkpoint/object-graph.ts";
import { readState, storeState, type StoredState } from "../run/checkpoint/stored-state.ts";
import { savedModelOf } from "../run/saved-model.ts";
import type { Overrides } from "../run/settings.ts";
import { flagName } from "./arguments.ts";
import type { Written } from "./label-sink.ts";
import { LabelledStream, type TrueLabels } from "./labelled-stream.ts";
import { writeWhole } from "./out.ts";

const VERSION = 1;

/** The file of `--checkpoint`: these fields, and once the warm-up is in, those of a resumable model. Never rename one. */
interface Stored {
  /** How many rows of data the source need not send again. */
  rows: number;
  stream: {
    version: number;
    settings: Overrides;
    layout: Layout;
    opening: Opening;
    /** Where the labels of those rows end in the file of `--out`. */
    out?: Written;
    truth?: StoredState;
  };
}

/** How far standard input has come. */
export interface Progress {
  settings: Overrides;
  layout: Layout;
  opening: Opening;
  /** Absent until the warm-up is in. */
  stream?: LabelledStream;
  out?: Written;
}

export function rowsIn({ stream, opening, layout }: Progress): number {
  return stream?.run.position ?? rowsOf(opening, layout);
}

export function* writeCheckpoint(path: string, progress: Progress): Work<void> {
  const { settings, layout, opening, stream, out } = progress;
  const truth = stream && storeState(copyGraph(stream.truth, STATE_CLASSES));
  const stored: Stored = {
    rows: rowsIn(progress),
    stream: { version: VERSION, settings, layout, opening, out, truth },
  };
  const given = Object.entries(settings).filter(([name]) => name in ENGINE_OPTIONS || name === "method");
  const model = stream && (yield* savedModelOf(stream.run, Object.fromEntries(given), true));
  writeWhole(path, JSON.stringify({ ...stored, ...model }), "--checkpoint");
}

/** Undefined if there is none yet. Settings may be left out at a restart, but not changed. */
export function* readCheckpoint(
  path: string,
  settings: Overrides,
  layout: Layout,
): Work<Progress | undefined> {
  const text = existsSync(path) ? readFileSync(path, "utf8") : "";
  if (text === "") return undefined;
  const { stream: stored } = parse(path, text);
  const before: Record<string, unknown> = { ...stored.settings, ...stored.layout };
  for (const [name, value] of Object.entries({ ...settings, ...layout })) {
    if (value === undefined || JSON.stringify(value) === JSON.stringify(before[name])) continue;
    throw new InputError(
      `"${path}" was made with another ${flagName(name)}. Give the same as then, or name a new checkpoint to start afresh.`,
    );
  }
  const { run } = stored.truth ? yield* load(text) : {};
  const truth = stored.truth && (restoreGraph(readState(stored.truth), STATE_CLASSES) as TrueLabels);
  return { ...stored, stream: run && new LabelledStream(run, truth) };
}

function parse(path: string, text: string): Stored {
  let stored: Partial<Stored> | undefined;
  try {
    stored = JSON.parse(text) as Partial<Stored>;
  } catch {
    // Reported below, as for JSON of another kind.
  }
  if (Number(stored?.stream?.version) > VERSION)
    throw new InputError(`"${path}" is a checkpoint of a later release. Update oensc to open it.`);
  if (!stored?.stream?.opening)
    throw new InputError(
      `"${path}" is not a whole checkpoint, and is left as it is. Give --checkpoint another name.`,
    );
  return stored as Stored;
}
