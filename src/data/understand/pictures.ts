import { parseSize, type Size } from "../../engine/declaration.ts";
import { InputError } from "../../engine/errors.ts";
import { columnMeans, subtractFromRows } from "../../linalg/elementwise.ts";
import { copy, zeros, type Matrix } from "../../linalg/matrix.ts";
import { quote } from "../wording.ts";

/** Pixels as they are stored: `lines` runs of `length`, with colour in planes or side by side. */
export interface Raster {
  readonly lines: number;
  readonly length: number;
  readonly channels: number;
  readonly planar: boolean;
}

/** A raster whose lines are known to be the picture's rows, or its columns. */
export interface Picture extends Raster {
  readonly order: "rows" | "columns";
}

const SHORTEST_SIDE = 8;
const LONGEST_ASPECT = 2.5;
/** ITU-R BT.601. */
const LUMA = [0.299, 0.587, 0.114];

export function sizeOfPicture({ lines, length, order }: Picture): Size {
  return order === "rows" ? { height: lines, width: length } : { height: length, width: lines };
}

function centre(samples: Matrix): Matrix {
  return subtractFromRows(copy(samples), columnMeans(samples));
}

/** The mean squared difference between values a given distance apart. */
function variogram({ cols, data: centred }: Matrix): (lag: number) => number {
  return (lag) => {
    let sum = 0;
    for (let start = 0; start < centred.length; start += cols) {
      for (let at = start; at < start + cols - lag; at++) sum += (centred[at] - centred[at + lag]) ** 2;
    }
    return sum / (cols - lag);
  };
}

/**
 * In a picture, a pixel resembles the next one and the one a whole line on, far more than one half a line on.
 * Neither smooth curves nor unordered features do both. The lower `roughness`, the clearer the case.
 */
export function detectRaster(samples: Matrix): (Raster & { roughness: number }) | undefined {
  if (samples.cols < SHORTEST_SIDE ** 2 || samples.rows < 5) return undefined;
  const found = findRaster(samples);
  const calmed = found ? undefined : withoutImpulses(samples);
  return calmed ? findRaster(calmed) : found;
}

/** Salt and pepper hides the likeness of neighbours. Where there may be some, each extreme becomes the median around it. */
function withoutImpulses(samples: Matrix): Matrix | undefined {
  const { data } = samples;
  const [low, high] = [data.reduce((a, b) => Math.min(a, b)), data.reduce((a, b) => Math.max(a, b))];
  const share = (extreme: number) =>
    data.reduce((count, value) => count + Number(value === extreme), 0) / data.length;
  const [black, white] = [share(low), share(high)];
  if (Math.min(black, white) < 0.02 || black + white > 0.95) return undefined;
  const out = copy(samples);
  for (let at = 2; at < data.length - 2; at++) {
    if (data[at] !== low && data[at] !== high) continue;
    out.data[at] = data.slice(at - 2, at + 3).sort()[2];
  }
  return out;
}

function findRaster(samples: Matrix): (Raster & { roughness: number }) | undefined {
  const { cols } = samples;
  const centred = centre(samples);
  const apart = variogram(centred);
  const unrelated = apart(cols >> 1);
  let best: (Raster & { roughness: number }) | undefined;
  for (const [channels, planar] of [
    [1, false],
    [3, true],
    [3, false],
  ] as const) {
    const pixels = cols / channels;
    const step = planar ? 1 : channels;
    for (let length = SHORTEST_SIDE; length * SHORTEST_SIDE <= pixels; length++) {
      const lines = pixels / length;
      if (!Number.isInteger(lines) || Math.max(lines / length, length / lines) > LONGEST_ASPECT) continue;
      const [next, half, before, gap, after] = [1, length >> 1, length - 1, length, length + 1].map((lag) =>
        apart(lag * step),
      );
      const far = Math.max(half, apart((length >> 2) * step));
      if (!(gap < 0.7 * far && next < 0.9 * far && gap < before && gap < after)) continue;
      if (planar && !inPlanes(apart, pixels)) continue;
      if (isSeamless(centred, length, step, far / next)) continue;
      // Colours side by side also pass for a grey picture three times as wide, but for their rhythm.
      const roughness = (step === 3 && hasColourRhythm(samples) ? gap : next + gap) / unrelated;
      if (!best || roughness <= best.roughness) best = { lines, length, channels, planar, roughness };
    }
  }
  return best;
}

