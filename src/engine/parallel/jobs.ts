import { blank, copy, rowRange, type Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import { complete, settle, type Work } from "../../linalg/work.ts";
import { allBallots, surveyViews } from "../auto/ballots.ts";
import { examineCounts } from "../auto/counts.ts";
import { scoreBallots } from "../auto/vote.ts";
import type { Coder } from "../coding/coder.ts";
import { effort } from "../coding/fast-admm.ts";
import { measure, type Measured } from "../dictionary/measure.ts";
import type { FeatureMap } from "../features/feature-map.ts";
import { projectAll, type Projection } from "../features/projection.ts";
import { link, type LinkRule } from "../labels/atom-graph.ts";
import type { Classifier } from "../labels/classifier.ts";
import { directions } from "../labels/code-graph.ts";
import { refineStart } from "../labels/refinement-start.ts";
import { assign } from "../model.ts";
import { arrive, type Arrived } from "../stream/arrive.ts";
import { joinMatrices, joinRows } from "./pieces.ts";

const project = (preprocessed: Matrix, projection: Projection) => projectAll(projection, preprocessed);

/** The pure functions that a second thread may take on. Their arguments and results are plain data. */
const JOBS = {
  arrive,
  assign,
  directions,
  effort,
  link,
  measure,
  project,
  refineStart,
  surveyViews,
  examineCounts,
  allBallots,
  scoreBallots,
};

type Jobs = typeof JOBS;
export type JobName = keyof Jobs;
export type Arguments<Name extends JobName> = Parameters<Jobs[Name]>;
export type Result<Name extends JobName> = ReturnType<Jobs[Name]> extends Work<infer T> ? T : never;

/** How many of a job's first arguments are rows copied for it alone, which may be moved to the other thread. */
export const OWN_ROWS: Record<JobName, number> = {
  arrive: 2,
  assign: 1,
  directions: 1,
  effort: 1,
  link: 1,
  measure: 1,
  project: 1,
  refineStart: 0,
  surveyViews: 0,
  examineCounts: 0,
  allBallots: 0,
  scoreBallots: 0,
};

/** A second thread that runs `runJob`. Results are the same with and without one. */
export type Helper = (name: JobName, args: unknown[]) => Promise<unknown>;

function begin<Name extends JobName>(name: Name, args: unknown[]): Work<Result<Name>> {
  return (JOBS[name] as unknown as (...args: unknown[]) => Work<Result<Name>>)(...args);
}

/** The second thread's side. */
export function runJob(name: JobName, args: unknown[]): unknown {
  return complete(begin(name, args));
}

/** Runs a job once for each list of arguments. A helper takes the first half of the lists, rounded down. */
export function* share<Name extends JobName>(
  helper: Helper | undefined,
  name: Name,
  calls: Arguments<Name>[],
): Work<Result<Name>[]> {
  const away = helper ? calls.slice(0, calls.length >> 1).map((args) => helper(name, args)) : [];
  const returning = Promise.all(away) as Promise<Result<Name>[]>;
  // If this work is dropped, nobody will wait for the helper.
  returning.catch(() => {});
  const results: Result<Name>[] = [];
  for (const args of calls.slice(away.length)) results.push(yield* begin(name, args));
  return away.length ? [...(yield* settle(returning)), ...results] : results;
}

/** How many rows are best shared at once. */
export const STRETCH = 2048;

/** Below this many rows, a message costs more than a second thread saves. */
export const WORTH_SHARING = 768;

/** The rows in two halves where a helper can take one, and otherwise whole. */
function halves(helper: Helper | undefined, a: Matrix): Matrix[] {
  if (!helper || a.rows < WORTH_SHARING) return [a];
  const cut = a.rows >> 1;
  // A view would be sent with all the memory behind it.
  return [copy(rowRange(a, 0, cut)), rowRange(a, cut)];
}

// The jobs, with half of the rows on the helper.

export function* measureShared(
  helper: Helper | undefined,
  samples: Matrix,
  map: FeatureMap,
  atoms: Matrix,
): Work<Measured> {
  return joinRows(
    yield* share(
      helper,
      "measure",
      halves(helper, samples).map((half) => [half, map, atoms]),
    ),
  );
}

export function* arriveShared(
  helper: Helper | undefined,
  features: Matrix,
  products: Matrix,
  coder: Coder,
  classifier: Classifier,
): Work<Arrived> {
  const [left, right] = [halves(helper, features), halves(helper, products)];
  return joinRows(
    yield* share(
      helper,
      "arrive",
      left.map((half, i) => [half, right[i], coder, classifier]),
    ),
  );
}

export function* linkShared(
  helper: Helper | undefined,
  features: Matrix,
  coder: Coder,
  rule: LinkRule,
): Work<Matrix> {
  const parts = yield* share(
    helper,
    "link",
    halves(helper, features).map((half) => [half, coder, rule]),
  );
  return joinMatrices(parts);
}

export function* directionsShared(helper: Helper | undefined, features: Matrix, coder: Coder): Work<Matrix> {
  const parts = yield* share(
    helper,
    "directions",
    halves(helper, features).map((half) => [half, coder]),
  );
  return joinMatrices(parts);
}

export function* projectShared(
  helper: Helper | undefined,
  projection: Projection | undefined,
  preprocessed: Matrix,
): Work<Matrix> {
  if (!projection) return preprocessed;
  const out = blank(preprocessed.rows, projection.basis.rows);
  // In stretches, so that no large copy is made for the helper.
  for (let at = 0; at < preprocessed.rows;) {
    const calls = halves(helper, rowRange(preprocessed, at, at + STRETCH));
    for (const part of yield* share(
      helper,
      "project",
      calls.map((half) => [half, projection]),
    )) {
      out.data.set(part.data, at * out.cols);
      at += part.rows;
      release(part);
    }
  }
  return out;
}
