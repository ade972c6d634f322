import type { Readable } from "node:stream";

const SIGNALS = { SIGINT: 130, SIGTERM: 143 };

/** Ends the reading in place of the input's own end, after which half a line would count as a row. */
export class Interrupted extends Error {
  constructor(readonly exitCode: number) {
    super("Interrupted");
  }
}

/**
 * The input's chunks, until SIGINT or SIGTERM. A second signal ends the process at once. `rest` is called between
 * chunks, and also when none has come for `seconds`.
 */
export async function* interruptible(
  input: Readable,
  seconds: number,
  rest: () => Promise<void>,
): AsyncGenerator<Uint8Array> {
  let exitCode = 0;
  let wake = () => {};
  function stop(signal: keyof typeof SIGNALS): void {
    exitCode = SIGNALS[signal];
    for (const name of Object.keys(SIGNALS)) process.off(name, stop);
    wake();
  }
  for (const name of Object.keys(SIGNALS)) process.on(name, stop);
  for (const event of ["readable", "end", "error"]) input.on(event, () => wake());
  const timer = setInterval(() => wake(), Math.max(10, 1000 * seconds));
  try {
    for (;;) {
      await rest();
      const stopping = exitCode;
      // What has been taken from the pipe would be lost, so it is labelled even after a signal.
      const chunk = input.read() as Uint8Array | null;
      if (chunk) yield chunk;
      if (stopping) throw new Interrupted(stopping);
      if (input.errored) throw input.errored;
      if (chunk) continue;
      if (input.readableEnded) return;
      await new Promise<void>((resolve) => (wake = resolve));
    }
  } finally {
    clearInterval(timer);
    input.destroy();
  }
}
