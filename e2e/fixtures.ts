import { readFile } from "node:fs/promises";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import axe from "axe-core";

export { expect };

/** Playwright's `test`, which also fails on a console error. `expectedErrors` lists those a test provokes. */
export const test = base.extend<{ expectedErrors: RegExp[] }>({
  expectedErrors: [
    async ({ page }, run) => {
      const expected: RegExp[] = [];
      const errors: string[] = [];
      page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
      page.on("pageerror", (error) => errors.push(error.message));
      await run(expected);
      expect(errors.filter((error) => !expected.some((pattern) => pattern.test(error)))).toEqual([]);
    },
    { auto: true },
  ],
});

/** Clicks a button and returns the file that it saves. */
export async function downloadFrom(button: Locator): Promise<Buffer> {
  const [download] = await Promise.all([button.page().waitForEvent("download"), button.click()]);
  return readFile(await download.path());
}

export function exportFigure(page: Page, title: string, format: "SVG" | "PNG" | "CSV"): Promise<Buffer> {
  const card = page.getByRole("region", { name: title, exact: true });
  return downloadFrom(card.getByRole("button", { name: `Export ${format}` }));
}

/** The rows under the header, for files with no quoted cell. */
export async function csvOf(file: Promise<Buffer>): Promise<string[][]> {
  const lines = (await file).toString().trim().split("\n");
  return lines.slice(1).map((line) => line.split(","));
}

export async function expectAccessible(page: Page): Promise<void> {
  // Evaluated through the debugger, since the page's policy admits no injected script.
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>("axe.run()");
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.html).join(" ")}`)).toEqual([]);
}

export async function expectNoSidewaysScroll(page: Page): Promise<void> {
  await expect
    .poll(() =>
      page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth),
    )
    .toBe(0);
}
