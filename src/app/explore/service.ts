import { transfer, wrap } from "comlink";
import { USEFUL_THREADS, type Helper } from "../../engine/parallel/jobs.ts";
import { clamp } from "../../linalg/elementwise.ts";
import { helperOf, pooled, type Serve } from "../../run/second-thread.ts";
import { Host } from "../../session/host.ts";
import { buffersOf, type Snapshot } from "../../session/snapshot.ts";
import { loadAsset } from "../worker-side.ts";

// This file runs in the session's worker.

/** A worker that is started at its first job. */
function lazyHelper(): Helper {
  let helper: Helper | undefined;
  return (name, args) => {
    if (!helper) {
      const worker = new Worker(new URL("../../../workers/helper.ts", import.meta.url), { type: "module" });
      // Its jobs would never be answered, so the session must fail with it.
      worker.onerror = () => reportError(new Error("its helper failed"));
      helper = helperOf(wrap<Serve>(worker));
    }
    return helper(name, args);
  };
}

/** Beyond two cores, one is left for the page. */
function otherCores(): Helper | undefined {
  const cores = navigator.hardwareConcurrency;
  if (cores < 2 || typeof Worker === "undefined") return undefined;
  return pooled(Array.from({ length: clamp(cores - 1, 2, USEFUL_THREADS) - 1 }, lazyHelper));
}

export class SessionService extends Host {
  constructor() {
    super(loadAsset, otherCores());
  }

  /** The session keeps its arrays, so copies are handed over; the page then has nothing to copy. */
  override async next(): Promise<Snapshot> {
    const snapshot = structuredClone(await super.next());
    return transfer(snapshot, [...buffersOf(snapshot)]);
  }
}
