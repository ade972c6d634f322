import { execFileSync } from "node:child_process";
import type { Page } from "@playwright/test";
import { card, readout } from "./explore-page.ts";
import {
  csvOf,
  downloadFrom,
  expect,
  expectAccessible,
  expectNoSidewaysScroll,
  exportFigure,
  test,
} from "./fixtures.ts";

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const row = (page: Page, table: string, name: string) =>
  card(page, table)
    .getByRole("row")
    .filter({ has: page.getByRole("rowheader", { name, exact: true }) });
const accuracy = async (page: Page, name: string) =>
  parseFloat(await row(page, "Final labels", name).getByRole("cell").first().innerText());
const done = (page: Page, runs: string) => expect(page.getByText(`Done: ${runs}.`)).toBeVisible();

test("Compare opens on the three variants under drift, and adds a method without repeating them", async ({
  page,
}) => {
  await page.goto("./#v=1&tab=compare");
  await done(page, "3 runs");
  expect(await accuracy(page, "OENSC-B")).toBeGreaterThan((await accuracy(page, "OENSC")) + 20);
  const curves = await csvOf(exportFigure(page, "ACC against time", "CSV"));
  expect(new Set(curves.map(([name]) => name))).toEqual(new Set(["OENSC-B", "OENSC", "OENSC-S"]));
  const heatmap = (await exportFigure(page, "OENSC-S", "SVG")).toString();
  expect(heatmap).toContain('class="cells"');
  expect(heatmap).not.toContain("<image");
  await expectAccessible(page);
  const edges = await card(page, "Final labels")
    .locator("tr > :nth-child(2)")
    .evaluateAll((cells) => cells.map((cell) => cell.getBoundingClientRect().left));
  expect(new Set(edges).size, "a heading stands over its column").toBe(1);

  const timed = await row(page, "Final labels", "OENSC-S").getByRole("cell").nth(3).innerText();
  await page.getByLabel("k-means").check();
  await done(page, "4 runs");
  await expect(row(page, "Final labels", "OENSC-S").getByRole("cell").nth(3)).toHaveText(timed);

  await page.getByLabel("SSC", { exact: true }).check();
  await expect(page.getByText(/SSC is too costly for 8,000 samples/)).toBeVisible();
  await expect(page.getByText(/^Ready: 5 runs/)).toBeVisible();
  await page.setViewportSize({ width: 390, height: 844 });
  await expectNoSidewaysScroll(page);
});

test("a cancelled grid keeps its cells, and a cell opens its very run in Explore", async ({ page }) => {
  await page.goto("./#v=1&tab=studies&scatter=0.9&speed=max");
  await button(page, "λ1 × λ2").click();
  await page.getByLabel("Samples").selectOption("2,000");
  await page.getByLabel("Seeds").selectOption("30");
  await button(page, "Run").click();
  await expect(page.getByText(/^\d\d+ of 4950 runs/)).toBeVisible();
  await button(page, "Cancel").click();
  await expect(page.getByText(/^Stopped after \d+ of 4,950 runs/)).toBeVisible();
  await expectAccessible(page);

  const cells = await csvOf(exportFigure(page, "ACC over λ1 and λ2", "CSV"));
  const [lambda1, lambda2, value] = cells[2 * 15];
  expect([lambda1, lambda2]).toEqual(["0.1", "0.0078125"]);
  await card(page, "ACC over λ1 and λ2").getByRole("img").focus();
  for (const key of ["ArrowDown", "ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  await expect(readout(page, "Final accuracy")).toHaveText(`${Number(value).toFixed(1)} %`);
});

test("a study gives the same table in the pool of workers as in Node", async ({ page }) => {
  await page.goto("./#v=1&tab=studies&samples=300&scatter=0.9");
  await button(page, "Run Ablation").click();
  await done(page, "21 runs");
  const terms = card(page, "The two penalties");
  const inPage = await csvOf(downloadFrom(terms.getByRole("button", { name: "Export CSV" })));
  const flags = "study ablation builtin:subspaces --samples 300 --scatter 0.9 --threads 2 --json".split(" ");
  const { tables } = JSON.parse(
    execFileSync("node", ["dist/node/cli.js", ...flags], { encoding: "utf8", stdio: "pipe" }),
  );
  const scores = (line: unknown[]) => line.slice(0, 7).map(String);
  expect(inPage.map(scores)).toEqual(tables.terms.slice(1).map(scores));
  expect((await downloadFrom(terms.getByRole("button", { name: "Export LaTeX" }))).toString()).toContain(
    "No $\\ell_0$ term",
  );
  await page.setViewportSize({ width: 390, height: 844 });
  await expectNoSidewaysScroll(page);
});

test("the study of what ℓ0 buys draws both graphs, and says what it found", async ({ page }) => {
  await page.goto("./#v=2&tab=studies&study=sparsity&seeds=1&samples=300");
  await button(page, "Run").click();
  await expect(page.getByText(/^Done: \d+ runs/)).toBeVisible();
  const points = await csvOf(exportFigure(page, "ACC against non-zeros", "CSV"));
  expect(new Set(points.map(([name]) => name))).toEqual(new Set(["code graph", "sample–atom graph"]));
  await expect(page.getByText(/^ACC on the code graph: ridge codes reach/)).toBeVisible();
});

test("a worker that dies is reported, and the study goes on from where it was", async ({
  page,
  expectedErrors,
}) => {
  expectedErrors.push(/out of order/);
  await page.goto("./#v=1&tab=studies&samples=2000");
  await button(page, "Run λ1 × λ2").click();
  await expect(page.getByText(/^[1-9]\d* of 165 runs/)).toBeVisible();
  const worker = page.workers().find((candidate) => candidate.url().includes("pool"));
  await worker?.evaluate(() => reportError(new Error("out of order")));
  await expect(page.getByRole("alert")).toContainText("The worker stopped");
  await button(page, "Continue").click();
  await done(page, "165 runs");
});

test("a link holds the study, its methods and its size, and a recipe takes back what Explore had set", async ({
  page,
}) => {
  await page.goto("./#v=1&tab=studies&samples=600&lambda1=0.5&seed=3");
  await button(page, "Noise").click();
  await page.getByLabel("SSC", { exact: true }).check();
  await page.getByLabel("Seeds").selectOption("5");
  await expect(page.getByText(/Set in Explore.*λ1 0.5/)).toBeVisible();
  await button(page, "Best").click();
  await expect(page).toHaveURL(/study=noise&methods=.*ssc.*&seeds=5&.*recipe=best/);
  await page.reload();
  await expect(button(page, "Noise")).toHaveAttribute("aria-current", "true");
  await expect(page.getByLabel("SSC", { exact: true })).toBeChecked();
  await expect(page.getByLabel("Seeds")).toHaveValue("5");
  await expect(page.getByText(/^Set in Explore/)).toContainText("Seed 3");
  await expect(page.getByText(/^Set in Explore/)).not.toContainText("λ1");

  await page.goto("./#v=1&tab=studies&study=alchemy");
  await expect(page.getByText('There is no study "alchemy"')).toBeVisible();
});
