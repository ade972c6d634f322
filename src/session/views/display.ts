import { oldestRow } from "../../data/live/live.ts";
import { prepareAll } from "../../engine/features/feature-map.ts";
import { classifyAll } from "../../engine/labels/classifier.ts";
import { nearestLines } from "../../engine/labels/neighbours.ts";
import type { Model } from "../../engine/model.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import { nearestRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import type { Run } from "../../run/run.ts";
import type { Moment } from "../playback/playback.ts";

const MOST_SAMPLES = 500;
const FEWEST_SAMPLES = 60;
/** Bounds on the codes and on the samples as read, which keep a refresh short whatever m and p are. */
const MOST_CELLS = 150_000;
const MOST_VALUES = 1_600_000;

/** The samples on display, with all that is known of them which λ1, λ2 and δ do not change. */
export interface Display {
  model: Model;
  positions: Int32Array;
  rows: Int32Array;
  truth?: Int32Array;
  /** As read. */
  samples: Matrix;
  features: Matrix;
  labels: Int32Array;
  distances: Float32Array;
  atomLabels: Int32Array;
  /** For each atom, the samples nearest to it. */
  nearAtoms: Int32Array[];
}

/**
 * Up to `count` evenly spaced positions among the `window` before `end`, and the very last. They are multiples of
 * their spacing, so a sample stays on display for as long as it is in the window.
 */
export function spacedPositions(end: number, window: number, count: number): number[] {
  const start = Math.max(0, end - window);
  const spacing = Math.max(1, Math.ceil((end - start) / count));
  const positions = [];
  for (let at = Math.ceil(start / spacing) * spacing; at < end - 1; at += spacing) positions.push(at);
  return end > 0 ? [...positions, end - 1] : [];
}

export function rowsAt(run: Run, positions: ArrayLike<number>): Int32Array {
  return Int32Array.from(positions, (at) => run.rowsAt(at, at + 1)[0]);
}

export function affordableSamples(run: Run, wanted: number): number {
  return Math.max(FEWEST_SAMPLES, Math.floor(Math.min(wanted, MOST_VALUES / run.dataset.features)));
}

/** The recent samples while the stream runs, and the whole stream once it has ended. `pinned` stays on display. */
export function* displayOf(run: Run, moment: Moment, pinned?: number, last?: Display): Work<Display> {
  const { model, position, options, finished } = moment;
  const { atoms } = model.coder;
  const count = affordableSamples(run, Math.min(MOST_SAMPLES, MOST_CELLS / atoms.rows));
  const oldest = oldestRow(run.dataset);
  const spaced = spacedPositions(
    position,
    Math.min(position - oldest, finished ? Infinity : options.recent),
    count,
  );
  const positions = Int32Array.from(
    new Set(pinned !== undefined && pinned >= oldest && pinned < position ? [...spaced, pinned] : spaced),
  ).sort();

  const sameSamples =
    last?.model.features === model.features &&
    last.positions.length === positions.length &&
    last.positions.every((at, i) => at === positions[i]);
  const sameFit = last?.model.classifier === model.classifier && last.model.coder.atoms === atoms;
  if (sameSamples && sameFit) return last;

  const rows = rowsAt(run, positions);
  const samples = sameSamples ? last.samples : run.read(rows);
  const features = sameSamples ? last.features : yield* prepareAll(model.features, samples);
  return {
    model,
    positions,
    rows,
    truth: run.dataset.truth?.of(rows),
    samples,
    features,
    labels: yield* classifyAll(features, model.classifier),
    distances: nearestRows(features, atoms).distance,
    atomLabels: sameFit ? last.atomLabels : yield* classifyAll(atoms, model.classifier),
    nearAtoms: nearestLines(atoms, features, 4),
  };
}
