import type { InputMap } from "../features/input.ts";
import type { StoredInput } from "./format.ts";

export function storeInput({ features, offsets, counts, reduction }: InputMap): StoredInput {
  return {
    features,
    offsets,
    counts: counts && { total: counts.total, weights: counts.weights },
    reduction: reduction && { places: reduction.places, basis: reduction.basis, origin: reduction.origin },
  };
}

/** `width` is that of the rows the rest of the model takes. Models of version 1 take their samples as they are. */
export function restoreInput(stored: StoredInput | undefined, width: number): InputMap {
  const input: InputMap = stored ?? { features: width };
  const { features, offsets, counts, reduction } = input;
  const whole =
    [offsets, counts?.weights, reduction?.places].every((part) => !part || part.length === features) &&
    (reduction?.basis.cols ?? features) === width;
  if (!whole) throw new RangeError("The steps that read a sample do not fit the model.");
  return input;
}
