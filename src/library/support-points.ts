import { fastCcp } from "../engine/dictionary/fast-ccp.ts";
import { parseValue } from "../engine/declaration.ts";
import { InputError } from "../engine/errors.ts";
import { ENGINE_OPTIONS } from "../engine/options.ts";
import { columnMeans, mean, scale, subtractFromRows } from "../linalg/elementwise.ts";
import { range } from "../linalg/matrix.ts";
import { Random } from "../linalg/random.ts";
import { complete } from "../linalg/work.ts";
import { checkSamples, toRowArrays, type Samples } from "./samples.ts";

export interface SupportPointOptions {
  seed?: number;
  /** The row length of a flat array. */
  features?: number;
}

const STEPS = 50;

/** `count` points whose distribution is close to the samples' in energy distance (Mak and Joseph 2018). */
export function supportPoints(
  samples: Samples,
  count: number,
  { seed = 0, features }: SupportPointOptions = {},
): Float32Array[] {
  const block = checkSamples(samples, features);
  const points = block.read(range(0, block.rows));
  parseValue(ENGINE_OPTIONS.atoms, count, "count");
  parseValue(ENGINE_OPTIONS.seed, seed, "seed");
  if (count > points.rows)
    throw new InputError(`${points.rows} samples cannot give ${count} support points. Ask for fewer.`);
  // Support points follow a shift and a scaling, and the solver expects points of about unit length.
  // Halving is exact, and keeps the differences of the largest values finite.
  const centre = columnMeans(scale(points, 1 / 2));
  const size = mean(subtractFromRows(points, centre).data.map(Math.abs)) * Math.sqrt(points.cols) || 1;
  const found = complete(fastCcp(scale(points, 1 / size), count, new Random(seed), STEPS));
  return toRowArrays(
    scale(
      subtractFromRows(
        scale(found, size),
        centre.map((value) => -value),
      ),
      2,
    ),
  );
}
