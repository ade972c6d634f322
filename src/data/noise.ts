import { row } from "../linalg/matrix.ts";
import { Random } from "../linalg/random.ts";
import type { Dataset } from "./dataset.ts";
import { spreadRows } from "./subsample.ts";

export const NOISES = ["none", "salt-and-pepper", "speckle"] as const;

const NOISE = 31;

/**
 * The data set with noise of the kinds in the paper's robustness figure, as MATLAB's imnoise defines them. Salt and
 * pepper sets a share `level` of the values to the lowest or highest value; speckle multiplies each by 1 + e, with e
 * uniform of variance `level`. A row gets the same noise whenever it is read.
 */
export function withNoise(
  dataset: Dataset,
  kind: (typeof NOISES)[number],
  level: number,
  seed: number,
): Dataset {
  if (kind === "none" || level === 0) return dataset;
  const { lows, highs } = valueRanges(dataset);
  const reach = Math.sqrt(12 * level);
  return {
    ...dataset,
    readExact: undefined,
    readSparse: undefined,
    read(rows) {
      const out = dataset.read(rows);
      rows.forEach((number, i) => {
        const random = new Random(seed, NOISE, number);
        const values = row(out, i);
        for (let j = 0; j < values.length; j++) {
          const draw = random.uniform();
          if (kind === "speckle") values[j] *= 1 + reach * (draw - 0.5);
          else if (draw < level) values[j] = draw < level / 2 ? lows[j] : highs[j];
          if (dataset.image) values[j] = Math.min(highs[j], Math.max(lows[j], values[j]));
        }
      });
      return out;
    },
  };
}

/** The range of each feature, or of all pixels together, over rows spread evenly through the file. */
function valueRanges(dataset: Dataset): { lows: Float32Array; highs: Float32Array } {
  const { cols, data } = dataset.read(spreadRows(dataset.samples, 500));
  const [lows, highs] = [Infinity, -Infinity].map((start) => new Float32Array(cols).fill(start));
  data.forEach((value, at) => {
    const j = dataset.image ? 0 : at % cols;
    lows[j] = Math.min(lows[j], value);
    highs[j] = Math.max(highs[j], value);
  });
  return dataset.image ? { lows: lows.fill(lows[0]), highs: highs.fill(highs[0]) } : { lows, highs };
}
