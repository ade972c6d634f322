import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import { runJob } from "../src/engine/jobs.ts";

if (parentPort) expose(runJob, nodeEndpoint(parentPort));
