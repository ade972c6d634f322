import type { Host } from "../../session/host.ts";
import { connect, type Connection } from "../connection.ts";

// The page's entry imports this before all else, so it must stay small.

let connection: Connection<Host> | undefined;
let tell: ((reason: string) => void) | undefined;

/** Explore's worker, started if there is none alive. */
export function sessionWorker(onDeath?: typeof tell): Connection<Host> {
  tell = onDeath;
  if (!connection?.alive) {
    const worker = new Worker(new URL("../../../workers/session.ts", import.meta.url), { type: "module" });
    connection = connect(worker, (reason) => tell?.(reason));
  }
  return connection;
}
