import type { Scorer } from "../outliers/scorer.ts";
import type { StoredScorer } from "./format.ts";

export function storeScorer({ space, support, subspaces, scales, calibration }: Scorer): StoredScorer {
  const scale = ({ floor, median, spread }: StoredScorer["scales"]["support"]) => ({ floor, median, spread });
  return {
    space: { offsets: space.offsets, factors: space.factors, basis: space.basis },
    support,
    subspaces: subspaces.map(({ frame, variances, noise }) => ({ frame, variances, noise })),
    scales: { support: scale(scales.support), subspaces: scale(scales.subspaces) },
    calibration,
  };
}

/** `width` is that of the rows the rest of the model takes. */
export function restoreScorer(stored: StoredScorer, width: number): Scorer {
  const { space, support, subspaces, calibration } = stored;
  const dimensions = space.basis ? space.basis.rows + 1 : width;
  const whole =
    [space.offsets.length, space.factors.length, space.basis?.cols ?? width].every(
      (length) => length === width,
    ) &&
    [support, ...subspaces.map(({ frame }) => frame)].every(({ cols }) => cols === dimensions) &&
    calibration.length > 0;
  if (!whole) throw new RangeError("The outlier scorer does not fit the model.");
  return stored;
}
