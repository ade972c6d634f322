import type { Page } from "@playwright/test";
import { documentLines } from "../src/run/fixtures/made-up.ts";
import { numberIn, press, readout } from "./explore-page.ts";
import { expect, test } from "./fixtures.ts";

async function cluster(page: Page, file: string | { name: string; mimeType: string; buffer: Buffer }) {
  await page.goto("./");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Open file…")]);
  await chooser.setFiles(file);
  await press(page, "Cluster this data");
  await page.getByLabel("Speed").selectOption("Unthrottled");
}

test("the steps for a mixed table are explained, and can be switched off", async ({ page }) => {
  await cluster(page, "src/data/fixtures/layouts/customers.csv");
  await expect.poll(() => numberIn(readout(page, "Final accuracy"))).toBeGreaterThan(95);
  await press(page, "What Auto chose, and why");
  const discount = page.getByRole("dialog").getByRole("checkbox", { name: "Discount columns" });
  await expect(discount).toHaveAccessibleDescription(/Left out.*"c0", "c1", "c2"/);
  await discount.uncheck();
  await expect(discount).toHaveAccessibleDescription(/Set by you/);
  await page.keyboard.press("Escape");
  await expect.poll(() => numberIn(readout(page, "Final accuracy"))).toBeLessThan(95);
});

test("a sparse file is reduced and clustered in the page", async ({ page }) => {
  const buffer = Buffer.from([...documentLines(300, 20_000, 3)].join(""));
  await cluster(page, { name: "documents.svm", mimeType: "text/plain", buffer });
  await expect.poll(() => numberIn(readout(page, "Final accuracy"))).toBeGreaterThan(95);
});