/**
 * A periodic signal also resembles itself one period on, but its steps are of one size all along. A picture's show
 * where its lines end, by a jump or by a blank margin. `contrast` is the jump to expect, in ordinary steps.
 */
function isSeamless({ cols, data }: Matrix, length: number, step: number, contrast: number): boolean {
  const [sums, counts] = [new Float64Array(length), new Float64Array(length)];
  for (let i = 0; i < data.length; i++) {
    if (i % cols < step) continue;
    const place = Math.floor((i % cols) / step) % length;
    sums[place] += (data[i] - data[i - step]) ** 2;
    counts[place]++;
  }
  const steps = sums.map((sum, place) => sum / counts[place]);
  return Math.max(...steps) < Math.min(1.6, 1 + (contrast - 1) / 3) * Math.min(...steps);
}

/** Whether every third step, from one pixel's blue to the next one's red, is the large one. */
function hasColourRhythm({ cols, data }: Matrix): boolean {
  const steps = new Float64Array(cols);
  for (let i = 1; i < data.length; i++) steps[i % cols] += (data[i] - data[i - 1]) ** 2;
  let beats = 0;
  for (let at = 3; at < cols; at += 3) beats += Number(steps[at] > Math.max(steps[at + 1], steps[at + 2]));
  return beats > (0.7 * cols) / 3;
}

function inPlanes(apart: (lag: number) => number, pixels: number): boolean {
  return apart(pixels) < 0.7 * apart(pixels >> 1);
}

/** The picture of a size that the user gave. Where the sides differ, the content shows which way it is stored. */
export function pictureOfSize(
  given: string,
  samples: Matrix,
  known: Partial<Picture>,
  usual: Picture["order"],
): Picture {
  const size = parseSize(given);
  if (!size) throw new InputError(`the image size must be like 28x28, or none, not ${quote(given)}.`);
  const { height, width } = size;
  const channels = samples.cols / (height * width);
  if (![1, 3, 4].includes(channels)) {
    throw new InputError(
      `a ${height} × ${width} picture has ${height * width} pixels, but a sample has ${samples.cols} features. Check the size, the label column and the ignored columns.`,
    );
  }
  const apart = variogram(centre(samples));
  const planar = known.planar ?? (channels > 1 && inPlanes(apart, height * width));
  const step = planar ? 1 : channels;
  const told = height !== width && Math.min(height, width) > 1;
  const order =
    known.order ?? (told ? (apart(height * step) < apart(width * step) ? "columns" : "rows") : usual);
  const [lines, length] = order === "rows" ? [height, width] : [width, height];
  return { lines, length, channels, planar, order };
}

/** Turns stored samples into grey pictures by rows. */
export function upright(picture: Picture): (samples: Matrix) => Matrix {
  const { lines, length, channels, planar, order } = picture;
  if (channels === 1 && order === "rows") return (samples) => samples;
  const pixels = lines * length;
  const [pixelStep, colourStep] = planar ? [1, pixels] : [channels, 1];
  const source = Int32Array.from(
    { length: pixels },
    (_, i) => pixelStep * (order === "rows" ? i : (i % lines) * length + Math.floor(i / lines)),
  );
  const [red, green, blue] = LUMA;
  return ({ rows, cols, data }) => {
    const out = zeros(rows, pixels);
    for (let row = 0; row < rows; row++) {
      for (let i = 0; i < pixels; i++) {
        const at = row * cols + source[i];
        out.data[row * pixels + i] =
          channels === 1
            ? data[at]
            : red * data[at] + green * data[at + colourStep] + blue * data[at + 2 * colourStep];
      }
    }
    return out;
  };
}
