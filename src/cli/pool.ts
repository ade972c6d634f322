import { statSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { wrap } from "comlink";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import type { StudyWorker } from "../studies/study-runner.ts";
import type { PoolMember } from "../studies/jobs/pool-member.ts";
import type { LayoutFlags } from "./open.ts";
import { workerFile } from "./paths.ts";

/** A command's SOURCE and layout flags. */
export interface Opening {
  names: string[];
  flags: LayoutFlags;
}

/** A pipe can be read only once, and a built-in set that was stripped of its labels would get them back. */
export function opensAgain({ names, flags }: Opening): boolean {
  if (names[0].startsWith("builtin:")) return flags.labelColumn === undefined;
  return [...names, flags.labels ?? names[0]]
    .map((name) => statSync(name))
    .every((found) => found.isFile() || found.isDirectory());
}

/** Runs `task` with more threads, each of which opens the data for itself. */
export async function withWorkers<T>(
  count: number,
  opening: Opening,
  task: (workers: Promise<StudyWorker>[]) => Promise<T>,
): Promise<T> {
  const workers = Array.from({ length: count }, () => new Worker(workerFile("node-pool")));
  const ready = workers.map(async (worker): Promise<StudyWorker> => {
    const died = new Promise<never>((_, reject) => worker.once("error", reject));
    const member = wrap<PoolMember<Opening>>(nodeEndpoint(worker));
    await Promise.race([died, member.open(opening)]);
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
