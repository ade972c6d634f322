import { Worker } from "node:worker_threads";
import { wrap } from "comlink";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import type { Dataset } from "../data/dataset.ts";
import { pack } from "../data/packed.ts";
import { drive } from "../linalg/work.ts";
import type { StudyWorker } from "../studies/study-runner.ts";
import type { PoolMember } from "../studies/jobs/pool-member.ts";
import { workerFile } from "./paths.ts";

/** Runs `task` with more threads, which share one packed copy of the data. */
export async function withWorkers<T>(
  count: number,
  dataset: Dataset,
  task: (workers: Promise<StudyWorker>[]) => Promise<T>,
): Promise<T> {
  if (count < 1) return task([]);
  const packed = await drive(pack(dataset));
  const workers = Array.from({ length: count }, () => new Worker(workerFile("node-pool")));
  const ready = workers.map(async (worker): Promise<StudyWorker> => {
    const died = new Promise<never>((_, reject) => worker.once("error", reject));
    const member = wrap<PoolMember>(nodeEndpoint(worker));
    await Promise.race([died, member.take(packed)]);
    return {
      run: (job) => Promise.race([died, member.run(job)]),
      cancel: () => void member.cancel(),
    };
  });
  try {
    return await task(ready);
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
