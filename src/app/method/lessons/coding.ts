import { admm } from "../../../engine/coding/admm.ts";
import { makeCoder } from "../../../engine/coding/coder.ts";
import { factor } from "../../../engine/dictionary/dictionary.ts";
import type { Coding } from "../../../figures/method/coding.ts";
import { along, type Vector } from "../../../figures/method/sphere.ts";
import { fromRows } from "../../../linalg/matrix.ts";
import { complete } from "../../../linalg/work.ts";
import { CODING } from "./scenes.ts";

const PLACES = [-80, -60, -40, -20, 20, 40, 60, 80];

/** ADMM's iterations on one sample, against atoms that lie on two planes. */
export function traceSample({ sample, lambda1 }: { sample: Vector; lambda1: number }): Coding {
  const atoms = fromRows(CODING.planes.flatMap((each) => PLACES.map((degrees) => along(each, degrees))));
  const coder = makeCoder(complete(factor(atoms)), { lambda1, lambda2: CODING.lambda2 });
  return {
    planes: CODING.planes,
    atoms,
    planeOf: CODING.planes.flatMap((_, i) => PLACES.map(() => i)),
    sample,
    threshold: coder.rule.threshold,
    tolerance: coder.rule.tolerance,
    steps: admm(coder, fromRows([sample])),
  };
}
