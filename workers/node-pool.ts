import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import { openInNode, sourceFrom } from "../src/cli/open.ts";
import type { Opening } from "../src/cli/pool.ts";
import { PoolMember } from "../src/studies/jobs/pool-member.ts";

const open = async ({ names, flags }: Opening) => openInNode(await sourceFrom(names, flags), {});
if (parentPort) expose(new PoolMember(open), nodeEndpoint(parentPort));
