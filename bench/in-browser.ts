// One file for both the measuring worker and its second thread, told apart by the worker's name.
import { expose, wrap } from "comlink";
import { runJob, type Helper } from "../src/engine/jobs.ts";
import { measure, type Measurement } from "./measurements.ts";

if (self.name === "helper") expose(runJob);
else {
  self.onmessage = async ({ data: [threads, name, given] }: MessageEvent<[number, Measurement, unknown]>) => {
    const remote =
      threads === 2
        ? wrap<Helper>(new Worker(self.location.href, { type: "module", name: "helper" }))
        : undefined;
    const helper: Helper | undefined = remote && ((job, args) => remote(job, args));
    self.postMessage(
      await measure({ loadAsset: (asset) => fetch(`/data/${asset}`), helper }, name, given).catch(String),
    );
  };
}
