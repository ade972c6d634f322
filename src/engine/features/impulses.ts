import { copy, row, type Matrix } from "../../linalg/matrix.ts";
import type { Size } from "../declaration.ts";

// Impulse noise, or salt and pepper, sets pixels to black or white whatever lies around them. Clean pictures are
// black or white too, but hardly ever with no like pixel beside them, so such lone pixels give the noise's rate.
// A pixel is repaired if, for the grey level around it, extremes are not much commoner than that rate explains.

export interface Impulses {
  size: Size;
  /** The values that an impulse takes: black, then white. */
  extremes: [number, number];
  /** For each extreme, how far it must be from the median of its neighbours to count as an impulse. */
  distances: [number, number];
  /** The estimated share of the pixels that are impulses. */
  share: number;
}

const LEVELS = 16;
const MOST_PIXELS = 100_000;
/** A grey level's rate counts once it rests on this many pixels. */
const TELLING_PIXELS = 200;
/** An extreme pixel is alone if all its neighbours are this many levels away. */
const ALONE = 4;
/** A pixel is repaired where at least this share of its like are noise. */
const LIKELY = 0.4;
/** Less noise than this does no harm; clean pictures, the tiny ones above all, can seem to have as much. */
const HARMFUL = { share: 0.01, pixels: 4.5 };

const around = new Float32Array(8);

/** Sorts the up to eight neighbours into `around`, and returns how many there are. */
function sortNeighbours(pixels: Float32Array, { height, width }: Size, at: number): number {
  const x = at % width;
  const y = (at - x) / width;
  let count = 0;
  for (let i = Math.max(0, y - 1); i <= y + 1 && i < height; i++) {
    for (let j = Math.max(0, x - 1); j <= x + 1 && j < width; j++) {
      if (i === y && j === x) continue;
      const value = pixels[i * width + j];
      let place = count++;
      for (; place > 0 && around[place - 1] > value; place--) around[place] = around[place - 1];
      around[place] = value;
    }
  }
  return count;
}

function medianAround(count: number): number {
  return (around[count >> 1] + around[Math.max(0, count - 1) >> 1]) / 2;
}

export function fitImpulses(pictures: Matrix, size: Size): Impulses {
  const count = Math.min(pictures.rows, Math.ceil(MOST_PIXELS / pictures.cols));
  const some = Array.from({ length: count }, (_, i) =>
    row(pictures, Math.floor((i * pictures.rows) / count)),
  );
  let [low, high] = [Infinity, -Infinity];
  for (const pixels of some) {
    for (const value of pixels) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  const step = (high - low) / LEVELS || 1;
  const [black, white] = [low, high].map((extreme) => countExtremes(some, size, extreme, step));
  const rate = (black.alone + white.alone) / Math.max(black.apart + white.apart, TELLING_PIXELS);
  const distance = ({ pixels, extremes, apart, alone }: ExtremeCounts) => {
    const own = apart < TELLING_PIXELS ? rate : alone / apart;
    const clean = (all: number, level: number) =>
      all >= TELLING_PIXELS && LIKELY * extremes[level] > own * all;
    return step * (own > 0 ? pixels.findLastIndex(clean) + 1 : LEVELS + 1);
  };
  return { size, extremes: [low, high], distances: [distance(black), distance(white)], share: 2 * rate };
}

interface ExtremeCounts {
  /** By how many levels the median of the neighbours is from the extreme: all pixels, and those at the extreme. */
  pixels: Float64Array;
  extremes: Float64Array;
  /** The pixels with no neighbour near the extreme, and those of them that are at it. */
  apart: number;
  alone: number;
}

function countExtremes(pictures: Float32Array[], size: Size, extreme: number, step: number): ExtremeCounts {
  const counts = { pixels: new Float64Array(LEVELS), extremes: new Float64Array(LEVELS), apart: 0, alone: 0 };
  const levels = (value: number) => Math.min(LEVELS - 1, Math.floor(Math.abs(value - extreme) / step));
  for (const pixels of pictures) {
    for (let at = 0; at < pixels.length; at++) {
      const count = sortNeighbours(pixels, size, at);
      const [level, hit] = [levels(medianAround(count)), Number(pixels[at] === extreme)];
      counts.pixels[level]++;
      counts.extremes[level] += hit;
      if (count < around.length || Math.min(levels(around[0]), levels(around[count - 1])) < ALONE) continue;
      counts.apart++;
      counts.alone += hit;
    }
  }
  return counts;
}

/** Whether the pictures have enough impulses to need repair. */
export function isHarmful({ share, size }: Impulses): boolean {
  return share >= HARMFUL.share && share * size.height * size.width >= HARMFUL.pixels;
}

/** Gives each impulse the mean of its sound neighbours. All other pixels stay exactly as they are. */
export function repairImpulses(pictures: Matrix, { size, extremes, distances }: Impulses): Matrix {
  const { height, width } = size;
  const [low, high] = extremes;
  const out = copy(pictures);
  const struck = new Uint8Array(pictures.cols);
  const medians = new Float32Array(pictures.cols);
  for (let picture = 0; picture < out.rows; picture++) {
    const pixels = row(out, picture);
    for (let at = 0; at < pixels.length; at++) {
      const value = pixels[at];
      struck[at] = 0;
      if (value !== low && value !== high) continue;
      medians[at] = medianAround(sortNeighbours(pixels, size, at));
      const distance = Math.abs(value - medians[at]);
      if (distance > 0 && distance >= distances[value === low ? 0 : 1]) struck[at] = 1;
    }
    for (let at = struck.indexOf(1); at >= 0; at = struck.indexOf(1, at + 1)) {
      const x = at % width;
      const y = (at - x) / width;
      let total = 0;
      let weights = 0;
      for (let i = Math.max(0, y - 1); i <= y + 1 && i < height; i++) {
        for (let j = Math.max(0, x - 1); j <= x + 1 && j < width; j++) {
          if (struck[i * width + j]) continue;
          const weight = i === y || j === x ? 4 : 1;
          total += weight * pixels[i * width + j];
          weights += weight;
        }
      }
      pixels[at] = weights ? total / weights : medians[at];
    }
  }
  return out;
}
