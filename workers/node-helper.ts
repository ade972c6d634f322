import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import { jobServer } from "../src/run/second-thread.ts";

if (parentPort) expose(jobServer(), nodeEndpoint(parentPort));
