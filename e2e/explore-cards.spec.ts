import type { Locator, Page } from "@playwright/test";
import { cellsIn } from "../src/figures/fixtures/read-cells.ts";
import { card, openPaused, press, progress, readout, typeValue } from "./explore-page.ts";
import { csvOf, expect, expectAccessible, expectNoSidewaysScroll, exportFigure, test } from "./fixtures.ts";

const button = (within: Page | Locator, name: string) => within.getByRole("button", { name, exact: true });
const svgOf = async (page: Page, title: string) => (await exportFigure(page, title, "SVG")).toString();

async function finish(page: Page, settings: string): Promise<void> {
  await openPaused(page, `speed=max&samples=400&${settings}`);
  await press(page, "Play");
  await expect(progress(page)).toContainText("Finished");
  await expect(card(page, "Coefficients").getByRole("img")).toHaveAccessibleName(/of 400 samples/);
}

test("every card fills the window by keyboard, holds the focus, and gives the page back as it was", async ({
  page,
}) => {
  await finish(page, "scenario=steady");
  const window = { x: 0, y: 0, ...page.viewportSize() };
  const views = {
    Model: ["Coefficients", "Support points", "Accuracy", "Inspector"],
    Stream: ["Outlier score", "Cluster shares", "Events", "Outliers"],
    Clusters: ["Clusters", "Map", "Confusion matrix", "Profile", "Rows"],
  };
  for (const [view, titles] of Object.entries(views)) {
    await button(page, view).press("Enter");
    for (const title of titles) {
      const one = card(page, title);
      await button(one, "Enlarge").focus();
      const before = await one.boundingBox();
      await page.keyboard.press("Enter");
      expect(await one.boundingBox(), title).toEqual(window);
      if (title === "Rows") {
        await expect.poll(() => one.locator("tbody tr").count()).toBeGreaterThan(20);
        await expectAccessible(page);
        await button(page, "Restart").evaluate((behind) => behind.focus());
      }
      await page.keyboard.press("Escape");
      await expect(button(one, "Enlarge")).toBeFocused();
      expect(await one.boundingBox(), title).toEqual(before);
    }
  }

  await button(card(page, "Map"), "Enlarge").click();
  await card(page, "Map")
    .getByRole("button", { name: /More ways to export/ })
    .click();
  await page.getByRole("dialog").press("Escape");
  await expect(button(page, "Back to the page")).toBeVisible();
  await page.goBack();
  await press(page, "Restart");
  await expect(progress(page)).toContainText("200 of");
});

test("the arrow keys read the figures of every view, also the one that Plotly covers", async ({ page }) => {
  await finish(page, "scenario=steady");
  await expect(card(page, "Accuracy").locator(".legend")).toBeVisible();
  const views = {
    Model: { Coefficients: /^Row/, "Support points": /^Atom 1,/, Accuracy: /^OENSC-B: /, Inspector: /^Row/ },
    Stream: { "Outlier score": /\d/, "Cluster shares": /\d/ },
    Clusters: { "Confusion matrix": /\d/ },
  };
  for (const [view, figures] of Object.entries(views)) {
    await button(page, view).press("Enter");
    for (const [title, said] of Object.entries(figures)) {
      await card(page, title).getByRole("img").press("ArrowRight");
      await expect(card(page, title).locator("[aria-live]")).toHaveText(said);
    }
  }
});

