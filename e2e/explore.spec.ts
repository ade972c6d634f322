import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { cellsIn } from "../src/figures/fixtures/read-cells.ts";
import { card, numberIn, openPaused, press, progress, readout, typeValue } from "./explore-page.ts";
import { csvOf, expect, expectAccessible, expectNoSidewaysScroll, exportFigure, test } from "./fixtures.ts";

test("the page opens playing, fits the screen, asks no other host, and finds the arriving subspaces", async ({
  page,
  baseURL,
}) => {
  const requests: string[] = [];
  page.context().on("request", (request) => requests.push(request.url()));
  await page.goto("");
  await expect(progress(page)).toContainText("Streaming");
  await page.getByLabel("Speed").selectOption("Unthrottled");
  await expect(progress(page)).toContainText("Finished", { timeout: 60_000 });
  await expect(readout(page, "Clusters")).toHaveText("5");
  expect(await numberIn(readout(page, "Final accuracy"))).toBeGreaterThan(97);
  await expect(card(page, "Accuracy").locator(".js-plotly-plot .legend")).toContainText("dictionary update");
  expect(await page.locator(".stage").evaluate((stage) => stage.scrollHeight - stage.clientHeight)).toBe(0);
  expect(requests.filter((url) => !url.startsWith(baseURL!))).toEqual([]);

  await expectAccessible(page);
  await press(page, "Switch between light and dark");
  await page.setViewportSize({ width: 390, height: 844 });
  await expectNoSidewaysScroll(page);
  await expectAccessible(page);
});

test("the first figure needs at most 250 kB of gzipped script", async ({ page }) => {
  const scripts = new Set<string>();
  page.context().on("request", (request) => scripts.add(new URL(request.url()).pathname));
  // What the page puts off for a second is not needed, however slow this machine is.
  await page.addInitScript(() => {
    const { setTimeout: soon } = globalThis;
    globalThis.setTimeout = ((act: () => void, delay = 0) =>
      delay < 1000 ? soon(act, delay) : 0) as typeof soon;
  });
  await page.goto("");
  await expect(card(page, "Coefficients").getByRole("img")).toBeVisible();
  const paths = [...scripts].filter((path) => path.endsWith(".js"));
  expect(paths.join()).toContain("session");
  const sizes = paths.map((path) => gzipSync(readFileSync(`dist/app${path}`)).length);
  expect(sizes.reduce((a, b) => a + b)).toBeLessThanOrEqual(250_000);
});

test("raising λ1 lowers the non-zeros while paused, and the exported SVG holds the drawn cells", async ({
  page,
}) => {
  await openPaused(page);
  const before = await numberIn(readout(page, "Atoms used"));
  await page.getByRole("slider", { name: "λ1" }).press("PageUp");
  await expect.poll(() => numberIn(readout(page, "Atoms used"))).toBeLessThan(before);
  await expect(progress(page)).toContainText("200 of");

  await typeValue(page, "λ1", "0.01");
  await expect(page).toHaveURL(/200:lambda1:0\.01$/);
  const svg = (await exportFigure(page, "Coefficients", "SVG")).toString();
  const codes = (await csvOf(exportFigure(page, "Coefficients", "CSV"))).map((row) =>
    row.slice(3).map(Number),
  );
  const nonZeros = codes.flatMap((code, sample) =>
    code.flatMap((y, atom) => (y ? [`${atom},${sample}`] : [])),
  );
  expect([...cellsIn(svg).keys()].sort()).toEqual(nonZeros.sort());
  await expect(readout(page, "Atoms used")).toHaveText((nonZeros.length / codes.length).toFixed(1));
  expect(JSON.parse(/<metadata>(.*)<\/metadata>/.exec(svg)![1]).settings).toMatchObject({ lambda1: 0.01 });
  expect((await exportFigure(page, "Coefficients", "PNG")).readUInt32BE(16)).toBe(2102);

  await typeValue(page, "λ1", "-1");
  await expect(page.getByRole("alert")).toContainText("λ1 must be a number");
  await typeValue(page, "λ1", "1000");
  await expect(readout(page, "Atoms used")).toHaveText("0.0");
  expect((await exportFigure(page, "Coefficients", "SVG")).toString()).toContain("Every code is zero");
});

