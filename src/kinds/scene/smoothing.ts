import { symmetricEigen, spectralFunction } from "../../linalg/eigen.ts";
import { spreadRows } from "../../data/subsample.ts";
import type { Scene } from "../../data/dataset.ts";
import { addScaled, columnMeans, scaleColumns, subtractFromRows } from "../../linalg/elementwise.ts";
import { pickRows, range, rowRange, stack, zeros, type Matrix } from "../../linalg/matrix.ts";
import { crossProduct, dots, multiply } from "../../linalg/product.ts";

// Neighbouring pixels mostly show the same thing. So their differences measure the noise, and averaging them removes
// it. The map of true labels plays no part: every pixel is used, labelled or not.

const COMPONENTS = 8;
const ROUNDS = 10;
/** Neighbours that differ by this many times the usual squared distance count 1/e. */
const EDGE = 5;
const FITTED_PIXELS = 8000;
const BLOCK_PIXELS = 4096;

type Cube = Pick<Scene, "height" | "width" | "spectra">;

/** Gives the spectra of pixels with the noise taken out. Where neighbours have nothing in common, they stay as they are. */
export function smoothSpectra(cube: Cube): (pixels: Int32Array) => Matrix {
  const transform = noiseFraction(cube);
  if (!transform) return cube.spectra;
  const { mean, analysis, synthesis } = transform;
  const pixels = cube.height * cube.width;
  const components = zeros(pixels, analysis.rows);
  for (let at = 0; at < pixels; at += BLOCK_PIXELS) {
    const block = cube.spectra(range(at, Math.min(at + BLOCK_PIXELS, pixels)));
    components.data.set(dots(subtractFromRows(block, mean), analysis).data, at * analysis.rows);
  }
  const smooth = diffuse(components, cube.width);
  const lessMean = mean.map((value) => -value);
  return (some) => subtractFromRows(multiply(pickRows(smooth, some), synthesis), lessMean);
}

/** The minimum noise fraction transform (Green et al. 1988): the directions with the most signal for their noise. */
function noiseFraction({ height, width, spectra }: Cube) {
  const pixels = height * width;
  const some = spreadRows(pixels, FITTED_PIXELS);
  const centred = spectra(some);
  const mean = columnMeans(centred);
  const neighbours = [
    some.map((pixel) => (pixel % width < width - 1 ? pixel + 1 : pixel - 1)),
    some.map((pixel) => (pixel + width < pixels ? pixel + width : pixel - width)),
  ];
  const differences = stack(neighbours.map((others) => addScaled(spectra(others), centred, -1)));
  subtractFromRows(centred, mean);

  // Bands differ widely in size, so each is measured in its own noise first.
  const sizes = new Float64Array(centred.cols);
  differences.data.forEach((value, at) => (sizes[at % centred.cols] += value ** 2));
  const spreads = sizes.map((size) => Math.sqrt(size) || 1);
  const inverse = spreads.map((spread) => 1 / spread);
  const noise = symmetricEigen(crossProduct(scaleColumns(differences, inverse)));
  const floor = 1e-6 * noise.values[0] || 1;
  const [whiten, colour] = [-0.5, 0.5].map((power) =>
    spectralFunction(noise, (value) => (Math.max(value, 0) + floor) ** power),
  );
  const toWhite = scaleColumns(whiten, inverse);
  const signal = symmetricEigen(crossProduct(dots(centred, toWhite)), COMPONENTS);
  // Smoothed noise looks like regions. So a component must be more alike between neighbours than chance makes it.
  const chance = Math.min(0.7, 1.5 * Math.sqrt(centred.cols / centred.rows));
  const coherent = signal.values.filter((value) => value > 0 && 1 - 1 / (4 * value) > chance).length;
  if (coherent === 0) return undefined;
  const vectors = rowRange(signal.vectors, 0, coherent);
  return {
    mean,
    analysis: multiply(vectors, toWhite),
    synthesis: scaleColumns(multiply(vectors, colour), spreads),
  };
}

/** Averages each pixel with its eight neighbours again and again, but hardly across an edge. */
function diffuse(start: Matrix, width: number): Matrix {
  const { rows: pixels, cols } = start;
  const links = [
    [0, 1],
    [1, 0],
    [1, -1],
    [1, 1],
  ].map(([down, right]) => {
    const step = down * width + right;
    const distances = new Float32Array(pixels).fill(Infinity);
    for (let pixel = 0; pixel + step < pixels; pixel++) {
      const column = (pixel % width) + right;
      if (column < 0 || column >= width) continue;
      let squares = 0;
      for (let at = pixel * cols; at < (pixel + 1) * cols; at++)
        squares += (start.data[at] - start.data[at + step * cols]) ** 2;
      distances[pixel] = squares;
    }
    return { step, distances };
  });
  // Equal pixels, as in a blank margin, say nothing of the noise.
  const usual = links[0].distances.filter((squares) => squares > 0 && squares < Infinity).sort();
  const edge = EDGE * (usual[usual.length >> 1] ?? 1);
  const weighted = links.map(({ step, distances }) => ({
    step,
    weights: distances.map((squares) => Math.exp(-squares / edge)),
  }));
  const totals = new Float32Array(pixels).fill(1);
  for (const { step, weights } of weighted) {
    for (let pixel = 0; pixel + step < pixels; pixel++) {
      totals[pixel] += weights[pixel];
      totals[pixel + step] += weights[pixel];
    }
  }

  let values = start.data;
  for (let round = 0; round < ROUNDS; round++) {
    const sums = values.slice();
    for (const { step, weights } of weighted) {
      const offset = step * cols;
      for (let pixel = 0; pixel + step < pixels; pixel++) {
        for (let at = pixel * cols; at < (pixel + 1) * cols; at++) {
          sums[at] += weights[pixel] * values[at + offset];
          sums[at + offset] += weights[pixel] * values[at];
        }
      }
    }
    for (let pixel = 0, at = 0; pixel < pixels; pixel++)
      for (let k = 0; k < cols; k++) sums[at++] /= totals[pixel];
    values = sums;
  }
  return { rows: pixels, cols, data: values };
}
