/**
 * A long computation that can be paused or dropped. It yields every few milliseconds, and yields a promise
 * when it waits for another thread. Compose with `yield*`; run with `complete` or `drive`.
 */
export type Work<T> = Generator<Promise<unknown> | undefined, T, void>;

const STRIDE_MILLISECONDS = 3;
let lastPause = -Infinity;

/**
 * Whether it is time to yield, for loops whose steps may be very short. Each yield passes through every generator
 * above it, and thousands of them set the JavaScript engine to optimising all those, which costs more than the steps.
 */
export function pauseIsDue(): boolean {
  const now = performance.now();
  if (now - lastPause < STRIDE_MILLISECONDS) return false;
  lastPause = now;
  return true;
}

/** Runs work to its end without pausing. The work must not use a second thread. */
export function complete<T>(work: Work<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    if (step.value) throw new Error("Work that waits for another thread must be run with drive().");
  }
}

export interface Driving {
  signal?: AbortSignal;
  /** Called between slices; the work waits for the promise it returns, which is how a run is paused. */
  between?: () => Promise<void> | void;
}

const SLICE_MILLISECONDS = 8;

/** Runs work in short slices, letting the thread's messages through between them. */
export async function drive<T>(work: Work<T>, { signal, between }: Driving = {}): Promise<T> {
  signal?.throwIfAborted();
  let sliceEnd = performance.now() + SLICE_MILLISECONDS;
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    if (step.value) await step.value;
    signal?.throwIfAborted();
    if (performance.now() < sliceEnd) continue;
    await nextTask();
    await between?.();
    signal?.throwIfAborted();
    sliceEnd = performance.now() + SLICE_MILLISECONDS;
  }
}

let line: { port: MessagePort; waiting: (() => void)[] } | undefined;

/** Lets queued messages run. Unlike a timer, it is neither clamped to 4 ms nor throttled in a hidden tab. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") return void setImmediate(resolve);
    if (!line) {
      const { port1, port2 } = new MessageChannel();
      const { waiting } = (line = { port: port2, waiting: [] as (() => void)[] });
      port1.onmessage = () => waiting.shift()?.();
    }
    line.waiting.push(resolve);
    line.port.postMessage(null);
  });
}

/** Waits for a promise inside work. */
export function* settle<T>(promise: Promise<T>): Work<T> {
  const box: T[] = [];
  yield promise.then((value) => box.push(value));
  return box[0];
}

/** Passes work through and reports the seconds it computes or waits for its own threads, pauses excluded. */
export function* timed<T>(work: Work<T>, add: (seconds: number) => void): Work<T> {
  for (;;) {
    const start = performance.now();
    const lap = () => add((performance.now() - start) / 1000);
    const step = work.next();
    if (step.done || !step.value) lap();
    if (step.done) return step.value;
    yield step.value?.then(lap);
  }
}
