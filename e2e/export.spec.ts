import { readFileSync } from "node:fs";
import {
  downloadFrom,
  expect,
  expectAccessible,
  expectNoSidewaysScroll,
  exportFigure,
  test,
} from "./fixtures.ts";

const RUN = "/#v=2&data=subspaces&samples=600&speed=max";
const openDialog = async (page, title) => {
  await page
    .getByRole("region", { name: title, exact: true })
    .getByRole("button", { name: /^More ways/ })
    .click();
  return page.getByRole("dialog");
};

test("the export dialog previews the file, joins panels, writes a PDF and remembers its choices", async ({
  page,
}) => {
  await page.goto(RUN);
  await expect(
    page.getByRole("region", { name: "Support points", exact: true }).getByRole("img"),
  ).toBeVisible();
  const dialog = await openDialog(page, "Coefficients");
  await expect(dialog.getByRole("status")).toHaveText(/^89 × \d+ mm$/);
  // A browser shows a millimetre as 96/25.4 pixels.
  await expect.poll(() => dialog.getByRole("img").evaluate((image) => image.naturalWidth)).toBe(336);
  await dialog.getByRole("button", { name: "2 columns" }).click();
  await dialog.getByRole("checkbox", { name: "Support points" }).check();
  await expect(dialog.getByLabel("Caption")).toHaveValue(/\(a\) The codes.*\(b\) .*Settings: λ1 = /);
  await expectAccessible(page);
  const svg = (await downloadFrom(dialog.getByRole("button", { name: "Download SVG" }))).toString();
  expect(svg).toMatch(/width="183mm".*\(a\) Coefficients.*\(b\) Support points/s);
  await dialog.getByRole("button", { name: "PDF", exact: true }).click();
  const pdf = (await downloadFrom(dialog.getByRole("button", { name: "Download PDF" }))).toString("latin1");
  expect(pdf).toMatch(/^%PDF.*MediaBox \[0 0 518\.7.*FontFile2/s);
  await page.setViewportSize({ width: 375, height: 700 });
  await expectNoSidewaysScroll(page);

  await page.reload();
  expect((await exportFigure(page, "Coefficients", "SVG")).toString()).toContain('width="183mm"');
});

test("export choices stored in format 1 still hold", async ({ page }) => {
  const stored = readFileSync("e2e/stored/export-choice-v1.json", "utf8");
  await page.addInitScript((text) => localStorage.setItem("oensc-export", text), stored);
  await page.goto(RUN);
  const png = await exportFigure(page, "Coefficients", "PNG");
  expect([png.readUInt32BE(16), png.readUInt32BE(20), png.readUInt32BE(41)]).toEqual([1000, 600, 10_000]);
  const dialog = await openDialog(page, "Coefficients");
  await expect(dialog.getByRole("button", { name: "Serif" })).toHaveAttribute("aria-pressed", "true");
  await expect(dialog.getByRole("checkbox", { name: "Greyscale" })).toBeChecked();
});

test("a study's heatmaps come out as one figure in one click", async ({ page }) => {
  await page.goto("/#v=2&tab=studies&study=coefficients&methods=lsr,l0-ensc&data=subspaces&samples=600");
  await page.getByRole("button", { name: "Run", exact: true }).click();
  const svg = (await exportFigure(page, "All heatmaps as one figure", "SVG")).toString();
  expect(svg).toMatch(/\(a\) LSR.*\(b\) ℓ<tspan[^>]*>0</s);
});