test("the heatmap zooms about the pointer, pans, and is exported as it is seen", async ({ page }) => {
  await openPaused(page);
  const heatmap = card(page, "Coefficients").getByRole("img");
  const tip = card(page, "Coefficients").locator(".figure-tip");
  const all = cellsIn(await svgOf(page, "Coefficients")).size;
  await heatmap.hover({ position: { x: 140, y: 70 } });
  const cell = await tip.innerText();
  await page.keyboard.down("Control");
  await expect(async () => {
    await page.mouse.wheel(0, -100);
    await expect(heatmap).toHaveAccessibleName(/Enlarged ([3-9]|\d\d)/, { timeout: 200 });
  }).toPass({ intervals: [0] });
  await page.keyboard.up("Control");
  await expect(tip).toHaveText(cell);

  const { x, y } = (await heatmap.boundingBox())!;
  await page.mouse.down();
  await page.mouse.move(x + 100, y + 50, { steps: 2 });
  await page.mouse.up();
  await expect(tip).toHaveText(cell);
  await expect(card(page, "Inspector")).toContainText("Latest sample");
  await heatmap.click({ position: { x: 100, y: 50 } });
  await expect(card(page, "Inspector")).toContainText(`${/Row \d+/.exec(cell)}:`);
  expect(cellsIn(await svgOf(page, "Coefficients")).size).toBeLessThan(all / 3);
  expect(await csvOf(exportFigure(page, "Coefficients", "CSV"))).toHaveLength(200);

  await heatmap.press("0");
  expect(cellsIn(await svgOf(page, "Coefficients")).size).toBe(all);
});

test("the legends of the two views filter one selection", async ({ page }) => {
  await finish(page, "scenario=steady&subspaces=4");
  const legend = page.getByRole("group", { name: "Legend" });
  const status = page.locator(".clusters-toolbar").getByRole("status");
  const samples = await csvOf(exportFigure(page, "Coefficients", "CSV"));
  const size = (cluster: number) => samples.filter((row) => row[1] === String(cluster)).length;
  const faint = async () =>
    /class="unselected".*/.exec(await svgOf(page, "Support points"))?.[0].match(/<circle/g)?.length ?? 0;

  await button(legend, "Cluster 1").click();
  expect(await faint()).toBe(400 - size(1));
  expect(await svgOf(page, "Coefficients")).toContain("faded columns");
  await press(page, "Clusters");
  await expect(status).toHaveText(`${size(1)} of 400 selected Cluster 1`);
  await button(legend, "Cluster 3").click();
  await expect(status).toContainText(`${size(1) + size(3)} of 400`);

  await press(page, "Model");
  await expect(legend.getByRole("button", { pressed: true })).toHaveText(["1", "3"]);
  await button(legend, "Cluster 0").click();
  await expect.poll(faint).toBe(size(2));
  await press(page, "Clear selection");
  await expect.poll(faint).toBe(0);
  await press(page, "Clusters");
  await expect(status).toContainText("4 clusters in 400 samples");
});

test("readouts are few and explained, and no more components are taken than there are features", async ({
  page,
}) => {
  await openPaused(page, "ambient=20&subspaceDimension=3");
  await expect(page.locator(".readouts dd")).toHaveCount(4);
  await page.getByRole("button", { name: "Atoms used" }).hover();
  await expect(page.getByRole("tooltip")).toContainText("Raise λ1 for fewer");
  await press(page, "More numbers");
  await expect(readout(page, "Distant samples")).toHaveText(/^\d+ of 60$/);
  await page.keyboard.press("Shift+Tab");
  await expect(page.getByRole("tooltip")).toContainText("each second of computing");
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await expect(page.getByRole("tooltip")).toHaveCount(0);

  await page.getByText("Features", { exact: true }).click();
  await page.getByRole("slider", { name: "Components" }).press("End");
  await expect(page.getByRole("textbox", { name: "Components" })).toHaveValue("20");
  await typeValue(page, "Components", "21");
  await expect(page.getByRole("alert")).toContainText("to 20");
});

test("on a phone the heatmap and all the sliders fit on one screen", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 600 });
  await openPaused(page);
  const heatmap = card(page, "Coefficients").getByRole("img");
  await heatmap.evaluate((canvas) => canvas.scrollIntoView());
  await page.getByRole("slider", { name: "λ2" }).press("ArrowRight");
  await expect(heatmap).not.toHaveAccessibleName(/λ2 = 0.5,/);
  await expect(heatmap).toBeInViewport({ ratio: 0.99 });
  for (const name of ["λ1", "λ2", "δ", "m"])
    await expect(page.getByRole("slider", { name, exact: true })).toBeInViewport({ ratio: 1 });
  await expectNoSidewaysScroll(page);
  await press(page, "Settings ↓");
  await expect(page.getByLabel("Data set")).toBeInViewport();
});
