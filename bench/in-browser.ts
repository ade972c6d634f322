// One file for both the measuring worker and its other threads, told apart by the worker's name.
import { expose, wrap } from "comlink";
import { helperOf, jobServer, pooled, type Serve } from "../src/run/second-thread.ts";
import { measure, type Measurement } from "./measurements.ts";

if (self.name === "helper") expose(jobServer());
else {
  self.onmessage = async ({ data: [threads, name, given] }: MessageEvent<[number, Measurement, unknown]>) => {
    const workers = Array.from(
      { length: threads - 1 },
      () => new Worker(self.location.href, { type: "module", name: "helper" }),
    );
    const helper = threads > 1 ? pooled(workers.map((worker) => helperOf(wrap<Serve>(worker)))) : undefined;
    self.postMessage(
      await measure({ loadAsset: (asset) => fetch(`/data/${asset}`), helper }, name, given).catch(String),
    );
  };
}
