import type { Page } from "@playwright/test";
import { generateSubspaces } from "../src/data/generated.ts";
import { labelsCsv } from "../src/data/writers/labels.ts";
import { complete } from "../src/linalg/work.ts";
import { runToEnd } from "../src/run/run.ts";
import { DEFAULT_SETTINGS } from "../src/run/settings.ts";
import { card, openPaused, press, progress, readout, typeValue } from "./explore-page.ts";
import { downloadFrom, expect, test } from "./fixtures.ts";

async function finalLabels(page: Page): Promise<string> {
  await press(page, "Results");
  await press(page, "Run to the end");
  const labels = await downloadFrom(page.getByRole("button", { name: "Labels (CSV)" }));
  await press(page, "Close");
  return labels.toString();
}

test("a reload repeats the run with its slider moves, and so does its saved file", async ({ page }) => {
  await openPaused(page, "samples=900");
  await press(page, "Step one sample");
  await expect(progress(page)).toContainText("201 of");
  await typeValue(page, "m", "20");
  await expect(page).toHaveURL(/moves=201:atoms:20$/);
  const labels = await finalLabels(page);
  expect(labels.trim().split("\n")).toHaveLength(901);
  await press(page, "Results");
  const buffer = await downloadFrom(page.getByRole("button", { name: "Save run" }));

  await page.reload();
  await expect(progress(page)).toContainText("200 of");
  await expect(page.getByRole("textbox", { name: "m", exact: true })).toHaveValue("60");
  expect(await finalLabels(page)).toBe(labels);
  await expect(page.getByRole("textbox", { name: "m", exact: true })).toHaveValue("20");

  await page.getByLabel("Method", { exact: true }).selectOption("OENSC");
  await expect(card(page, "Accuracy")).toContainText("Run 1: OENSC-B");
  await press(page, "Results");
  await page
    .getByRole("dialog")
    .locator("input[type=file]")
    .setInputFiles({ name: "a.oensc.json", mimeType: "application/json", buffer });
  await expect(page.getByText("replayed, with the same result")).toBeVisible();
  await expect(progress(page)).toContainText("Finished");
  await expect(page.getByLabel("Method", { exact: true })).toHaveValue("oensc-b");
});

test("the page, with its second worker, gives the clusters that Node gives", async ({ page }) => {
  const overrides = { samples: 700, dimension: 3, scatter: 1 };
  await openPaused(page, "samples=700&dimension=3&scatter=1");
  const dataset = generateSubspaces({ ...DEFAULT_SETTINGS, ...overrides }, 0);
  const inNode = [...labelsCsv(complete(runToEnd(dataset, overrides)), dataset.truth)].join("");
  const clusters = (csv: string) => csv.split("\n").map((line) => line.split(",")[1]);
  expect(clusters(await finalLabels(page))).toEqual(clusters(inNode));
});

test("a damaged link falls back with a message, and impossible settings leave the run as it was", async ({
  page,
}) => {
  await openPaused(page, "data=mnist&lambda1=banana");
  await expect(page.getByText(/This link is damaged.*lambda1 must be a number/)).toBeVisible();
  await expect(page.getByLabel("Data set")).toHaveValue("subspaces");

  await page.goto("#v=1&samples=3&clusters=9");
  await expect(page.getByRole("alert")).toContainText("3 samples cannot form 9 clusters");
  await press(page, "Step one sample");
  await expect(progress(page)).toContainText("201 of 8,000");
  await expect(page).toHaveURL(/#v=2&data=subspaces&clusters=auto&resolved=[^&]+$/);
});

test("a link keeps the settings that it recorded, where the recipe now gives others", async ({ page }) => {
  await openPaused(page, "samples=900");
  await expect(page).toHaveURL(/resolved=recipe:best,.*atoms:60/);
  await page.goto(page.url().replace("atoms:60", "atoms:24"));
  await expect(page.getByText("own values are kept where the recipe now gives others: m.")).toBeVisible();
  await expect(page.getByRole("textbox", { name: "m", exact: true })).toHaveValue("24");
  await expect(page).toHaveURL(/&atoms=24&resolved=/);
});

test("a worker that throws or is ended is reported, and the run can be had again", async ({ page }) => {
  await openPaused(page);
  const nonZeros = await readout(page, "Atoms used").innerText();
  const deaths = [
    () => void setTimeout(() => reportError(new Error("out of luck"))),
    () => void setTimeout(() => close()),
  ];
  for (const die of deaths) {
    await page
      .workers()
      .findLast((worker) => worker.url().includes("session"))!
      .evaluate(die);
    await expect(page.getByRole("alert")).toContainText("The worker stopped");
    await expect(progress(page)).toContainText("Stopped");
    await press(page, "Try again");
    await expect(progress(page)).toContainText("Paused");
    await expect(readout(page, "Atoms used")).toHaveText(nonZeros);
  }
});
