import { wrap, type Remote } from "comlink";
import type { Host } from "../../session/host.ts";
import type { sessionService } from "./service.ts";

export interface Connection {
  /** Rejects if the worker dies first. Calls are made in the order they were asked for. */
  call<T>(request: (host: Remote<Host>) => Promise<T>): Promise<T>;
  readonly alive: boolean;
}

/** Starts the session's worker. `onDeath` is called once, if it throws, fails to load or is ended by the browser. */
export function connect(onDeath: (reason: string) => void): Connection {
  const worker = new Worker(new URL("../../../workers/session.ts", import.meta.url), { type: "module" });
  const lock = `oensc-session-${Math.random()}`;
  const host = wrap<typeof sessionService>(worker)(document.baseURI, lock);
  const waiting = new Set<(problem: Error) => void>();
  let death: Error | undefined;

  function die(reason: string) {
    if (death) return;
    death = new Error(reason);
    worker.terminate();
    onDeath(reason);
    for (const reject of waiting) reject(death);
  }
  worker.onerror = (event) => {
    event.preventDefault();
    die(event.message || "It could not be loaded.");
  };
  // A worker that is ended sends no event, but it does let go of its lock.
  host
    .then(() =>
      navigator.locks?.request(lock, () => die("The browser ended it, perhaps for lack of memory.")),
    )
    .catch(() => {});

  return {
    get alive() {
      return !death;
    },
    call: (request) =>
      new Promise((resolve, reject) => {
        if (death) return reject(death);
        waiting.add(reject);
        void host
          .then(request)
          .then(resolve, reject)
          .finally(() => waiting.delete(reject));
      }),
  };
}
