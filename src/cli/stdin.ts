import { resolve } from "node:path";
import type { Layout } from "../data/layout.ts";
import { readStream } from "../data/stream.ts";
import { count } from "../data/wording.ts";
import { labelsHeader } from "../data/writers/labels.ts";
import { warmupSize } from "../engine/dictionary/codebook.ts";
import { InputError } from "../engine/errors.ts";
import { complete, drive } from "../linalg/work.ts";
import { Run } from "../run/run.ts";
import { DEFAULT_SETTINGS, type Overrides } from "../run/settings.ts";
import type { CLUSTER_FLAGS } from "./flags.ts";
import { Interrupted, interruptible } from "./interruptible.ts";
import { LabelSink } from "./label-sink.ts";
import { LabelledStream, SCORED_SAMPLES } from "./labelled-stream.ts";
import { streamLayout, type LayoutFlags } from "./open.ts";
import { checkWritable } from "./out.ts";
import { readCheckpoint, rowsIn, writeCheckpoint, type Progress } from "./stream-checkpoint.ts";
import { explainSettings, printSummary, type Summary } from "./summary.ts";

type Flags = LayoutFlags & Partial<Record<keyof typeof CLUSTER_FLAGS, string>>;
type Write = (header: string, lines: string) => Promise<void>;

/** `oensc cluster -`. The labels go to stdout, unless --out takes them or --json wants it for itself. */
export async function clusterStdin(overrides: Overrides, flags: Flags): Promise<void> {
  const layout = streamLayout(overrides, flags);
  const { out, checkpoint } = flags;
  const earlier = openCheckpoint(overrides, layout, flags);
  const progress = earlier ?? freshStart(overrides, layout);
  if (process.stdin.isTTY) console.error("Reading rows of CSV from standard input; Ctrl-D ends them.");
  const json = flags.json === "true";
  const sink = new LabelSink(out, json, earlier?.stream && (earlier.out ?? true));
  try {
    const summary =
      checkpoint === undefined
        ? await follow(process.stdin, progress, sink.write.bind(sink))
        : await followWithCheckpoints(checkpoint, progress, sink, flags);
    if (summary) printSummary(summary, json, out !== undefined || json ? console.log : console.error);
  } finally {
    await sink.close();
  }
}

function freshStart(settings: Overrides, layout: Layout): Progress {
  return { settings, layout, opening: { text: "", complete: false } };
}

function openCheckpoint(settings: Overrides, layout: Layout, flags: Flags): Progress | undefined {
  const { checkpoint, out, replay, checkpointEvery } = flags;
  if (checkpoint === undefined) {
    if (replay ?? checkpointEvery)
      throw new InputError("--replay and --checkpoint-every need --checkpoint FILE.");
    return undefined;
  }
  checkWritable(checkpoint, ["-"], "--checkpoint");
  if (out !== undefined && resolve(out) === resolve(checkpoint))
    throw new InputError("--out and --checkpoint name the same file. Give each its own.");
  const earlier = complete(readCheckpoint(checkpoint, settings, layout));
  if (earlier) console.error(`Going on from "${checkpoint}", which has ${count(rowsIn(earlier), "row")}.`);
  return earlier;
}

/** Undefined if a signal has stopped it. */
async function followWithCheckpoints(
  path: string,
  progress: Progress,
  sink: LabelSink,
  { checkpointEvery = "10", replay }: Flags,
): Promise<Summary | undefined> {
  const seconds = Number(checkpointEvery);
  if (!(seconds > 0 && seconds <= 1e6))
    throw new InputError(`--checkpoint-every must be a number of seconds above 0, not "${checkpointEvery}".`);
  const extent = () => progress.stream?.run.position ?? -progress.opening.text.length;
  let saved = { extent: extent(), at: performance.now() };
  async function save(after = 0): Promise<void> {
    if (extent() === saved.extent || performance.now() - saved.at < 1000 * after) return;
    progress.out = await sink.settle();
    complete(writeCheckpoint(path, progress));
    saved = { extent: extent(), at: performance.now() };
  }
  // A failure in the middle of a block leaves a state that must not be saved.
  let whole = true;
  const write: Write = async (header, lines) => {
    await sink.write(header, lines);
    whole = true;
  };
  const input = interruptible(process.stdin, seconds / 4, () => save(seconds));
  try {
    return await follow(input, progress, write, replay === "true", () => (whole = false));
  } catch (error) {
    if (!(error instanceof Interrupted)) {
      // A warm-up that was refused would be refused at every restart.
      whole &&= progress.stream !== undefined;
      throw error;
    }
    process.exitCode = error.exitCode;
    console.error(
      `Stopped after ${count(rowsIn(progress), "row")}. The same command goes on from "${path}".`,
    );
    return undefined;
  } finally {
    if (whole) await save();
    await input.return(undefined);
  }
}

/** Labels rows as they come, and writes each block before it reads on. */
export function labelStream(
  input: AsyncIterable<Uint8Array>,
  overrides: Overrides,
  layout: Layout,
  write: (text: string) => Promise<void>,
): Promise<Summary> {
  let blocks = 0;
  return follow(input, freshStart(overrides, layout), (header, lines) =>
    write(blocks++ ? lines : header + lines),
  );
}

/** Keeps `progress` up to date. From `onBlock` until `write` has ended, it is in the middle of a block. */
async function follow(
  input: AsyncIterable<Uint8Array>,
  progress: Progress,
  write: Write,
  replayed = false,
  onBlock?: () => void,
): Promise<Summary> {
  const { settings, layout, opening } = progress;
  const onRestart = () =>
    console.error(
      "Warning: standard input starts as it did before. If it has started over, stop and add --replay.",
    );
  const blocks = readStream(input, layout, warmupSize({ ...DEFAULT_SETTINGS, ...settings }), {
    opening,
    replayed,
    onRestart,
  });
  let [features, known] = [0, progress.stream?.run.position ?? 0];
  for await (const block of blocks) {
    const { warmup, rows, labels, notes } = block;
    features = warmup.columns ?? warmup.features;
    const passed = Math.min(known, rows.length);
    known = replayed ? known - passed : 0;
    if (passed === rows.length) continue;
    for (const note of notes) console.error(note);
    onBlock?.();
    if (!progress.stream) {
      const run = await drive(Run.start(warmup, { ...settings, order: "file" }, { outliers: "arrival" }));
      explainSettings(run);
      progress.stream = new LabelledStream(run);
    }
    await write(
      labelsHeader({ label: labels, id: block.ids, outliers: true }),
      await drive(progress.stream.take(block, settings, passed)),
    );
  }
  if (!progress.stream) throw new InputError("standard input: it has no rows of data.");
  const summary = progress.stream.summary(features);
  for (const note of progress.stream.run.notes()) console.error(note);
  if (summary.acc !== undefined)
    console.error(
      `A stream has no second pass: the scores are for the labels that its last ${Math.min(summary.samples, SCORED_SAMPLES)} samples got on arrival.`,
    );
  return summary;
}
