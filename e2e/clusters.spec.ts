import { readFile } from "node:fs/promises";
import type { Locator, Page } from "@playwright/test";
import { decode } from "fast-png";
import { card, press, progress } from "./explore-page.ts";
import {
  csvOf,
  downloadFrom,
  expect,
  expectAccessible,
  expectNoSidewaysScroll,
  exportFigure,
  test,
} from "./fixtures.ts";

const LAYOUTS = "src/data/fixtures/layouts";

const cards = (page: Page) => page.locator(".cluster-card");
const selection = (page: Page) => page.locator(".clusters-toolbar").getByRole("status");
const map = (page: Page) => card(page, "Map").getByRole("application");
const rows = (page: Page) => page.getByRole("grid", { name: "Rows" }).locator("tbody tr");

async function openFile(page: Page, name: string): Promise<void> {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.goto("./");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Open file…")]);
  await chooser.setFiles(`${LAYOUTS}/${name}`);
  await press(page, "Cluster this data");
  await expect(map(page)).toBeVisible();
}

async function name(one: Locator, text: string): Promise<void> {
  await one.getByRole("textbox").fill(text);
  await one.getByRole("textbox").press("Enter");
  await expect(one).toHaveAccessibleName(text);
}

/** How many of the map's pixels have the colour of the first cluster, as the screen shows them. */
async function bluePixels(page: Page): Promise<number> {
  const { data, channels } = decode(await map(page).screenshot());
  return data.filter(
    (red, at) => at % channels === 0 && red < 110 && data[at + 2] > 170 && data[at + 1] < 170,
  ).length;
}

test("customers: name the segments, merge two, and get them back in files and after a reload", async ({
  page,
}) => {
  await openFile(page, "customers.csv");
  await expect(cards(page)).toHaveCount(4);
  const rich = cards(page).filter({ hasText: /spend 5\d\d against 307 overall/ });
  await name(rich.filter({ hasText: /visits 12/ }), "Big regulars");
  await name(rich.filter({ hasText: /visits [78]/ }), "=Rare, big");
  await expectAccessible(page);
  for (const title of ["Map", "Profile", "Confusion matrix"])
    expect((await exportFigure(page, title, "CSV")).toString()).toContain("Big regulars");

  await rich
    .filter({ hasText: /visits [78]/ })
    .getByRole("button", { name: "Merge…" })
    .click();
  await page
    .getByRole("listitem", { name: "Big regulars" })
    .getByRole("button", { name: "Merge here" })
    .click();
  await expect(cards(page).first()).toContainText(/(59|60)\d samples.*Merged from/);
  await press(page, "Undo");
  await expect(page.getByRole("listitem", { name: "=Rare, big" })).toBeVisible();
  await page.keyboard.press("Control+Shift+Z");
  await expect(cards(page)).toHaveCount(3);
  const size = parseInt(await cards(page).first().locator(".cluster-facts strong").innerText());

  const own = await csvOf(readFile(`${LAYOUTS}/customers.csv`));
  const table = await csvOf(downloadFrom(page.getByRole("button", { name: "Save the table" })));
  expect(table.map((row) => row.slice(0, own[0].length))).toEqual(own);
  const regulars = table.filter((row) => row.at(-1) === "Big regulars");
  expect(regulars).toHaveLength(size);
  await cards(page).first().getByRole("button", { name: "Select" }).click();
  expect(await csvOf(downloadFrom(page.getByRole("button", { name: "Save these rows" })))).toEqual(regulars);
  await press(page, "Clear selection");

  await press(page, "Results");
  const labels = await csvOf(downloadFrom(page.getByRole("button", { name: "Labels (CSV)" })));
  expect(labels.filter((row) => row.at(-1) === "Big regulars")).toHaveLength(size);
  expect(new Set(labels.map(([, cluster]) => cluster)).size).toBe(3);
  const saved = await downloadFrom(page.getByRole("button", { name: "Save run" }));
  expect(JSON.parse(saved.toString()).link).toMatch(/merges=\d:\d&name\.\d=Big%20regulars/);
  await press(page, "Close");

  await expect(page).toHaveURL(/merges=/);
  await page.reload();
  await expect(page.getByRole("listitem", { name: "Big regulars" })).toContainText(`${size} samples`);
  await press(page, "Model");
  expect((await exportFigure(page, "Support points", "SVG")).toString()).toContain("Big regulars");
  await press(page, "Clusters");
  await press(page, "Restart");
  await expect(page.getByRole("listitem", { name: "Big regulars" })).toContainText(`${size} samples`);
});

