import type { Layout } from "../../data/layout.ts";
import { checkLimit } from "../../data/limits.ts";
import type { Entry } from "../../data/understand/choice.ts";
import { asLabels } from "../../data/understand/labels.ts";
import { count, quote } from "../../data/wording.ts";
import { InputError } from "../../engine/errors.ts";
import {
  asItStands,
  asSamples,
  permuted,
  placesAlong,
  subjectOf,
  textureAlong,
  type Arranged,
  type DenseEntry,
} from "../arrays.ts";

const FEWEST_POINTS = 4;
/** A tracked point moves far less in one frame than the points lie apart. These are squared distances. */
const SMALL_STEP = 0.02;

/** The array as coordinates × points × frames, if it holds tracks or is said to. */
export function findTracks(
  array: DenseEntry,
  entries: readonly Entry[],
  said: boolean,
): DenseEntry | undefined {
  if (array.shape.length !== 3) return undefined;
  for (const axis of [0, 2, 1]) {
    if (array.shape[axis] !== 2 && array.shape[axis] !== 3) continue;
    const tracks = pointsFirst(
      permuted(array, [axis, ...[0, 1, 2].filter((other) => other !== axis)]),
      entries,
    );
    const [coordinates, points] = tracks.shape;
    if (points < FEWEST_POINTS) continue;
    if (said || (coordinates === 3 ? endsInOnes(tracks) : axis === 0 || staysInPlace(tracks))) return tracks;
  }
  return undefined;
}

/** The labels count the points. Without them, time is the axis along which the coordinates change smoothly. */
function pointsFirst(array: DenseEntry, entries: readonly Entry[]): DenseEntry {
  const labelled = [1, 2].map((axis) =>
    entries.some(
      (entry) => entry.shape.includes(array.shape[axis]) && asLabels(entry)?.length === array.shape[axis],
    ),
  );
  const swap = labelled[0] === labelled[1] ? 4 * stepAlong(array, 1) < stepAlong(array, 2) : labelled[1];
  return swap ? permuted(array, [0, 2, 1]) : array;
}

function stepAlong(array: DenseEntry, axis: number): number {
  const { roughness, spread } = textureAlong(array, axis);
  return roughness * spread;
}

/** Two channels of a time series have the same shape, but swing further in time than from sample to sample. */
function staysInPlace(tracks: DenseEntry): boolean {
  const apart = textureAlong(tracks, 1).spread;
  return stepAlong(tracks, 2) < SMALL_STEP * apart && textureAlong(tracks, 2).spread < apart;
}

function endsInOnes(tracks: DenseEntry): boolean {
  const { data, strides } = tracks;
  const third = Array.from(placesAlong(tracks, 1, 2), (at) => data[at + 2 * strides[0]]);
  const ones = third.filter((value) => Math.abs(value - 1) < 1e-4).length;
  // A point that was lost for a frame may have 0 or NaN there.
  return 2 * ones > third.length && ones + third.filter((value) => !value).length === third.length;
}

export function arrangeTracks(found: DenseEntry, entries: readonly Entry[], layout: Layout): Arranged {
  const cubes = entries.filter(
    (entry): entry is DenseEntry => entry.kind === "dense" && entry.shape.length === 3,
  );
  const second = cubes.find(({ file }) => file !== found.file);
  if (second) {
    throw new InputError(
      `${quote(second.title)} is from another film, and tracks are clustered film by film. Open one file, or give them all to oensc study.`,
    );
  }
  // Hopkins155 has its tracks twice, and only those in pixels keep the picture's proportions.
  const twins = layout.variable ? [] : cubes.flatMap((cube) => findTracks(cube, entries, false) ?? []);
  const tracks = twins
    .filter(({ shape }) => String(shape) === String(found.shape))
    .reduce((a, b) => (textureAlong(b, 1).spread > textureAlong(a, 1).spread ? b : a), found);

  const [, points, frames] = tracks.shape;
  checkLimit("features", 2 * frames, "a track");
  const { rows, gaps } = flatten(tracks);
  const stored = cubes.find(({ title }) => title === tracks.title) ?? tracks;
  const samples = asSamples(tracks, rows, points, [
    `${subjectOf(stored)} is taken as the tracks of ${count(points, "point")} over ${count(frames, "frame")}.`,
    ...(gaps
      ? [
          `Warning: ${count(gaps, "position is", "positions are")} missing; each is filled in from the frames around it.`,
        ]
      : []),
  ]);
  return {
    entries: [samples, ...entries.filter((entry) => entry.shape.length < 3)],
    layout: { ...asItStands(layout, samples), image: "none" },
    own: { tracks: { frames }, featureNames: trackFeatureNames(frames) },
  };
}

export function trackFeatureNames(frames: number): string[] {
  return Array.from({ length: 2 * frames }, (_, i) => `${"xy"[i % 2]}${(i >> 1) + 1}`);
}

function flatten(tracks: DenseEntry): { rows: Float32Array; gaps: number } {
  const { data, strides, shape } = tracks;
  const places = placesAlong(tracks, 1, 2);
  const rows = new Float32Array(2 * places.length);
  let gaps = 0;
  places.forEach((at, i) => {
    const weight = shape[0] === 3 ? data[at + 2 * strides[0]] : 1;
    rows[2 * i] = data[at] / weight;
    rows[2 * i + 1] = data[at + strides[0]] / weight;
    gaps += Number(!Number.isFinite(rows[2 * i] + rows[2 * i + 1]));
  });
  for (let at = 0; gaps > 0 && at < rows.length; at += 2 * shape[2])
    fillGaps(rows.subarray(at, at + 2 * shape[2]));
  return { rows, gaps };
}

/** In a straight line between the nearest known positions; at either end the point stands still. */
function fillGaps(track: Float32Array): void {
  for (const first of [0, 1]) {
    let last: number | undefined;
    for (let at = first; at < track.length; at += 2) {
      if (!Number.isFinite(track[at])) continue;
      for (let gap = last === undefined ? first : last + 2; gap < at; gap += 2)
        track[gap] =
          last === undefined
            ? track[at]
            : track[last] + ((track[at] - track[last]) * (gap - last)) / (at - last);
      last = at;
    }
    for (let gap = (last ?? Infinity) + 2; gap < track.length; gap += 2) track[gap] = track[gap - 2];
  }
}
