import { transfer, wrap } from "comlink";
import { runJob, type Helper, type JobName } from "../../engine/jobs.ts";
import { Host } from "../../session/host.ts";
import { buffersOf, type Snapshot } from "../../session/snapshot.ts";
import { loadAsset } from "../worker-side.ts";

// This file runs in the session's worker.

/** A watched stream comes in small blocks, and sending the model with each costs more than a second core saves. */
const KEPT_HERE: JobName[] = ["measure", "arrive"];

/** A second worker, started at its first job. */
function secondCore(): Helper | undefined {
  if (navigator.hardwareConcurrency < 2 || typeof Worker === "undefined") return undefined;
  let helper: Helper | undefined;
  return async (name, args) => {
    if (KEPT_HERE.includes(name)) return runJob(name, args);
    if (!helper) {
      const worker = new Worker(new URL("../../../workers/helper.ts", import.meta.url), { type: "module" });
      // Its jobs would never be answered, so the session must fail with it.
      worker.onerror = () => reportError(new Error("its helper failed"));
      helper = wrap<Helper>(worker) as Helper;
    }
    // The second pass sends a copy of its samples, made for the purpose.
    return helper(name, name === "assign" ? transfer(args, [...buffersOf(args[0])]) : args);
  };
}

export class SessionService extends Host {
  constructor() {
    super(loadAsset, secondCore());
  }

  /** The session keeps its arrays, so copies are handed over; the page then has nothing to copy. */
  override async next(): Promise<Snapshot> {
    const snapshot = structuredClone(await super.next());
    return transfer(snapshot, [...buffersOf(snapshot)]);
  }
}
