import { copy, row, type Matrix } from "../../linalg/matrix.ts";
import type { Size } from "../declaration.ts";

// Impulse noise, or salt and pepper, sets pixels to black or white whatever lies around them. Clean pictures are
// black or white too, but only where the surroundings make that likely. So the warm-up shows, for each grey level of
// the surroundings, how often a pixel is extreme; the lowest such rate is the noise.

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
const MOST_PIXELS = 200_000;
/** A grey level's rate counts once it rests on this many pixels. */
const TELLING_PIXELS = 200;
/** A pixel is repaired where at least this share of its like are noise. */
const LIKELY = 0.4;
/** Less noise than this does no harm, and sharp clean pictures can seem to have as much. */
const HARMFUL_SHARE = 0.01;

const around = new Float32Array(8);

/** Of the up to eight neighbours. */
function neighbourMedian(pixels: Float32Array, { height, width }: Size, at: number): number {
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
  return count ? (around[count >> 1] + around[(count - 1) >> 1]) / 2 : pixels[at];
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
  const [all, black, white] = [0, 1, 2].map(() => new Float64Array(LEVELS));
  for (const pixels of some) {
    for (let at = 0; at < pixels.length; at++) {
      const level = Math.min(LEVELS - 1, Math.floor((neighbourMedian(pixels, size, at) - low) / step));
      all[level]++;
      if (pixels[at] === low) black[level]++;
      if (pixels[at] === high) white[level]++;
    }
  }
  const [pepper, salt] = [noiseAmong(black, all), noiseAmong(white.reverse(), all.slice().reverse())];
  return {
    size,
    extremes: [low, high],
    distances: [pepper.from * step, salt.from * step],
    share: pepper.rate + salt.rate,
  };
}

/** From counts by level, nearest to the extreme first: the rate of noise, and the level from which it prevails. */
function noiseAmong(extreme: Float64Array, all: Float64Array): { rate: number; from: number } {
  const rates = Array.from(all, (count, level) => (count < TELLING_PIXELS ? NaN : extreme[level] / count));
  // Each rate is pooled with all farther levels, as the least of many small counts would be too low by chance.
  let [rate, hits, pixels] = [Infinity, 0, 0];
  for (let level = LEVELS - 1; level >= LEVELS / 4; level--) {
    hits += extreme[level];
    pixels += all[level];
    if (pixels >= 5 * TELLING_PIXELS) rate = Math.min(rate, hits / pixels);
  }
  if (rate === Infinity) return { rate: 0, from: LEVELS };
  return { rate, from: rates.findLastIndex((own) => LIKELY * own > rate) + 1 };
}

/** Whether the pictures have enough impulses to need repair. */
export function isHarmful({ share }: Impulses): boolean {
  return share >= HARMFUL_SHARE;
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
      medians[at] = neighbourMedian(pixels, size, at);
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
