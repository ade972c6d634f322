// Where a measurement can run: each call gets a fresh process or page, so none profits from another's warm compiler.
import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { chromium } from "@playwright/test";
import sirv from "sirv";
import { build } from "vite";
import { findBrowser } from "../scripts/find-browser.ts";
import type { Found, Given, Measurement } from "./measurements.ts";

const BUILT = "node_modules/.cache/oensc-bench";

export type Runner = <Name extends Measurement>(
  name: Name,
  given: Given<Name>,
  threads?: number,
) => Promise<Found<Name> & { megabytes?: number }>;

export async function buildMeasurements(): Promise<void> {
  const common = { configFile: false, logLevel: "error", publicDir: false } as const;
  const input = { "in-node": "bench/in-node.ts", "node-helper": "workers/node-helper.ts" };
  const output = { entryFileNames: "[name].js", chunkFileNames: "[name].js" };
  await build({
    ...common,
    build: { ssr: true, outDir: `${BUILT}/node`, rolldownOptions: { input, output } },
  });
  await build({
    ...common,
    build: {
      outDir: `${BUILT}/browser`,
      modulePreload: false,
      rolldownOptions: { input: "bench/in-browser.ts", output },
    },
  });
  await writeFile(`${BUILT}/package.json`, '{ "type": "module" }');
}

function nodeRunner(...prefix: string[]): Runner {
  return async (name, given, threads = 1) => {
    const [command, ...args] = [...prefix, process.execPath, "--expose-gc", `${BUILT}/node/in-node.js`];
    return JSON.parse(
      execFileSync(command, [...args, String(threads), name, JSON.stringify(given)], { encoding: "utf8" }),
    );
  };
}

export const inNode = nodeRunner();

/** Even one thread has the compiler and the collector at work on other cores, unless Linux's taskset forbids it. */
export const ONE_CORE =
  spawnSync("taskset", ["-c", "0", "true"]).status === 0 ? ["taskset", "-c", "0"] : undefined;

export const onOneCore = ONE_CORE && nodeRunner(...ONE_CORE);

/** Makes a process print its use of the machine as it ends. */
const REPORT = `data:text/javascript,process.on("exit", () => console.log(JSON.stringify(process.resourceUsage())))`;

/** The built `oensc cluster`, in a fresh process on one thread. `seconds` are CPU seconds of the whole command. */
export function clusterInShell(...args: string[]) {
  const command = ["--import", REPORT, "dist/node/cli.js", "cluster", ...args, "--threads", "1", "--json"];
  const lines = execFileSync(process.execPath, command, { encoding: "utf8", stdio: "pipe" }).split("\n");
  const { acc } = JSON.parse(lines[0]) as { acc: number };
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(lines[1]) as NodeJS.ResourceUsage;
  return { acc, seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}

/** Runs the task with a Chromium runner, or with none where there is no browser. */
export async function withChromium(task: (runner?: Runner) => Promise<void>): Promise<void> {
  const executablePath = findBrowser() ?? chromium.executablePath();
  if (!existsSync(executablePath)) return task();
  const [scripts, data] = [sirv(`${BUILT}/browser`), sirv("public")];
  const server = createServer((request, response) =>
    scripts(request, response, () => data(request, response, () => void response.end(""))),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  const browser = await chromium.launch({ executablePath });
  try {
    await task(async (name, given, threads = 1) => {
      const page = await browser.newPage();
      await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
      const found = await page.evaluate(`new Promise((resolve, reject) => {
        const worker = new Worker("/in-browser.js", { type: "module" });
        worker.onmessage = ({ data }) => (typeof data === "string" ? reject(data) : resolve(data));
        worker.onerror = reject;
        worker.postMessage(${JSON.stringify([threads, name, given])});
      })`);
      await page.close();
      return found as never;
    });
  } finally {
    await browser.close();
    server.close();
  }
}

/** Runs reference/peer.py on one thread and one core; undefined where no Python has scikit-learn and `more`. */
export function pythonPeer(
  ...more: string[]
): (<Result>(...args: (string | number)[]) => Result) | undefined {
  const packages = JSON.stringify(["sklearn", "threadpoolctl", ...more]);
  const hasPackages = (python: string) =>
    spawnSync(python, ["-c", `from importlib.util import find_spec; assert all(map(find_spec, ${packages}))`])
      .status === 0;
  const python = [process.env.PYTHON ?? "python3", "/usr/bin/python3"].find(hasPackages);
  const env = {
    ...process.env,
    OPENBLAS_NUM_THREADS: "1",
    OMP_NUM_THREADS: "1",
    NUMBA_NUM_THREADS: "1",
    PYTHONDONTWRITEBYTECODE: "1",
  };
  if (!python) return undefined;
  const [command, ...script] = [...(ONE_CORE ?? []), python, "bench/reference/peer.py"];
  return (...args) =>
    JSON.parse(execFileSync(command, [...script, ...args.map(String)], { env, encoding: "utf8" }));
}
