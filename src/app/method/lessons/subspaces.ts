import { makeCoder } from "../../../engine/coding/coder.ts";
import { factor } from "../../../engine/dictionary/dictionary.ts";
import { fastCcp } from "../../../engine/dictionary/fast-ccp.ts";
import { findClusters } from "../../../engine/labels/find-clusters.ts";
import { matchNumbers } from "../../../engine/labels/hungarian.ts";
import { kmeans } from "../../../engine/labels/kmeans.ts";
import { score } from "../../../engine/metrics.ts";
import { ENGINE_DEFAULTS } from "../../../engine/options.ts";
import { along, combine, plane } from "../../../figures/method/sphere.ts";
import type { Union } from "../../../figures/method/union.ts";
import { copy, fromRows, range } from "../../../linalg/matrix.ts";
import { Random } from "../../../linalg/random.ts";
import { normalizeRows } from "../../../linalg/rows.ts";
import { complete } from "../../../linalg/work.ts";
import { UNION } from "./scenes.ts";

const FLOOR = plane(0, 0);
const LINES = [along(plane(90, 0), 90), along(plane(48, 0), 75)];
const SAMPLES = 480;

/** Samples of a plane and two lines, clustered by nearness and by their codes. */
export function clusterUnion(): Union {
  const random = new Random(1);
  const truth = range(0, SAMPLES).map((i) => Math.max(0, (i % 6) - 3));
  const points = fromRows(
    Array.from(truth, (subspace) => {
      const direction = subspace ? LINES[subspace - 1] : along(FLOOR, 180 * random.uniform());
      const length = (random.below(2) ? 1 : -1) * Math.sqrt(0.04 + 0.96 * random.uniform());
      return combine(direction, length, [...random.normals(3)], 0.018);
    }),
  );
  const features = normalizeRows(copy(points));
  const options = { ...ENGINE_DEFAULTS, ...UNION };
  const atoms = normalizeRows(complete(fastCcp(features, options.atoms, random)));
  const coder = makeCoder(complete(factor(atoms)), options);
  const scored = ({ labels }: { labels: Int32Array }) => {
    const numbers = matchNumbers(labels, truth, options.clusters);
    return { labels: labels.map((label) => numbers[label]), accuracy: score(truth, labels).acc };
  };
  return {
    points,
    plane: FLOOR,
    lines: LINES,
    nearness: scored(complete(kmeans(points, options.clusters, random))),
    codes: scored(complete(findClusters(features, coder, options, random))),
  };
}
