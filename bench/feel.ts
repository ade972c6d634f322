// Measures how the Explore page feels, in Chromium on the production build.
// Usage: npm run bench:feel [-- --minutes 10]
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { chromium, type Page } from "@playwright/test";
import { max, median, pairs, quantile, sum } from "d3";
import { preview } from "vite";
import { findBrowser } from "../scripts/find-browser.ts";
import { installProbe, pressAndWait } from "./feel-probe.ts";

const { values: flags } = parseArgs({ options: { minutes: { type: "string", default: "10" } } });
const PAPER = "data=mnist&recipe=paper&method=oensc&speed=max";
const BEST = "data=mnist&recipe=best&speed=max";
const CHANGES = 50;

const server = await preview({
  preview: { host: "127.0.0.1", port: Number(process.env.OENSC_PORT ?? 4174) },
});
const browser = await chromium.launch({ executablePath: findBrowser(), args: ["--js-flags=--expose-gc"] });
const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
page.setDefaultTimeout(300_000);
await page.addInitScript(installProbe);

function report(name: string, value: number | undefined, unit: string, limit?: number): void {
  const verdict =
    limit === undefined ? "" : `${(value ?? Infinity) <= limit ? "met" : "MISSED"}: at most ${limit}`;
  console.log(
    `${name.padEnd(62)}${(value?.toFixed(value < 100 ? 1 : 0) ?? "none").padStart(8)} ${unit.padEnd(3)} ${verdict}`,
  );
}

function reportDelays(name: string, delays: number[]): void {
  report(`${name}, median of ${delays.length}`, median(delays), "ms");
  report(`${name}, slowest`, max(delays), "ms", 100);
}

const now = () => page.evaluate(() => performance.now());
const press = (name: string) => page.getByRole("button", { name, exact: true }).click();

/** When the heatmap or the progress label first showed a text after some time. */
async function shown(where: "heatmap" | "progress", pattern: string, since: number): Promise<number> {
  for (const deadline = Date.now() + 300_000; Date.now() < deadline; await page.waitForTimeout(50)) {
    const entries = await page.evaluate((name) => probe[name].slice(-40), where);
    const entry = entries.find(({ at, text }) => at > since && new RegExp(pattern).test(text));
    if (entry) return entry.at;
  }
  throw new Error(`The ${where} never showed "${pattern}".`);
}

async function delayUntil(where: "heatmap" | "progress", pattern: string): Promise<number> {
  const input = await page.evaluate(() => probe.lastInput);
  return (await shown(where, pattern, input)) - input;
}

/** Starts a run in the open page. Returns the time at which its data had been loaded. */
async function begin(link: string): Promise<number> {
  const since = await now();
  await page.evaluate((hash) => (location.hash = hash), `v=2&${link}`);
  return shown("progress", "Fitting the first", since);
}

async function opening(): Promise<void> {
  const scripts = new Map<string, number>();
  page.context().on("request", (request) => scripts.set(new URL(request.url()).pathname, Date.now()));
  // A visitor's browser is already running; this one still has its own start to finish.
  await page.waitForTimeout(3000);
  await page.goto(server.resolvedUrls!.local[0]);
  const moved = await shown("heatmap", "", await shown("heatmap", "", 0));
  const movedOnClock = moved + (await page.evaluate(() => performance.timeOrigin));
  const loaded = [...scripts].filter(([path, at]) => path.endsWith(".js") && at < movedOnClock);
  report("The first figure moves after", moved, "ms", 1000);
  report(
    "Gzipped script before that",
    sum(loaded, ([path]) => gzipSync(readFileSync(`dist/app${path}`)).length) / 1000,
    "kB",
    250,
  );
  await page.waitForFunction(() => document.querySelector(".figures .js-plotly-plot .legend"));
  await page.waitForTimeout(500);
  const tasks = await page.evaluate(() => probe.longTasks);
  report(
    "Longest task until Plotly has drawn (0: none over 50 ms)",
    max(tasks, (task) => task.duration) ?? 0,
    "ms",
    50,
  );
}

async function unthrottled(name: string, link: string, limit?: number): Promise<void> {
  const start = await begin(link);
  const end = await shown("progress", "Finished", start);
  const { frames, longTasks } = await page.evaluate(() => probe);
  const during = (at: number) => at >= start && at <= end;
  const gaps = pairs(frames.filter(during), (a, b) => b - a);
  report(`${name}: from loaded data to final labels`, (end - start) / 1000, "s", limit);
  report(`${name}: main-thread tasks over 50 ms`, longTasks.filter(({ at }) => during(at)).length, "", 0);
  // Two frames at 60 Hz are 33.3 ms.
  report(`${name}: 95 % of frames within`, quantile(gaps, 0.95), "ms", 33.4);
}

