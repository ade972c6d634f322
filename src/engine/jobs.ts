import { copy, rowRange, stack, type Matrix } from "../linalg/matrix.ts";

import { complete, settle, type Work } from "../linalg/work.ts";
import type { Coder } from "./coder.ts";
import type { FeatureMap } from "./features.ts";
import type { Labeller } from "./labeller.ts";
import {
  arrive,
  assign,
  link,
  measure,
  type Arrived,
  type Assigned,
  type Measured,
  type Model,
} from "./passes.ts";
import { joinRows } from "./rows.ts";
import type { LinkRule } from "./spectral.ts";
import { refine } from "./subspaces.ts";

/** The pure functions that a second thread may take on. Their arguments and results are plain data. */
const JOBS = { arrive, assign, link, measure, refine };

type Jobs = typeof JOBS;
export type JobName = keyof Jobs;
type Result<Name extends JobName> = ReturnType<Jobs[Name]> extends Work<infer T> ? T : never;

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
  calls: Parameters<Jobs[Name]>[],
): Work<Result<Name>[]> {
  const away = helper ? calls.slice(0, calls.length >> 1).map((args) => helper(name, args)) : [];
  const returning = Promise.all(away) as Promise<Result<Name>[]>;
  // If this work is dropped, nobody will wait for the helper.
  returning.catch(() => {});
  const results: Result<Name>[] = [];
  for (const args of calls.slice(away.length)) results.push(yield* begin(name, args));
  return away.length ? [...(yield* settle(returning)), ...results] : results;
}

/** Below this many rows, a message costs more than a second thread saves. */
const WORTH_SHARING = 256;

/** The rows in two halves where a helper can take one, and otherwise whole. */
function halves(helper: Helper | undefined, a: Matrix): Matrix[] {
  if (!helper || a.rows < WORTH_SHARING) return [a];
  // A view would be sent with all the memory behind it.
  return [copy(rowRange(a, 0, a.rows >> 1)), rowRange(a, a.rows >> 1)];
}

// The passes of passes.ts, with half of the rows on the helper.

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
  labeller: Labeller,
): Work<Arrived> {
  const [left, right] = [halves(helper, features), halves(helper, products)];
  return joinRows(
    yield* share(
      helper,
      "arrive",
      left.map((half, i) => [half, right[i], coder, labeller]),
    ),
  );
}

export function* assignShared(helper: Helper | undefined, samples: Matrix, model: Model): Work<Assigned> {
  return joinRows(
    yield* share(
      helper,
      "assign",
      halves(helper, samples).map((half) => [half, model]),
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
  return parts.length > 1 ? stack(parts) : parts[0];
}
