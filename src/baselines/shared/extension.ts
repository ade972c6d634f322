import { membersOf } from "../../engine/labels/kmeans.ts";
import { nearestLines } from "../../engine/labels/neighbours.ts";
import { dotting, pieceRows } from "../../linalg/blocks.ts";
import { principalDirections } from "../../linalg/eigen.ts";
import { addScaled } from "../../linalg/elementwise.ts";
import { pickRows, range, rowRange, type Matrix } from "../../linalg/matrix.ts";
import { dots, multiply } from "../../linalg/product.ts";
import { normalizeRows, rowDots } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import type { Cut } from "./cut.ts";
import { extensionRank } from "../cost.ts";
import { ridgeMap } from "./ridge.ts";

/** Labels prepared samples that a method did not solve for. */
export type Extension = (features: Matrix) => Work<Int32Array>;

type Rule = (points: Matrix) => Int32Array;
type RuleMaker = (points: Matrix, cut: Cut) => Rule;

const RIDGE = 0.05;

/**
 * Extends a cut to other samples. Faces need the residual rule and curved clusters the neighbour rule, so it takes
 * the one that better gives back the cut's own labels on a held-out fifth of the fitted samples.
 */
export function* extend(fitted: Matrix, cut: Cut): Work<Extension> {
  const rank = extensionRank(cut.clusters);
  const leading = fitted.cols > rank ? (yield* principalDirections(fitted, rank)).vectors : undefined;
  function* reduce(features: Matrix): Work<Matrix> {
    return leading?.rows ? normalizeRows(yield* dotting(features, leading)) : features;
  }
  const points = yield* reduce(fitted);
  const all = range(0, points.rows);
  const [held, rest] = [all.filter((i) => i % 5 === 4), all.filter((i) => i % 5 !== 4)];
  const agreements: number[] = [];
  for (const make of RULES) {
    const rule = make(pickRows(points, rest), { ...cut, labels: rest.map((i) => cut.labels[i]) });
    const found = yield* applyRule(rule, pickRows(points, held), points.data.length);
    agreements.push(held.filter((i, at) => found[at] === cut.labels[i]).length);
  }
  const rule = RULES[agreements.indexOf(Math.max(...agreements))](points, cut);
  return function* (features) {
    return yield* applyRule(rule, yield* reduce(features), points.data.length);
  };
}

function* applyRule(rule: Rule, points: Matrix, cost: number): Work<Int32Array> {
  const labels = new Int32Array(points.rows);
  const size = pieceRows(3 * cost);
  for (let first = 0; first < points.rows; first += size) {
    labels.set(rule(rowRange(points, first, first + size)), first);
    yield;
  }
  return labels;
}

/** Ridge-codes a sample with all fitted ones; the cluster whose part of the code rebuilds it best wins. */
const byResidual: RuleMaker = (fitted, { labels, clusters }) => {
  const map = ridgeMap(fitted, RIDGE);
  const parts = membersOf(labels, clusters).map((rows) => [pickRows(map, rows), pickRows(fitted, rows)]);
  return (points) => {
    const best = new Int32Array(points.rows);
    const least = new Float64Array(points.rows).fill(Infinity);
    parts.forEach(([ownMap, members], cluster) => {
      if (members.rows === 0) return;
      const codes = dots(points, ownMap);
      const sizes = rowDots(codes);
      rowDots(addScaled(multiply(codes, members), points, -1)).forEach((residual, i) => {
        if (residual / sizes[i] < least[i]) [least[i], best[i]] = [residual / sizes[i], cluster];
      });
    });
    return best;
  };
};

const byNeighbour: RuleMaker = (fitted, { labels }) => {
  return (points) => Int32Array.from(nearestLines(points, fitted, 1), ([nearest]) => labels[nearest]);
};

const RULES = [byResidual, byNeighbour];
