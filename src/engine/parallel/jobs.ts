import { clamp } from "../../linalg/elementwise.ts";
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
import { assign, assignCached } from "../model.ts";
import { arrive, type Arrived } from "../stream/arrive.ts";
import { joinMatrices, joinRows } from "./pieces.ts";

const project = (preprocessed: Matrix, projection: Projection) => projectAll(projection, preprocessed);

/** The pure functions that other threads may take on. Their arguments and results are plain data. */
const JOBS = {
  arrive,
  assign,
  assignCached,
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
  assignCached: 1,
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

/** Nothing waits for this job until the stream ends, so a thread does it only while it has no other. */
export const BACKGROUND_JOB: JobName = "effort";

/** Other threads that run `runJob`. Results are the same with any number, and without. */
export interface Helper {
  (name: JobName, args: unknown[]): Promise<unknown>;
  /** How many they are, if more than one. */
  threads?: number;
}

/** More threads than this find little to do: a block has few parts, and a fit few starts. */
export const USEFUL_THREADS = 4;

/** The threads at work, this one included. */
export function threadsWith(helper?: Helper): number {
  return helper ? 1 + (helper.threads ?? 1) : 1;
}

export function begin<Name extends JobName>(name: Name, args: unknown[]): Work<Result<Name>> {
  return (JOBS[name] as unknown as (...args: unknown[]) => Work<Result<Name>>)(...args);
}

/** The other thread's side. */
export function runJob(name: JobName, args: unknown[]): unknown {
  return complete(begin(name, args));
}

/** Runs a job once for each list of arguments. This thread takes its share from the end, rounded up. */
export function* share<Name extends JobName>(
  helper: Helper | undefined,
  name: Name,
  calls: Arguments<Name>[],
): Work<Result<Name>[]> {
  const here = Math.ceil(calls.length / threadsWith(helper));
  const away = helper ? calls.slice(0, calls.length - here).map((args) => helper(name, args)) : [];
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

/** The rows in equal parts: one for each thread, as far as they are worth sending. */
function parts(helper: Helper | undefined, a: Matrix): Matrix[] {
  const count = clamp(Math.floor((2 * a.rows) / WORTH_SHARING), 1, threadsWith(helper));
  if (count === 1) return [a];
  return Array.from({ length: count }, (_, i) => {
    const part = rowRange(a, Math.floor((i * a.rows) / count), Math.floor(((i + 1) * a.rows) / count));
    // The last stays here. A view would be sent with all the memory behind it.
    return i < count - 1 ? copy(part) : part;
  });
}

// The jobs, with their rows shared out among the threads.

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
      parts(helper, samples).map((rows) => [rows, map, atoms]),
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
  const [left, right] = [parts(helper, features), parts(helper, products)];
  return joinRows(
    yield* share(
      helper,
      "arrive",
      left.map((part, i) => [part, right[i], coder, classifier]),
    ),
  );
}

export function* linkShared(
  helper: Helper | undefined,
  features: Matrix,
  coder: Coder,
  rule: LinkRule,
): Work<Matrix> {
  const results = yield* share(
    helper,
    "link",
    parts(helper, features).map((rows) => [rows, coder, rule]),
  );
  return joinMatrices(results);
}

export function* directionsShared(helper: Helper | undefined, features: Matrix, coder: Coder): Work<Matrix> {
  const results = yield* share(
    helper,
    "directions",
    parts(helper, features).map((rows) => [rows, coder]),
  );
  return joinMatrices(results);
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
    const calls = parts(helper, rowRange(preprocessed, at, at + STRETCH));
    for (const part of yield* share(
      helper,
      "project",
      calls.map((rows) => [rows, projection]),
    )) {
      out.data.set(part.data, at * out.cols);
      at += part.rows;
      release(part);
    }
  }
  return out;
}
