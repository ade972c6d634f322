// node in-node.js THREADS MEASUREMENT JSON
import { readFile } from "node:fs/promises";
import { setTimeout } from "node:timers/promises";
import { withThreads } from "../src/cli/thread.ts";
import type { Helper } from "../src/engine/parallel/jobs.ts";
import { measure, type Measurement } from "./measurements.ts";

const [threads, name, given] = process.argv.slice(2);

async function liveBytes(): Promise<number> {
  // Array buffers are freed a moment after the collection that finds them.
  for (let i = 0; i < 3; i++) await setTimeout(20, globalThis.gc?.());
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

const loadAsset = async (asset: string) => new Response(await readFile(`public/data/${asset}`));
const task = (helper?: Helper) =>
  measure({ loadAsset, helper, liveBytes, cpuSeconds }, name as Measurement, JSON.parse(given));
const found = await withThreads(Number(threads), task);
console.log(JSON.stringify({ megabytes: process.resourceUsage().maxRSS / 1024, ...found }));
