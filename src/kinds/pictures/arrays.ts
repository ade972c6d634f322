import type { Layout } from "../../data/layout.ts";
import { checkLimit } from "../../data/limits.ts";
import { spreadRows } from "../../data/subsample.ts";
import type { Entry } from "../../data/understand/choice.ts";
import { asLabels } from "../../data/understand/labels.ts";
import { detectRaster } from "../../data/understand/pictures.ts";
import { usualAxis } from "../../data/understand/samples.ts";
import { count } from "../../data/wording.ts";
import {
  CURVED,
  gathered,
  placesAlong,
  subjectOf,
  textureAlong,
  type Arranged,
  type DenseEntry,
} from "../arrays.ts";

const PROBE_SAMPLES = 100;
const MOST_CHANNELS = 4;
const SHORTEST_SIDE = 8;

/** The end of an array along which some labels run. */
export function labelledAxis({ shape }: DenseEntry, entries: readonly Entry[]): number | undefined {
  return [0, shape.length - 1].find((axis) =>
    entries.some((entry) => entry.shape.includes(shape[axis]) && asLabels(entry)?.length === shape[axis]),
  );
}

/** Whether an array is features × samples × classes, or height × width × samples × classes. */
export function isByClasses(array: DenseEntry): boolean {
  const { shape, data } = array;
  const [each, classes] = shape.slice(-2);
  if (shape.length === 4) {
    const roughness = shape.map((_, axis) => textureAlong(array, axis).roughness);
    return (
      Math.min(each, classes) > (array.matlab ? 1 : MOST_CHANNELS) &&
      each > MOST_CHANNELS &&
      Math.min(shape[0], shape[1]) >= SHORTEST_SIDE &&
      Math.max(roughness[0], roughness[1]) < Math.min(0.7, roughness[3])
    );
  }
  if (shape.length !== 3 || shape[0] <= Math.max(each, classes)) return false;
  const starts = placesAlong(array, 2, 1);
  const probed = Array.from(spreadRows(starts.length, PROBE_SAMPLES), (sample) => starts[sample]);
  const values = Float32Array.from(gathered(data, probed, placesAlong(array, 0)));
  return detectRaster({ rows: probed.length, cols: shape[0], data: values }) !== undefined;
}

export function arrangeByClasses(array: DenseEntry, entries: readonly Entry[], layout: Layout): Arranged {
  const { shape, name, title, file } = array;
  const inner = shape.slice(0, -2);
  const [each, classes] = shape.slice(-2);
  checkLimit("categories", classes, "its last dimension");
  const data = gathered(
    array.data,
    placesAlong(array, shape.length - 1, shape.length - 2),
    placesAlong(array, ...inner.keys()),
  );
  const offer = layout.kind ? "" : " If a sample is one slice of it, set the kind to stack (--kind).";
  const samples: DenseEntry = {
    ...array,
    holds: "samples",
    data,
    shape: [each * classes, ...inner],
    strides: inner.length === 1 ? [inner[0], 1] : [inner[0] * inner[1], inner[1], 1],
    notes: [
      `${subjectOf(array)} is taken as ${count(each, "sample")} of each of ${count(classes, "class", "classes")}.${offer}`,
    ],
  };
  const labels: Entry = {
    kind: "dense",
    name: "class",
    title: `the last index of ${name || title}`,
    file,
    shape: [each * classes],
    strides: [1],
    data: Uint16Array.from({ length: each * classes }, (_, sample) => Math.floor(sample / each) + 1),
  };
  return {
    entries: [samples, labels, ...entries.filter((entry) => entry.file !== file)],
    layout: { ...layout, variable: title, orientation: "rows", ignore: layout.ignore ?? [] },
  };
}

/** The end along which a stack's slices lie. A picture's sides follow curves, and the run of samples does not. */
export function stackAxis(array: DenseEntry): number {
  const [a, b, c] = array.shape;
  if (Math.min(a, b, c) <= MOST_CHANNELS || (a === b) !== (b === c)) return usualAxis(array);
  const [first, middle, last] = [0, 1, 2].map((axis) => textureAlong(array, axis).growth);
  const sides = (one: number, other: number, samples: number) =>
    Math.min(one, other) > Math.max(CURVED, 1.15 * samples);
  return sides(first, middle, last) ? 2 : sides(middle, last, first) ? 0 : usualAxis(array);
}
