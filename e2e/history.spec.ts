import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { card, openPaused, press, progress, typeValue } from "./explore-page.ts";
import { expect, test } from "./fixtures.ts";

const field = (page: Page, name: string) => page.getByRole("textbox", { name, exact: true });

test("Back and Forward go through tabs, views and data sets, and not through settings", async ({ page }) => {
  await openPaused(page, "samples=900");
  await press(page, "Step one sample");
  await expect(progress(page)).toContainText("201 of 900");
  await typeValue(page, "λ2", "2");
  await press(page, "Clusters");
  await press(page, "Studies");
  await expect(page).toHaveTitle(/^Studies/);

  await page.goBack();
  await expect(page.getByRole("button", { name: "Clusters", exact: true, pressed: true })).toBeVisible();
  await page.goBack();
  await expect(card(page, "Coefficients")).toBeVisible();
  await expect(progress(page)).toContainText("201 of 900");

  await page.getByLabel("Data set").selectOption("tracks");
  await expect(card(page, "Tracks")).toBeVisible();
  await page.goBack();
  await expect(progress(page)).toContainText("of 900");
  await press(page, "Step one sample");
  await press(page, "Step one sample");
  await expect(field(page, "λ2")).toHaveValue("2");
  await page.goForward();
  await expect(card(page, "Tracks")).toBeVisible();
  await page.goBack();
  await page.goBack();
  await expect(page).toHaveURL("about:blank");
});

test("a finished study outlives a reload, and so does one that version 1 stored", async ({ page }) => {
  await page.goto("#v=2&tab=compare&methods=oensc&samples=40&subspaces=2&atoms=6&scenario=steady");
  await expect(page.getByText("Done: 1 run.")).toBeVisible();
  const table = card(page, "Final labels").getByRole("table");
  const before = await table.innerText();
  await page.reload();
  await expect(page.getByText(/^Done: 1 run, kept from/)).toBeVisible();
  expect(await table.innerText()).toBe(before);

  await page.evaluate(
    async (text) => {
      const record: unknown = JSON.parse(text, (_, value) =>
        value?.Float32Array
          ? Float32Array.from(value.Float32Array)
          : value?.Int32Array
            ? Int32Array.from(value.Int32Array)
            : value,
      );
      const request = indexedDB.open("oensc-studies");
      await new Promise((resolve) => (request.onsuccess = resolve));
      const transaction = request.result.transaction("results", "readwrite");
      transaction.objectStore("results").put(record, "compare");
      await new Promise((resolve) => (transaction.oncomplete = resolve));
    },
    readFileSync("e2e/stored/study-results-v1.json", "utf8"),
  );
  await page.reload();
  await expect(page.getByText(/^Done: 1 run, kept from 2\d Dec 2026/)).toBeVisible();
  await expect(table.getByRole("cell")).toHaveText(["97.5", "82.5", "97.5", "0.04", "0"]);
  await expect(card(page, "OENSC").getByRole("img")).toBeVisible();
});

test("the figures follow a slider as it is dragged, and the link gets one move", async ({ page }) => {
  await page.goto("#v=2&speed=30");
  await expect(progress(page)).toContainText("Streaming");
  const heatmap = card(page, "Coefficients").getByRole("img");
  const { x, y, width, height } = (await page.getByRole("slider", { name: "λ1" }).boundingBox())!;
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  for (const share of [0.5, 0.6, 0.7]) {
    await page.mouse.move(x + share * width, y + height / 2);
    const value = await field(page, "λ1").inputValue();
    await expect(heatmap).toHaveAttribute("aria-label", new RegExp(`λ1 = ${value} `));
  }
  await page.mouse.up();
  await expect(page).toHaveURL(new RegExp(`moves=\\d+:lambda1:${await field(page, "λ1").inputValue()}$`));
});

test("a version 1 link opens with the settings it was made with, says so, and offers today's", async ({
  page,
}) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.goto("#v=1&data=mnist-10k&recipe=paper&limit=400");
  const notice = page.getByRole("status").filter({ hasText: "the first release" });
  await expect(notice).toBeVisible();
  await page.getByText("Labels", { exact: true }).click();
  await expect(field(page, "λ1")).toHaveValue("0.005");
  await expect(page.getByLabel("Graph", { exact: true })).toHaveValue("atoms");
  await expect(page).toHaveURL(/#v=2&.*presets=1/);
  await page.reload();
  await expect(notice).toBeVisible();
  await expect(field(page, "λ1")).toHaveValue("0.005");

  await press(page, "Use today’s preset");
  await expect(field(page, "λ1")).toHaveValue("0.00001");
  await expect(notice).toHaveCount(0);
});
