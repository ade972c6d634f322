import type { Locator, Page } from "@playwright/test";
import { csvParse } from "d3";
import { progress } from "./explore-page.ts";
import { expect, expectAccessible, expectNoSidewaysScroll, exportFigure, test } from "./fixtures.ts";

test.use({ contextOptions: { reducedMotion: "reduce" } });

async function settled(page: Page): Promise<void> {
  await expect(page.locator(".method :is([aria-busy=true], .formula:empty)")).toHaveCount(0);
}

async function openMethod(page: Page): Promise<void> {
  await page.goto("./#v=1&tab=method");
  await expect(page.getByRole("link", { name: /Fast Online/ })).toBeVisible();
  await settled(page);
}

async function openDemo(page: Page, name: string): Promise<Locator> {
  await openMethod(page);
  return page.getByRole("figure", { name, exact: true });
}

async function press(demo: Locator, name: string): Promise<void> {
  await demo.getByRole("button", { name, exact: true }).click();
  await settled(demo.page());
}

async function enter(demo: Locator, name: string, value: number): Promise<void> {
  const field = demo.getByRole("textbox", { name, exact: true });
  await field.fill(String(value));
  await field.press("Enter");
  await settled(demo.page());
}

async function readingOf(demo: Locator, name: string): Promise<number> {
  const shown = await demo.locator(`dt:has-text("${name}") + dd`).innerText();
  // Small numbers are typeset, as in 9.8×10⁻⁴.
  return parseFloat(
    shown.replace(/(^|×)10⁻(.+)/, (_, times, power) => `${times ? "" : 1}e-${power.normalize("NFKC")}`),
  );
}

/** The numbers that follow a pattern in a figure's description, which repeats its headings. */
async function numbersIn(demo: Locator, pattern: RegExp): Promise<number[]> {
  const description = await demo.getByRole("img").first().getAttribute("aria-label");
  return [...(description ?? "").matchAll(pattern)].map((match) => Number(match[1]));
}

async function tableOf(page: Page, title: string) {
  return csvParse((await exportFigure(page, title, "CSV")).toString().replace("\uFEFF", ""));
}

test("the article is typeset from local woff2 fonts, and is accessible wide and narrow", async ({
  page,
  baseURL,
}) => {
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  const demo = await openDemo(page, "Subspaces");
  expect(requests.filter((url) => !url.startsWith(String(baseURL)))).toEqual([]);
  await expect
    .poll(() =>
      page.evaluate(() =>
        [...document.fonts].some(
          ({ family, status }) => family.includes("KaTeX_Math") && status === "loaded",
        ),
      ),
    )
    .toBe(true);
  expect(requests.filter((url) => /\.(ttf|woff)$/.test(url))).toEqual([]);

  const [nearness, codes] = await numbersIn(demo, /(\d+)% grouped/g);
  expect(nearness).toBeLessThan(60);
  expect(codes).toBeGreaterThan(97);

  await page.getByRole("navigation", { name: "Contents" }).getByRole("button", { name: "Changes" }).click();
  await expect(page.getByRole("heading", { name: "Notice when the stream changes" })).toBeInViewport();
  await expectAccessible(page);
  await page.emulateMedia({ colorScheme: "dark" });
  await page.setViewportSize({ width: 390, height: 844 });
  await expectNoSidewaysScroll(page);
  await expectAccessible(page);
});

test("a sample moved by pointer or keys takes the atoms of its plane, through the threshold", async ({
  page,
}) => {
  const demo = await openDemo(page, "Coding");
  const planesUsed = async () => {
    await settled(page);
    return [(await readingOf(demo, "plane A")) > 0, (await readingOf(demo, "plane B")) > 0];
  };
  expect(await planesUsed()).toEqual([true, false]);

  // The planes are mirror images, so the mirrored place lies on plane B.
  const sample = demo.getByRole("slider", { name: "Sample" });
  await sample.hover();
  const [handle, sphere] = [await sample.boundingBox(), await demo.getByRole("img").first().boundingBox()];
  if (!handle || !sphere) throw new Error("The sphere is not shown.");
  await page.mouse.down();
  await page.mouse.move(
    2 * sphere.x + sphere.width - handle.x - handle.width / 2,
    handle.y + handle.height / 2,
    { steps: 5 },
  );
  expect(await planesUsed()).toEqual([false, true]);
  await page.mouse.up();
  for (let i = 0; i < 7; i++) await sample.press("Shift+ArrowLeft");
  expect(await planesUsed()).toEqual([true, false]);
  await press(demo, "Where they cross");
  expect(await planesUsed()).toEqual([true, true]);

  await press(demo, "On plane A");
  expect(await readingOf(demo, "Stopping error")).toBeLessThanOrEqual(1e-3);
  await press(demo, "Step");
  await expect(demo).toContainText("iteration 1 of");
  expect(await readingOf(demo, "Stopping error")).toBeGreaterThan(0.01);
  const bars = await tableOf(page, "The code at the threshold");
  expect(bars).toHaveLength(16);
  for (const { proposal, code, threshold } of bars) {
    expect(Number(proposal)).not.toBe(0);
    expect(code).toBe(Math.abs(Number(proposal)) > Number(threshold) ? proposal : "0");
  }
  await enter(demo, "λ1", 0);
  expect(await readingOf(demo, "plane B")).toBe(8);
});

