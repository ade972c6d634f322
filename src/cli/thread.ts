import { Worker } from "node:worker_threads";
import { wrap } from "comlink";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import type { Helper } from "../engine/parallel/jobs.ts";
import { helperOf, pooled, type Serve } from "../run/second-thread.ts";
import { wholeNumber } from "./arguments.ts";
import { workerFile } from "./paths.ts";

const MOST_THREADS = 64;

/** What `--threads` asks for, if it is given. */
export function threadCount(flag?: string): number | undefined {
  return flag === undefined ? undefined : wholeNumber(flag, "--threads", MOST_THREADS);
}

/** Runs `task` on this many threads: its own, and others to share its work with. */
export async function withThreads<T>(threads: number, task: (helper?: Helper) => Promise<T>): Promise<T> {
  if (threads < 2) return task();
  const workers = Array.from({ length: threads - 1 }, () => new Worker(workerFile("node-helper")));
  const died = new Promise<never>((_, reject) => workers.forEach((worker) => worker.once("error", reject)));
  const helper = pooled(workers.map((worker) => helperOf(wrap<Serve>(nodeEndpoint(worker)))));
  try {
    return await Promise.race([died, task(helper)]);
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
