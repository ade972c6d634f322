import { wrap, type Remote } from "comlink";

export interface Connection<Service> {
  /** Rejects if the worker dies or is closed first. */
  call<T>(request: (service: Remote<Service>) => Promise<T>): Promise<T>;
  close(): void;
  readonly alive: boolean;
}

/**
 * Talks to a worker that exposes a service and has called `holdLock`. `onDeath` is called once, if it throws, fails
 * to load or is ended by the browser.
 */
export function connect<Service>(worker: Worker, onDeath?: (reason: string) => void): Connection<Service> {
  const service = wrap<Service>(worker);
  const waiting = new Set<(problem: Error) => void>();
  let end: Error | undefined;

  function stop(reason: string, tell?: typeof onDeath) {
    if (end) return;
    end = new Error(reason);
    worker.terminate();
    tell?.(reason);
    for (const reject of waiting) reject(end);
  }
  worker.addEventListener("error", (event) => {
    event.preventDefault();
    stop(`The worker stopped: ${event.message || "it could not be loaded"}.`, onDeath);
  });
  // A worker that is ended sends no event, but it does let go of its lock.
  worker.addEventListener("message", ({ data }: MessageEvent<{ lock?: string }>) => {
    if (!data.lock) return;
    void navigator.locks.request(data.lock, () =>
      stop("The worker stopped, perhaps for lack of memory.", onDeath),
    );
  });

  return {
    get alive() {
      return !end;
    },
    close: () => stop("The worker was closed."),
    call: (request) =>
      new Promise((resolve, reject) => {
        if (end) return reject(end);
        waiting.add(reject);
        void request(service)
          .then(resolve, reject)
          .finally(() => waiting.delete(reject));
      }),
  };
}
