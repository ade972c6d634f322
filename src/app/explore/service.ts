import { transfer, wrap } from "comlink";
import type { Helper } from "../../engine/parallel/jobs.ts";
import { helperOf, type Serve } from "../../run/second-thread.ts";
import { Host } from "../../session/host.ts";
import { buffersOf, type Snapshot } from "../../session/snapshot.ts";
import { loadAsset } from "../worker-side.ts";

// This file runs in the session's worker.

/** A second worker, started at its first job. */
function secondCore(): Helper | undefined {
  if (navigator.hardwareConcurrency < 2 || typeof Worker === "undefined") return undefined;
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
