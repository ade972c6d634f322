import { makeCustomers } from "../src/data/customers.ts";
import { press } from "./explore-page.ts";
import { csvOf, downloadFrom, expect, expectAccessible, test } from "./fixtures.ts";

const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

async function choose(page, button, ...files) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, button)]);
  await chooser.setFiles(files);
}

test("a model labels another file by its columns' names, from the run and after it was saved", async ({
  page,
}) => {
  const lines = makeCustomers().csv.trim().split("\n").slice(0, 301);
  const reordered = (skip = 0) =>
    lines.map((line) => line.split(",").reverse().slice(skip).join(",")).join("\n");
  const dialog = page.getByRole("dialog");
  const save = (name) => downloadFrom(dialog.getByRole("button", { name }));
  await page.goto("#v=2&data=customers");
  const largest = page.locator(".cluster-card").first().getByRole("textbox");
  await largest.fill("Young online");
  await largest.press("Enter");
  await press(page, "Results");
  await expectAccessible(page);
  const names = (await csvOf(save("Table (CSV)"))).slice(0, 300).map((row) => row.at(-1));
  expect(names).toContain("Young online");
  expect((await save("Labels (CSV)")).toString()).toMatch(
    /^row,cluster,distance,confidence,id,outlier_score,outlier,/,
  );
  const model = await save("Save model");

  await press(page, "Label another file…");
  await choose(page, "Choose the file…", file("short.csv", reordered(4)));
  await expect(dialog.getByRole("alert")).toContainText('"age"');
  await choose(page, "Choose another file…", file("next.csv", reordered()));
  await expect(dialog.getByRole("row", { name: /Young online/ })).toBeVisible();
  await expectAccessible(page);
  expect((await csvOf(save("Table (CSV)"))).map((row) => row.at(-1))).toEqual(names);
  await press(page, "Close");
  await expect(largest).toHaveValue("Young online");

  await page.goto("#v=2&data=subspaces");
  await choose(page, "Open file…", file("next.csv", reordered()), file("model.json", model));
  expect((await csvOf(save("Table (CSV)"))).map((row) => row.at(-1))).toEqual(names);
});
