import { ccpStep } from "../../../engine/dictionary/ccp.ts";
import { energyDistance, supportEnergy } from "../../../engine/dictionary/energy.ts";
import { kmeans } from "../../../engine/labels/kmeans.ts";
import type { Spreading } from "../../../figures/method/spreading.ts";
import { copy, fromRows, pickRows, type Matrix } from "../../../linalg/matrix.ts";
import { Random } from "../../../linalg/random.ts";
import { complete } from "../../../linalg/work.ts";
import { SPREADING, type CLOUDS } from "./scenes.ts";

type Cloud = (typeof CLOUDS)[number];

/** A sample's place before noise, and the spread of that noise. */
type Shape = (random: Random) => [x: number, y: number, spread: number];

function polar(radius: number, angle: number): [number, number] {
  return [1.1 * radius * Math.cos(angle), radius * Math.sin(angle)];
}

const SHAPES: Record<Cloud, Shape> = {
  "Dense and sparse": (random) => (random.uniform() < 0.6 ? [-0.55, -0.5, 0.16] : [0.3, 0.25, 0.3]),
  Spiral(random) {
    const way = random.uniform();
    return [...polar(0.12 + 0.78 * way, 3.5 * Math.PI * way), 0.04];
  },
  "Ring and core": (random) =>
    random.uniform() < 0.4 ? [0, 0, 0.13] : [...polar(0.8, 2 * Math.PI * random.uniform()), 0.05],
};

/** Three summaries of one cloud: random samples, k-means centres, and CCP's steps from those same samples. */
export function spreadAtoms({
  cloud,
  atoms,
  seed,
}: {
  cloud: Cloud;
  atoms: number;
  seed: number;
}): Spreading {
  const random = new Random(seed);
  const points = fromRows(
    Array.from({ length: SPREADING.samples }, () => {
      const [x, y, spread] = SHAPES[cloud](random);
      return [x + spread * random.normal(), y + spread * random.normal()];
    }),
  );
  const moving = pickRows(points, random.choose(points.rows, atoms));
  // The term of the cloud with itself is the costly one, and the same for every summary.
  const constant = energyDistance(points, moving) - supportEnergy(points, moving);
  const scored = (summary: Matrix) => ({
    atoms: copy(summary),
    energy: supportEnergy(points, summary) + constant,
  });
  const steps = [scored(moving)];
  while (steps.length <= SPREADING.steps) {
    complete(ccpStep(points, moving));
    steps.push(scored(moving));
  }
  return { points, steps, centres: scored(complete(kmeans(points, atoms, random)).centres) };
}