test("the penalties sharpen, fragment and blur the blocks", async ({ page }) => {
  const demo = await openDemo(page, "Blocks");
  const pieces = async () =>
    (await tableOf(page, "The graph’s spectrum")).filter(({ size }) => Number(size) < 0.1).length;
  expect(await readingOf(demo, "inside blocks")).toBeGreaterThan(93);
  expect(await pieces()).toBe(4);
  await press(demo, "Fragmented");
  expect(await pieces()).toBeGreaterThan(4);
  await press(demo, "Blurred");
  expect(await readingOf(demo, "inside blocks")).toBeLessThan(40);
  await enter(demo, "λ1", 1);
  await expect(demo.getByRole("status")).toContainText("240 of 240 codes are empty");
});

test("CCP starts at the random samples and ends closer than they or k-means", async ({ page }) => {
  const demo = await openDemo(page, "Support points");
  const energies = () => numbersIn(demo, /distance (\d\.\d+)/g);
  const [random, centres, support] = await energies();
  expect(support).toBeLessThan(Math.min(random, centres));
  await press(demo, "Step");
  expect(await energies()).toEqual([random, centres, random]);
  await press(demo, "Play");
  await expect.poll(async () => (await energies())[2]).toBeLessThan(random);
  await enter(demo, "m", 12);
  const drawn = await tableOf(page, "Three ways to choose atoms");
  expect(drawn.filter(({ set }) => set === "Support points")).toHaveLength(12);
});

test("δ decides the distant samples, and the three rules answer them differently", async ({ page }) => {
  const demo = await openDemo(page, "Distant samples");
  const updates = () => numbersIn(demo, /(\d+) update/g);
  const distant = () => numbersIn(demo, /(\d+) of \d+ beyond/g);
  const [fixed, ...updated] = await distant();
  expect(Math.max(...updated)).toBeLessThan(0.7 * fixed);

  const drawn = (await tableOf(page, "Three rules on one stream")).filter(({ rule }) => rule === "OENSC");
  const atoms = drawn.filter(({ kind }) => kind === "atom");
  for (const point of drawn.filter(({ kind }) => kind !== "atom")) {
    const gaps = atoms.map((atom) =>
      Math.hypot(...["x", "y", "z"].map((axis) => Number(atom[axis]) - Number(point[axis]))),
    );
    expect(point.kind).toBe(Math.min(...gaps) >= 0.11 ? "distant" : "sample");
  }
  const third = drawn.filter(({ plane }) => plane === "3");
  expect(third.filter(({ kind }) => kind === "distant").length).toBeGreaterThan(0.8 * third.length);

  await press(demo, "Before the third plane");
  expect((await updates()).map(Boolean)).toEqual([false, true, false]);
  await press(demo, "The end");
  await enter(demo, "δ", 0.01);
  expect(Math.min(...(await distant()))).toBeGreaterThan(225);
  await demo.getByRole("slider", { name: "δ" }).press("End");
  await settled(page);
  expect([...(await distant()), ...(await updates())]).toEqual([0, 0, 0, 0, 0, 0]);
});

test("each of the last chapter's four ways runs in Explore with its own settings", async ({ page }) => {
  await openMethod(page);
  const ways = [
    ["Freeze the dictionary", /clusters=auto&method=oensc&resolved=/, "8,000"],
    ["Cluster handwritten digits", /data=mnist-10k&resolved=/, "10,000"],
    ["Let the subspaces drift", /scenario=rotating&method=oensc-s&resolved=/, "8,000"],
    ["Watch new subspaces arrive", /data=subspaces&clusters=auto&resolved=/, "8,000"],
  ] as const;
  for (const [name, address, samples] of ways) {
    await page.getByRole("button", { name: "Method", exact: true }).click();
    await page.getByRole("button", { name }).click();
    await expect(page).toHaveURL(address);
    await expect(progress(page)).toContainText(`Paused200 of ${samples}`);
  }
});

test("a finger drags the sample by its handle, and scrolls the page anywhere else", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  const sample = (await openDemo(page, "Coding")).getByRole("slider", { name: "Sample" });
  await sample.evaluate((handle) => handle.scrollIntoView({ block: "center" }));
  const screen = await page.context().newCDPSession(page);
  await screen.send("Emulation.setTouchEmulationEnabled", { enabled: true });
  async function swipe(beside: number, across: number, down: number) {
    const { x, y, width, height } = (await sample.boundingBox())!;
    for (let step = 0; step <= 5; step++) {
      const touch = {
        x: x + width / 2 + beside + (across * step) / 5,
        y: y + height / 2 + (down * step) / 5,
      };
      await screen.send("Input.dispatchTouchEvent", {
        type: step ? "touchMove" : "touchStart",
        touchPoints: [touch],
      });
    }
    await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  }
  const place = async () => Number(await sample.getAttribute("aria-valuenow"));
  const scrolled = () => page.evaluate(() => scrollY);
  const [start, top] = [await place(), await scrolled()];
  await swipe(0, 60, 20);
  await expect.poll(place).toBeGreaterThan(start + 0.2);
  expect(await scrolled()).toBe(top);
  const dragged = await place();
  await swipe(-50, 0, -100);
  await expect.poll(scrolled).toBeGreaterThan(top);
  expect(await place()).toBeCloseTo(dragged, 1);
});

test("a worker that cannot load gives a message", async ({ page, expectedErrors }) => {
  expectedErrors.push(/worker|Failed to load/);
  await page.route(/assets\/method-.*\.js/, (route) => route.abort());
  await page.goto("./#v=1&tab=method");
  await expect(page.getByRole("alert")).toContainText("The worker stopped");
});
