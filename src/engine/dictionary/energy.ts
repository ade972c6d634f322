import type { Matrix } from "../../linalg/matrix.ts";
import { dots } from "../../linalg/product.ts";
import { inverseDistances, rowDots } from "../../linalg/rows.ts";
import { TOUCH } from "./ccp.ts";

/** The objective of the support points, equation (19): twice the mean atom–point distance, less the mean atom–atom distance. */
export function supportEnergy(points: Matrix, atoms: Matrix): number {
  return 2 * meanDistance(atoms, points) - meanDistance(atoms, atoms);
}

/** Székely's energy distance, which is 0 when the atoms are distributed as the points are. */
export function energyDistance(points: Matrix, atoms: Matrix): number {
  return supportEnergy(points, atoms) - meanDistance(points, points);
}

function meanDistance(a: Matrix, b: Matrix): number {
  return inverseDistances(dots(a, b), rowDots(a), rowDots(b), TOUCH).meanDistance;
}
