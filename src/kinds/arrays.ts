import type { Dataset } from "../data/dataset.ts";
import type { Layout } from "../data/layout.ts";
import type { Numbers } from "../data/table/grid.ts";
import type { Entry } from "../data/understand/choice.ts";
import { quote } from "../data/wording.ts";
import { quantile } from "../linalg/elementwise.ts";
import { Random } from "../linalg/random.ts";

// What the kinds share in making sense of an array with three dimensions or more.

export type DenseEntry = Extract<Entry, { kind: "dense" }>;

/** Files' contents rearranged so that they read as any other array of samples. */
export interface Arranged {
  entries: readonly Entry[];
  layout: Layout;
  /** What the data set has beyond that. */
  own?: Partial<Dataset>;
}

/** How an array changes along one axis. */
export interface Texture {
  /** The squared difference of neighbours over that of any two: near 0 when smooth, near 1 when unordered. */
  roughness: number;
  /** The usual difference at three steps over that at one: 3 on a smooth curve, 1 among samples that are merely sorted. */
  growth: number;
  /** The mean squared difference of any two. */
  spread: number;
}

/** The `growth` from which values follow a curve. */
export const CURVED = 1.4;
const PROBES = 6000;

export function textureAlong({ data, shape, strides }: DenseEntry, axis: number): Texture {
  const random = new Random(0, axis);
  const [length, stride] = [shape[axis], strides[axis]];
  const [near, further, far] = [0, 0, 0].map(() => new Float32Array(PROBES));
  for (let probe = 0; probe < PROBES; probe++) {
    const line = shape.reduce((at, size, i) => (i === axis ? at : at + random.below(size) * strides[i]), 0);
    const between = (a: number, b: number) => (data[line + a * stride] - data[line + b * stride]) ** 2 || 0;
    const place = random.below(length - 1);
    near[probe] = between(place, place + 1);
    further[probe] = between(place, place + 3 < length ? place + 3 : Math.max(0, place - 3));
    far[probe] = between(place, (place + 1 + random.below(length - 1)) % length);
  }
  const total = (values: Float32Array) => values.reduce((a, b) => a + b);
  // Blank margins have no differences at all, and must not count.
  const usual = (values: Float32Array) =>
    quantile(
      values.filter((value) => value > 0),
      0.6,
    );
  return {
    roughness: total(near) / total(far) || 0,
    growth: Math.sqrt(usual(further) / usual(near)) || 1,
    spread: total(far) / PROBES,
  };
}

/** The same numbers with their axes in another order. */
export function permuted(array: DenseEntry, axes: readonly number[]): DenseEntry {
  return {
    ...array,
    shape: axes.map((axis) => array.shape[axis]),
    strides: axes.map((axis) => array.strides[axis]),
  };
}

/** Takes the place of `array` as a matrix with one sample a row. */
export function asSamples(array: DenseEntry, data: Numbers, samples: number, notes: string[]): DenseEntry {
  const features = data.length / samples;
  return {
    ...array,
    holds: "samples",
    samplesAxis: 0,
    shape: [samples, features],
    strides: [features, 1],
    data,
    notes: [...(array.notes ?? []), ...notes],
  };
}

/** A copy of the values that lie at `offsets` from each of `starts`. */
export function gathered(data: Numbers, starts: ArrayLike<number>, offsets: ArrayLike<number>): Numbers {
  const out = new (data.constructor as new (length: number) => Numbers)(starts.length * offsets.length);
  for (let i = 0, at = 0; i < starts.length; i++)
    for (let j = 0; j < offsets.length; j++) out[at++] = data[starts[i] + offsets[j]];
  return out;
}

/** The place in memory of every combination of indices along these axes, the last running fastest. */
export function placesAlong({ shape, strides }: DenseEntry, ...axes: number[]): Uint32Array {
  let places = Uint32Array.of(0);
  for (const axis of axes) {
    const [outer, length] = [places, shape[axis]];
    places = new Uint32Array(outer.length * length);
    for (let i = 0; i < places.length; i++)
      places[i] = outer[Math.floor(i / length)] + (i % length) * strides[axis];
  }
  return places;
}

/** Begins a sentence on how an array was taken. */
export function subjectOf({ name, shape }: DenseEntry): string {
  return `${name ? quote(name) : "The array"} (${shape.join(" × ")})`;
}

/** The layout under which a matrix from `asSamples` is taken as it stands. */
export function asItStands(layout: Layout, { title }: DenseEntry): Layout {
  return { ...layout, variable: title, orientation: "rows", ignore: layout.ignore ?? [] };
}
