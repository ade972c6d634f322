import { Random } from "../src/linalg/random.ts";
import { press } from "./explore-page.ts";
import { expect, test } from "./fixtures.ts";
import type { Page } from "@playwright/test";

async function openTable(page: Page, cell: (row: number) => number): Promise<void> {
  const noise = new Random(1).normals(1200);
  const rows = Array.from({ length: 400 }, (_, i) => [0, 1, 2].map((j) => cell(i) + noise[3 * i + j]).join());
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.goto("./");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Open file…")]);
  await chooser.setFiles({
    name: "blobs.csv",
    mimeType: "text/csv",
    buffer: Buffer.from(["x,y,z", ...rows].join("\n")),
  });
  await press(page, "Cluster this data");
}

test("another defensible count is a click away, and so is the first again", async ({ page }) => {
  // Two distant pairs of blobs.
  await openTable(page, (row) => 2 * (row & 2) + 20 * (row & 1));
  const offer = page.getByRole("group", { name: "Number of clusters" });
  const first = offer.getByRole("button").first();
  const second = offer.getByRole("button", { name: /^2 clusters/ });
  await expect(first).toHaveAttribute("aria-pressed", "true");
  await expect(offer).toContainText("4 clusters");
  await expect(offer).toContainText("2 clusters");
  await second.click();
  await expect(second).toHaveAttribute("aria-pressed", "true");
  await expect(page).toHaveURL(/clusters=2/);
  await first.click();
  await expect(first).toHaveAttribute("aria-pressed", "true");
});

test("the page says when the vote, and not the codes, has decided", async ({ page }) => {
  // Blobs that overlap, which the codes' graph parts elsewhere.
  await openTable(page, (row) => 2.5 * (row % 4));
  const message = page.getByText(/come from a vote of many methods/);
  await expect(message).toBeVisible();
  await press(page, "Use the codes");
  await expect(page).toHaveURL(/start=codes/);
  await expect(message).toBeHidden();
});

test("one Gaussian is said to have no clusters", async ({ page }) => {
  await openTable(page, () => 0);
  await expect(page.getByText(/The data shows no clusters/)).toBeVisible();
});