/** The other views of the finished run: the time until each thing is there, and the long tasks on the way. */
async function views(): Promise<void> {
  const steps = [
    ["Clusters: the cards are shown after", "Clusters", ".cluster-card"],
    ["Clusters: the map after a further", undefined, ".live-map canvas"],
    ["Clusters: a legend entry selects after", "Cluster 1", ".clusters-toolbar.selecting"],
    ["Clusters: the selection is cleared after", "Clear selection", ".clusters-toolbar:not(.selecting)"],
    ["Clusters: a card is enlarged after", "Enlarge", ".enlarged"],
    ["Clusters: it is put back after", "Back to the page", ".clusters:not(:has(.enlarged))"],
    ["Stream: the outliers are shown after", "Stream", ".outliers-card tbody"],
    ["Model: the heatmap is back after", "Model", ".figures canvas"],
  ] as const;
  const start = await now();
  for (const [name, label, awaited] of steps)
    report(name, await page.evaluate(pressAndWait, { label, awaited }), "ms");
  await page.waitForTimeout(500);
  const tasks = (await page.evaluate(() => probe.longTasks)).filter(({ at }) => at >= start);
  report("Clusters and Stream: main-thread tasks over 50 ms", tasks.length, "", 0);
}

/** Sliders and pauses, spread over a whole run so that some meet a refit and the final fit. */
async function answers(): Promise<void> {
  const delays = { move: [] as number[], pause: [] as number[], cancel: [] as number[] };
  const label = () => page.evaluate(() => probe.progress.at(-1)!.text);
  await shown("progress", "Streaming", await begin(`${BEST}&order=arriving`));
  for (let turn = 0; turn < 20 && (await label()) === "Streaming"; turn++) {
    const name = turn % 4 < 2 ? "λ1" : "λ2";
    const slider = page.getByRole("slider", { name });
    await slider.press(turn % 2 ? "ArrowLeft" : "ArrowRight");
    // Finding an element by its role is heavy work for the page, so it waits until the move has been drawn.
    await page.waitForTimeout(150);
    delays.move.push(
      await delayUntil("heatmap", `${name} = ${await slider.getAttribute("aria-valuetext")}[ ,]`),
    );
    await press("Pause");
    delays.pause.push(await delayUntil("progress", "Paused"));
    await press("Play");
    await delayUntil("progress", "Streaming|Fitting");
  }
  for (let seed = 1; seed <= 5; seed++) {
    await begin(`${BEST}&atoms=600&seed=${seed}`);
    await page.waitForTimeout(60 * seed);
    await press("Cancel");
    delays.cancel.push(await delayUntil("progress", "^(?!Fitting the first)"));
  }
  reportDelays("A λ1 or λ2 move is drawn", delays.move);
  reportDelays("Pause is confirmed by the worker", delays.pause);
  reportDelays("Cancel during the first fit", delays.cancel);
}

/** A headless tab is never hidden, so its frames are withheld instead. */
async function withoutFrames(): Promise<void> {
  await shown("progress", "Streaming", await begin("data=mnist&recipe=paper&speed=1000"));
  const position = async () =>
    parseInt((await page.locator(".transport .progress-text span").last().innerText()).replace(",", ""));
  await page.evaluate(() => (probe.withheld = []));
  const before = await position();
  await page.waitForTimeout(4000);
  await page.evaluate(() => {
    const waiting = probe.withheld ?? [];
    probe.withheld = undefined;
    waiting.forEach((callback) => requestAnimationFrame(callback));
  });
  await page.waitForTimeout(300);
  report("Samples streamed at 1,000 a second in 4 s without frames", (await position()) - before, "");
}

async function rendererMegabytes(tab: Page): Promise<number> {
  await tab.evaluate(() => (probe.frames.length = probe.heatmap.length = 0));
  for (const thread of [tab, ...tab.workers()]) await (thread as Page).evaluate("gc()");
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const ids = processInfo.filter(({ type }) => type === "renderer").map(({ id }) => id);
  return (
    Math.max(
      ...execFileSync("ps", ["-o", "rss=", "-p", ids.join()], { encoding: "utf8" })
        .trim()
        .split(/\s+/)
        .map(Number),
    ) / 1024
  );
}

async function memory(minutes: number): Promise<void> {
  const sets = ["mnist-10k", "subspaces", "mnist", "subspaces", "mnist-10k"];
  const levels: number[] = [];
  await page.getByLabel("Speed").selectOption("auto");
  for (let change = 1; change <= CHANGES; change++) {
    const since = await now();
    await page.getByLabel("Data set").selectOption(sets[change % sets.length]);
    await shown("progress", "Streaming", since);
    await page.waitForTimeout((60_000 * minutes) / CHANGES);
    if (change % 10 === 0) levels.push(await rendererMegabytes(page));
  }
  levels.forEach((level, i) =>
    report(`The tab's memory after ${10 * (i + 1)} changes of data set`, level, "MB"),
  );
}

try {
  await opening();
  await unthrottled("MNIST, paper, OENSC", PAPER, 6);
  await unthrottled("MNIST, best", BEST);
  await views();
  await answers();
  await withoutFrames();
  if (Number(flags.minutes) > 0 && process.platform !== "win32") await memory(Number(flags.minutes));
} finally {
  await browser.close();
  await server.close();
}
