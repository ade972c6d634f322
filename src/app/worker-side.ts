// What any of the page's workers needs. This file runs in the worker.

/** Holds a lock for as long as this worker lives and tells the page its name, so that `connect` can watch it. */
export function holdLock(): void {
  const lock = `oensc-worker-${Math.random()}`;
  // Locks exist only on secure pages; without one, a worker's errors are still seen.
  navigator.locks?.request(lock, () => new Promise(() => postMessage({ lock }))).catch(() => {});
}

/** Fetches a file that ships with the app. Workers' scripts lie one folder below the page. */
export function loadAsset(name: string): Promise<Response> {
  return fetch(new URL(`../data/${name}`, location.href));
}
