import type { Locator, Page } from "@playwright/test";
import { expect } from "./fixtures.ts";

/** Opens Explore on a link's settings, paused on its first 200 samples, as it opens under reduced motion. */
export async function openPaused(page: Page, settings = ""): Promise<void> {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.goto(`#v=2&${settings}`);
  await expect(progress(page)).toContainText("Paused");
}

export function progress(page: Page): Locator {
  return page.getByRole("region", { name: "Playback" }).locator(".progress-text").first();
}

export function readout(page: Page, name: string): Locator {
  return page.locator(".readouts dl > div", { has: page.getByText(name, { exact: true }) }).locator("dd");
}

export async function numberIn(element: Locator): Promise<number> {
  return parseFloat(await element.innerText());
}

export function card(page: Page, title: string): Locator {
  return page.getByRole("region", { name: title, exact: true });
}

export function press(page: Page, name: string): Promise<void> {
  return page.getByRole("button", { name, exact: true }).click();
}

export async function typeValue(within: Page | Locator, name: string, value: string): Promise<void> {
  const field = within.getByRole("textbox", { name, exact: true });
  await field.fill(value);
  await field.press("Enter");
}
