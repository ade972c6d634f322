// One file for both the measuring worker and its second thread, told apart by the worker's name.
import { expose, wrap } from "comlink";
import { helperOf, jobServer, type Serve } from "../src/run/second-thread.ts";
import { measure, type Measurement } from "./measurements.ts";

if (self.name === "helper") expose(jobServer());
else {
  self.onmessage = async ({ data: [threads, name, given] }: MessageEvent<[number, Measurement, unknown]>) => {
    const remote =
      threads === 2
        ? wrap<Serve>(new Worker(self.location.href, { type: "module", name: "helper" }))
        : undefined;
    const helper = remote && helperOf(remote);
    self.postMessage(
      await measure({ loadAsset: (asset) => fetch(`/data/${asset}`), helper }, name, given).catch(String),
    );
  };
}
