import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import { PoolMember } from "../src/studies/jobs/pool-member.ts";

if (parentPort) expose(new PoolMember(), nodeEndpoint(parentPort));
