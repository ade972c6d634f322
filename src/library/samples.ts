import type { Dataset } from "../data/dataset.ts";
import type { Size } from "../engine/declaration.ts";
import { InputError } from "../engine/errors.ts";
import { pickRows, row, zeros, type Matrix } from "../linalg/matrix.ts";

/** Samples as rows, or as one flat array, row after row, whose row length is given as `features`. */
export type Samples = readonly ArrayLike<number>[] | ArrayLike<number>;

/** A checked copy. `features` is needed for a flat array, and is enforced where it is known. */
export function toMatrix(samples: Samples, features?: number): Matrix {
  if (typeof samples !== "object" || !(samples?.length > 0)) {
    throw new InputError(
      "There are no samples. Pass an array of rows, or a flat array with the features option.",
    );
  }
  const nested = typeof samples[0] === "object" && samples[0] !== null;
  const rows = samples as readonly ArrayLike<number>[];
  const cols = features ?? (nested ? rows[0].length : undefined);
  if (cols === undefined)
    throw new InputError(
      "A flat array needs its row length. Set the features option, or pass an array of rows.",
    );
  if (!Number.isInteger(cols) || cols < 1)
    throw new InputError(`A sample needs a whole number of features, at least 1, not ${cols}.`);
  if (!nested && samples.length % cols)
    throw new InputError(
      `${samples.length} values do not make rows of ${cols}. Correct the features option.`,
    );
  const out = zeros(nested ? samples.length : samples.length / cols, cols);
  for (let i = 0, at = 0; i < out.rows; i++) {
    if (nested && rows[i]?.length !== cols) {
      throw new InputError(
        `samples[${i}] has ${rows[i]?.length ?? "no"} values, but ${cols} are expected. Give every sample the same features.`,
      );
    }
    for (let j = 0; j < cols; j++, at++) {
      const value: unknown = nested ? rows[i][j] : samples[at];
      if (typeof value !== "number" || !Number.isFinite(Math.fround(value))) {
        const shown =
          typeof value === "string"
            ? JSON.stringify(value)
            : String(value) + (typeof value === "bigint" ? "n" : "");
        throw new InputError(
          `Feature ${j} of sample ${i} is ${shown}. Replace it with a number between −3e38 and 3e38.`,
        );
      }
      out.data[at] = value;
    }
  }
  return out;
}

export function toRowArrays(a: Matrix): Float32Array[] {
  return Array.from({ length: a.rows }, (_, i) => row(a, i).slice());
}

/** The samples as a run reads them. The library never saves a run, so it needs no fingerprint. */
export function datasetOf(samples: Matrix, image?: Size): Dataset {
  const { rows, cols } = samples;
  return {
    name: "samples",
    samples: rows,
    features: cols,
    image,
    fingerprint: "",
    notes: [],
    read: (some) => pickRows(samples, some),
  };
}