test("one selection is shared by the lasso, the legend, the cards, the rows and the model", async ({
  page,
}) => {
  await openFile(page, "customers.csv");
  await expect(map(page).locator("[data-painter]")).toHaveAttribute("data-painter", "webgl");
  expect(await bluePixels(page)).toBeGreaterThan(1000);

  const { x, y, width, height } = (await map(page).boundingBox())!;
  await press(page, "Lasso");
  await page.mouse.move(x + 2, y + 2);
  await page.mouse.down();
  for (const [across, down] of [
    [width / 2, 0],
    [width / 2, height],
    [0, height],
  ])
    await page.mouse.move(x + across, y + down);
  await page.mouse.up();
  await expect(selection(page)).toContainText("Lasso");
  const places = await csvOf(exportFigure(page, "Map", "CSV"));
  // The pointer finds the middle of the map only to a pixel.
  const leftOf = (edge: number) => places.filter(([, across]) => Number(across) < edge / height).length;
  const caught = parseInt(await selection(page).innerText());
  expect(caught).toBeGreaterThanOrEqual(leftOf(-2));
  expect(caught).toBeLessThanOrEqual(leftOf(2));
  await press(page, "Clear selection");

  await page.getByRole("group", { name: "Legend" }).getByRole("button", { name: "Cluster 1" }).click();
  await expect(page.getByRole("listitem", { name: "Cluster 1" })).toContainText("all selected");
  await expect(rows(page).filter({ hasText: "Cluster 1" })).toHaveCount(10);
  await press(page, "Clear selection");

  const file = (await csvOf(readFile(`${LAYOUTS}/customers.csv`))).map(([spend], i) => [
    Number(spend),
    i + 1,
  ]);
  const big = file.filter(([spend]) => spend > 500).sort((a, b) => a[0] - b[0]);
  await page.getByLabel("Filter spend").fill("> 500");
  await expect(selection(page)).toContainText(`${big.length} of 1,200 selected`);
  await page.getByRole("grid").getByRole("button", { name: "spend" }).click();
  await expect(rows(page).first()).toContainText(String(big[0][0]));
  await page.getByRole("grid").press("End");
  const [spend, row] = big.at(-1)!;
  await expect(rows(page).last()).toContainText(String(spend));
  await expect(card(page, "Nearest neighbours")).toContainText(`Row ${row} and its nearest neighbours`);
  await expect(card(page, "Nearest neighbours").locator("tbody tr")).toHaveCount(6);

  await page.getByRole("button", { name: /Switch between/ }).click();
  await page.setViewportSize({ width: 390, height: 800 });
  await expectNoSidewaysScroll(page);
  await expectAccessible(page);

  await press(page, "Model");
  await expect(card(page, "Inspector")).toContainText(`Row ${row}:`);
  expect((await exportFigure(page, "Support points", "SVG")).toString()).toMatch(
    /class="unselected"[^>]*><circle/,
  );
});

test("digits: find the two that are most confused and look at them, without WebGL", async ({ page }) => {
  await page.addInitScript(() => {
    const getContext = HTMLCanvasElement.prototype.getContext;
    HTMLCanvasElement.prototype.getContext = function (this: HTMLCanvasElement, kind: string) {
      return kind === "2d" ? getContext.call(this, kind) : null;
    } as typeof getContext;
  });
  await page.goto("#v=2&view=clusters&data=mnist-10k&recipe=paper&limit=1500");
  await expect(map(page).locator("[data-painter]")).toHaveAttribute("data-painter", "pixels");
  expect(await bluePixels(page)).toBeGreaterThan(500);

  const hint = page.getByRole("button", { name: /Most confused/ }).first();
  const [first, second, samples] = (await hint.innerText()).match(/\d+/g)!;
  await hint.click();
  await expect(selection(page)).toContainText(`${samples} of 1,500 selected`);
  const pictures = page.getByRole("listbox", { name: "Pictures" }).getByRole("option");
  await expect(pictures.first()).toBeInViewport();
  await expect(pictures.filter({ hasNotText: new RegExp(`[${first}${second}]`) })).toHaveCount(0);
  await pictures.first().click();
  await expect(page.getByRole("listbox", { name: "Neighbours" }).getByRole("option")).toHaveCount(13);
  await expectAccessible(page);

  const [[, zeros]] = await csvOf(exportFigure(page, "Confusion matrix", "CSV"));
  await card(page, "Confusion matrix").getByRole("img").press("ArrowRight");
  await page.keyboard.press("Enter");
  await expect(selection(page)).toContainText(`${zeros} of 1,500 selected Class 0 in cluster`);
  await press(page, "Clear selection");

  for (const key of ["+", "+"]) await map(page).press(key);
  const blackPixels = async () =>
    decode(await map(page).screenshot()).data.filter((value) => value === 0).length;
  await expect.poll(blackPixels).toBeGreaterThan(20_000);
  await map(page).press("0");
  await map(page).press("Shift+Enter");
  await expect(selection(page)).toContainText("1,500 of 1,500 selected");
});

test("cells: find the genes that mark a cluster, and see one on the map", async ({ page }) => {
  await openFile(page, "cells.h5ad");
  await expect(progress(page)).toContainText("Finished");
  const marker = cards(page).first().locator(".trait").first();
  const [, gene, own, overall] = /(\S+) ([\d.]+) against ([\d.]+) overall/.exec(await marker.innerText())!;
  expect(Number(own)).toBeGreaterThan(2 * Number(overall));
  await marker.click();
  await expect(page.getByLabel("Colour by", { exact: true }).locator(":checked")).toHaveText(gene);

  // The samples with most of the gene are this cluster's.
  await page.getByRole("group", { name: "Legend" }).getByRole("button").last().click();
  await expect(cards(page).first()).toContainText("selected");
  await expect(page.locator(".cluster-selected")).toHaveCount(1);

  await page.getByLabel("Find a column").fill("299");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("columnheader", { name: /299/ })).toBeVisible();
});
