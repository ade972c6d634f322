/** What the page records of itself while `feel.ts` drives it. Times are the page's own, in milliseconds. */
export interface Probe {
  longTasks: { at: number; duration: number }[];
  frames: number[];
  /** Each new text of the heatmap's description and of the progress label, with the frame that showed it. */
  heatmap: { at: number; text: string }[];
  progress: { at: number; text: string }[];
  lastInput: number;
  /** Withholds animation frames, as a browser does from a hidden tab. */
  withheld?: FrameRequestCallback[];
}

declare global {
  var probe: Probe;
}

/** Runs in the page, before its own scripts. */
export function installProbe(): void {
  globalThis.probe = { longTasks: [], frames: [], heatmap: [], progress: [], lastInput: 0 };
  new PerformanceObserver((list) => {
    for (const { startTime, duration } of list.getEntries())
      probe.longTasks.push({ at: startTime, duration });
  }).observe({ type: "longtask" });
  for (const type of ["click", "input"])
    addEventListener(type, (event) => (probe.lastInput = event.timeStamp), true);

  const nextFrame = requestAnimationFrame;
  globalThis.requestAnimationFrame = (callback) =>
    probe.withheld ? probe.withheld.push(callback) : nextFrame(callback);
  void (async () => {
    for (;;) {
      probe.frames.push(await new Promise<number>(nextFrame));
      const seen = {
        heatmap: document.querySelector(".figures canvas[aria-label^='The codes']")?.ariaLabel,
        progress: document.querySelector(".transport .progress-text span")?.textContent,
      };
      for (const name of ["heatmap", "progress"] as const) {
        const text = seen[name];
        if (text && text !== probe[name].at(-1)?.text) probe[name].push({ at: performance.now(), text });
      }
    }
  })();
}

/**
 * Runs in the page: presses the first button of that name, and gives the milliseconds until the frame that holds the
 * awaited element. Playwright's own search for a button would be a long task by itself.
 */
export async function pressAndWait({ label, awaited }: { label?: string; awaited: string }): Promise<number> {
  const start = performance.now();
  const button = [...document.querySelectorAll("button")].find(
    (one) => (one.ariaLabel ?? one.textContent) === label,
  );
  if (label && !button) throw new Error(`There is no button "${label}".`);
  button?.click();
  do {
    await new Promise(requestAnimationFrame);
    if (performance.now() - start > 300_000) throw new Error(`The page never showed ${awaited}.`);
  } while (!document.querySelector(awaited));
  // A frame is drawn after its callbacks.
  await new Promise((resolve) => setTimeout(resolve));
  return performance.now() - start;
}
