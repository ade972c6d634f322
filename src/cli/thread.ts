import { Worker } from "node:worker_threads";
import { wrap } from "comlink";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import type { Helper } from "../engine/parallel/jobs.ts";
import { helperOf, type Serve } from "../run/second-thread.ts";
import { workerFile } from "./paths.ts";

/** Runs `task` with a second thread to share its work with. */
export async function withHelper<T>(task: (helper: Helper) => Promise<T>): Promise<T> {
  const worker = new Worker(workerFile("node-helper"));
  const died = new Promise<never>((_, reject) => worker.once("error", reject));
  const remote = wrap<Serve>(nodeEndpoint(worker));
  try {
    return await Promise.race([died, task(helperOf(remote))]);
  } finally {
    await worker.terminate();
  }
}
