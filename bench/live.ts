import { spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { Pipe } from "../src/cli/pipe.ts";
import { servePrivately } from "../src/cli/server.ts";
import { SERVED_PIPE } from "../src/data/served.ts";
import { Host } from "../src/session/host.ts";
import { table } from "./print.ts";

const ROWS = 1e7;
/** A small model, so that the rows pass in minutes. */
const SETTINGS = { recipe: "paper", clusters: 4, atoms: 24 } as const;
const LOOK_MILLISECONDS = 1000;

async function megabytesInUse(): Promise<number> {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc") as () => void;
  // Buffers are freed a little after their owners.
  for (let i = 0; i < 3; i++) await sleep(20, collect());
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 1e6;
}

/** The example source at full speed, through the relay of `oensc open -` into the page's worker, with both in this process. */
export async function live(): Promise<void> {
  const source = spawn(process.execPath, [
    "examples/live-source.js",
    "--rate=0",
    `--rows=${ROWS}`,
    "--bad=1000",
  ]);
  const pipe = new Pipe({});
  void pipe.read(source.stdout);
  const { server, address } = await servePrivately(
    new Map([[SERVED_PIPE, pipe.serve.bind(pipe)]]),
    0,
    () => {},
  );
  const host = new Host(() => Promise.reject(new Error("no assets here")));
  await host.start({
    run: 1,
    source: { kind: "live", address: address + SERVED_PIPE, piped: true },
    sourceKey: 1,
    overrides: SETTINGS,
    moves: [],
    goal: "play",
    speed: "max",
    view: { projection: "neighbours", gallery: false },
  });
  const row = table(
    "A live source",
    "rows",
    "bad",
    "dropped",
    "MB in use",
    "× that at a million",
    "µs of CPU a row",
  );
  let [due, atMillion] = [1e6, 0];
  for (let finished = false; !finished; await sleep(LOOK_MILLISECONDS)) {
    const snapshot = await host.next();
    if (snapshot.kind === "failed") throw new Error(snapshot.message);
    if (snapshot.kind !== "running") continue;
    await host.askStream("summary", [{ falseAlarms: 0.01, order: "highest", merges: {} }]);
    const { position, phase, live: reception } = snapshot.status;
    finished = phase === "finished";
    if (position < due && !finished) continue;
    const megabytes = await megabytesInUse();
    const { user, system } = process.cpuUsage();
    atMillion ||= megabytes;
    due += 1e6;
    row(
      position.toLocaleString("en"),
      reception!.bad,
      reception!.dropped,
      megabytes.toFixed(0),
      (megabytes / atMillion).toFixed(2),
      ((user + system) / position).toFixed(0),
    );
  }
  server.close().closeAllConnections();
}