test("the affinity view shows the graph of codes, and follows a slider", async ({ page }) => {
  await openPaused(page, "scenario=steady&graph=codes&neighbours=3&lambda1=0.00001");
  await press(page, "Show samples × samples");
  await expect(card(page, "Coefficients")).toContainText(/by their similar codes\. (9\d|100) %/);
  const links = (await csvOf(exportFigure(page, "Coefficients", "CSV"))).map((row) =>
    row.slice(2).map(Number),
  );
  expect(links).toHaveLength(200);
  expect(links.map((row) => row[7])).toEqual(links[7]);
  // Each sample gives out a weight of 1, which counts at both ends.
  expect(links.flat().reduce((a, b) => a + b)).toBeCloseTo(400, 1);
  await typeValue(page, "λ1", "0.01");
  await expect(card(page, "Coefficients").getByRole("img")).toHaveAccessibleName(
    /links between 200 .* λ1 = 0.01/,
  );
});

test("an update moves atoms to the subspace that has arrived", async ({ page }) => {
  // At this δ, only samples of a subspace that has no atoms are distant.
  await openPaused(page, "samples=1800&subspaces=3&clusters=auto&method=oensc-s&delta=1");
  await press(page, "Step one sample");
  await expect(progress(page)).toContainText("201 of");
  await expect(readout(page, "Clusters")).toHaveText("2");
  await press(page, "Next update");
  await expect(readout(page, "Updates")).toHaveText("1");
  await expect(progress(page)).toContainText("Paused");

  const newcomersUse = async () => {
    const rows = await csvOf(exportFigure(page, "Coefficients", "CSV"));
    const strongest = (row: string[]) => {
      const sizes = row.slice(3).map((y) => Math.abs(Number(y)));
      return sizes.indexOf(Math.max(...sizes));
    };
    const used = (newcomer: boolean) =>
      new Set(rows.filter((row) => (row[2] === "S3") === newcomer).map(strongest));
    return [...used(true)].filter((atom) => !used(false).has(atom)).length;
  };
  await expect.poll(newcomersUse).toBeGreaterThan(5);
});

test("a selection by mouse or keyboard shows in every figure", async ({ page }) => {
  await openPaused(page);
  await page.getByRole("button", { name: "Switch between light and dark" }).focus();
  for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
  await expect(page.getByRole("button", { name: "Restart" })).toBeFocused();
  await press(page, "Arrival");
  const heatmap = card(page, "Coefficients").getByRole("img");
  for (const key of ["ArrowRight", "ArrowRight", "ArrowRight", "Enter"]) await heatmap.press(key);
  await expect(card(page, "Inspector")).toContainText("Row 3: cluster");
  expect((await exportFigure(page, "Support points", "SVG")).toString()).toContain('class="selection"');
  expect((await exportFigure(page, "Accuracy", "CSV")).toString()).toContain("selected sample,2,");

  await card(page, "Inspector")
    .getByRole("img")
    .click({ position: { x: 100, y: 30 } });
  await expect(card(page, "Inspector")).toContainText(/Atom \d+: cluster \d, used by/);
  await press(page, "Follow the stream");
  await expect(card(page, "Inspector")).toContainText("Latest sample");

  await card(page, "Support points").getByRole("img").press("+");
  await press(page, "Reset zoom");
  await expect(page.getByRole("button", { name: "Reset zoom" })).toBeHidden();
});

test("MNIST replaces a running stream, shows its atoms as pictures, and Auto gives its reasons", async ({
  page,
}) => {
  await page.goto("#v=1&speed=30");
  await expect(progress(page)).toContainText("Streaming");
  await page.getByLabel("Data set").selectOption("mnist-10k");
  await press(page, "Paper");
  await press(page, "Pause");
  await expect(progress(page)).toContainText("of 10,000 samples");
  await expect(page.getByText("Tuned with true labels")).toBeVisible();
  await press(page, "Atoms");
  await expect(card(page, "Inspector").getByRole("img")).toHaveAccessibleName(/Pictures of the 100 atoms/);
  expect((await exportFigure(page, "Inspector", "SVG")).length).toBeLessThan(2e6);

  await openPaused(page, "samples=400&recipe=auto");
  await press(page, "What Auto chose, and why");
  await typeValue(page.getByRole("dialog"), "m", "33");
  await expect(page.getByRole("dialog")).toContainText("Set by you");
  await press(page, "Close");
  await expect(card(page, "Coefficients").getByRole("img")).toHaveAccessibleName(/over 33 atoms/);
});

test("clusters from k-means are declared, once, and the codes are a click away", async ({ page }) => {
  await openPaused(page, "samples=400&start=kmeans");
  await expect(page.getByText(/come from k-means/)).toHaveText([
    /The codes in the Model view do not decide them/,
  ]);
  await press(page, "Use the codes");
  await expect(page.getByText(/come from k-means/)).toHaveCount(0);
});
