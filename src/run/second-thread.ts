import { transfer } from "comlink";
import {
  BACKGROUND_JOB,
  begin,
  OWN_ROWS,
  runJob,
  type Helper,
  type JobName,
} from "../engine/parallel/jobs.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { own, release, spareOf } from "../linalg/pool.ts";
import { nextTask, type Work } from "../linalg/work.ts";

// Both ends of a Comlink line to another thread. Copying a block into fresh memory costs as much as the job on it,
// so blocks are moved, and the memory they lie in is sent home again: the inputs return with the result, and the
// next request brings room for a result of the same size. The model that follows the rows is sent only when it changes.

interface Request {
  name: JobName;
  /** The rows alone, where the rest is as in this job's last request. */
  args: unknown[];
  room: Float32Array[];
}

interface Reply {
  result: unknown;
  inputs: Float32Array[];
}

export type Serve = (request: Request) => Reply | Promise<Reply>;

function arraysIn(value: unknown): Float32Array[] {
  const isMatrix = (part: unknown): part is Matrix =>
    typeof part === "object" && part !== null && "cols" in part;
  return [value, ...Object.values(value ?? {})].filter(isMatrix).map(({ data }) => data);
}

const inputsOf = ({ name, args }: Request) => arraysIn(args.slice(0, OWN_ROWS[name]));
const buffersOf = (arrays: Float32Array[]) => arrays.map(({ buffer }) => buffer as ArrayBuffer);
const keep = (arrays: Float32Array[]) => release(...arrays.map((data) => ({ data: own(data) })));

/** What each of the other threads exposes. */
export function jobServer(): Serve {
  const lastModels = new Map<JobName, unknown[]>();
  let background: Promise<unknown> = Promise.resolve();
  return (request) => {
    keep(request.room);
    const { name, args } = request;
    const rows = OWN_ROWS[name];
    if (rows > 0 && args.length > rows) lastModels.set(name, args.slice(rows));
    const all = args.length > rows ? args : [...args, ...(lastModels.get(name) ?? [])];
    const reply = (result: unknown) => {
      const inputs = inputsOf(request);
      return transfer({ result, inputs }, buffersOf([...inputs, ...arraysIn(result)]));
    };
    if (name !== BACKGROUND_JOB) return reply(runJob(name, all));
    const done = background.then(() => givingWay(begin(name, all)));
    background = done.catch(() => {});
    return done.then(reply);
  };
}

/** Lets the requests that have come go first, at every pause of the work. */
async function givingWay<T>(work: Work<T>): Promise<T> {
  for (;;) {
    await nextTask();
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Several threads as one helper. A job goes to the first of those with the least of its kind to do. */
export function pooled(helpers: Helper[]): Helper {
  const pending = { urgent: helpers.map(() => 0), background: helpers.map(() => 0) };
  const helper: Helper = async (name, args) => {
    const counts = name === BACKGROUND_JOB ? pending.background : pending.urgent;
    // Urgent jobs fill the threads from the front, so the others start at the back.
    const least = Math.min(...counts);
    const at = name === BACKGROUND_JOB ? counts.lastIndexOf(least) : counts.indexOf(least);
    counts[at]++;
    try {
      return await helpers[at](name, args);
    } finally {
      counts[at]--;
    }
  };
  return Object.assign(helper, { threads: helpers.length });
}

/** The helper behind a wrapped `jobServer`. */
export function helperOf(remote: (request: Request) => Promise<Reply>): Helper {
  const lastSizes = new Map<JobName, number[]>();
  const sentModels = new Map<JobName, unknown[]>();
  return async (name, args) => {
    const rows = OWN_ROWS[name];
    const known = sentModels.get(name)?.every((part, i) => part === args[rows + i]);
    if (rows > 0) sentModels.set(name, args.slice(rows));
    const request = {
      name,
      args: known ? args.slice(0, rows) : args,
      room: (lastSizes.get(name) ?? []).flatMap((length) => spareOf(length) ?? []),
    };
    const { result, inputs } = await remote(
      transfer(request, buffersOf([...inputsOf(request), ...request.room])),
    );
    keep(inputs);
    lastSizes.set(
      name,
      arraysIn(result).map((array) => own(array).length),
    );
    return result;
  };
}
