import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Page } from "@playwright/test";
import { unzipSync } from "fflate";
import { press, progress, typeValue } from "./explore-page.ts";
import {
  csvOf,
  downloadFrom,
  expect,
  expectAccessible,
  expectNoSidewaysScroll,
  exportFigure,
  test,
} from "./fixtures.ts";

const FORMATS = "src/data/fixtures/formats";
const CLEAN = readFileSync(`${FORMATS}/clean.csv`, "utf8");
const SHAPE = "120 samples × 12 features, 3 classes";
const REMOTE = "https://raw.githubusercontent.com/**";

const picker = (page: Page) => page.getByLabel("Data set");
const dialog = (page: Page) => page.getByRole("dialog");
const button = (page: Page, name: string | RegExp) => dialog(page).getByRole("button", { name });

async function drop(page: Page, name: string, text: string): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent("h1", "dragenter", { dataTransfer });
  await expect(page.getByText("Drop to open")).toBeVisible();
  await page.dispatchEvent("h1", "drop", { dataTransfer });
}

async function choose(page: Page, ...paths: string[]): Promise<void> {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    page.getByRole("button", { name: "Open file…" }).click(),
  ]);
  await chooser.setFiles(paths);
}

/** Leaves the Results dialog open. */
async function runToTheEnd(page: Page): Promise<void> {
  await expect(page.getByText(/of 120 samples/)).toBeVisible();
  await page.getByLabel("Speed").selectOption("Unthrottled");
  await expect(page.getByText("Final accuracy", { exact: true })).toBeVisible();
  await page.getByRole("button", { name: "Results" }).click();
}

function storedFiles(page: Page): Promise<number> {
  return page.evaluate(async () => {
    const resultOf = (request) =>
      new Promise<never>((resolve) => (request.onsuccess = () => resolve(request.result)));
    if (!(await indexedDB.databases()).some(({ name }) => name === "oensc-data")) return 0;
    const database: IDBDatabase = await resultOf(indexedDB.open("oensc-data"));
    return resultOf(database.transaction("files").objectStore("files").count());
  });
}

test.beforeEach(async ({ page }) => {
  // No test may reach the real address.
  await page.route(REMOTE, (route) => route.abort("internetdisconnected"));
  await page.goto("./");
  await expect(picker(page)).toHaveValue("subspaces");
});

test("a dropped file is previewed, and every guess can be changed", async ({ page }) => {
  await drop(page, "table.csv", CLEAN);
  await expect(dialog(page)).toContainText(SHAPE);
  await expect(dialog(page)).toContainText('The labels are column "label", because of its name.');
  await expectAccessible(page);

  await dialog(page).getByLabel("Image size").fill("5x5");
  await page.keyboard.press("Enter");
  await expect(dialog(page).getByRole("alert")).toContainText("25 pixels, but a sample has 12 features");
  await expect(button(page, "Cluster this data")).toBeDisabled();
  await button(page, "Guess again").click();

  await dialog(page).getByRole("checkbox", { name: "f3" }).uncheck();
  await expect(dialog(page)).toContainText("120 samples × 11 features");
  await dialog(page).getByLabel("Labels", { exact: true }).selectOption("none");
  await expect(dialog(page)).toContainText("120 samples × 14 features, no labels");
  await page.setViewportSize({ width: 390, height: 800 });
  await expectNoSidewaysScroll(page);
});

test("formats with readers of their own load under the page's security policy", async ({ page }) => {
  const pair = [`${FORMATS}/pair-images-idx3-ubyte.gz`, `${FORMATS}/pair-labels-idx1-ubyte.gz`];
  for (const paths of [
    [`${FORMATS}/hdf5-v73.mat`],
    ["src/data/fixtures/more/table.xlsx"],
    [`${FORMATS}/columns-uint8-v7.mat`],
    pair,
  ]) {
    await choose(page, ...paths);
    await expect(dialog(page)).toContainText(SHAPE);
    await expect(dialog(page).getByRole("img", { name: /^Picture/ })).toHaveCount(paths === pair ? 24 : 0);
    await page.keyboard.press("Escape");
  }
});

test("Parquet, Arrow, JSON, AnnData and bgzip open in the page, each with its summary", async ({ page }) => {
  for (const [name, summary] of [
    ["duckdb-snappy.parquet", `${SHAPE} from column "label"; left out: column "id"`],
    ["polars-lz4.feather", SHAPE],
    ["pandas-columns.json", SHAPE],
    ["lzf.h5ad.gz", `${SHAPE} from "cell_type"`],
    ["bgzip.csv.gz", `${SHAPE} from column "label"; nothing left out`],
  ]) {
    await choose(page, `src/data/fixtures/writers/${name}`);
    await expect(dialog(page).getByRole("status").first()).toContainText(summary);
    await page.keyboard.press("Escape");
  }
});

test("a dropped 10x folder opens as one data set", async ({ page }) => {
  const folder = test.info().outputPath("filtered_feature_bc_matrix");
  mkdirSync(folder, { recursive: true });
  for (const [path, bytes] of Object.entries(
    unzipSync(readFileSync("src/data/fixtures/layouts/tenx-folder.zip")),
  ))
    writeFileSync(join(folder, basename(path)), bytes);
  const browser = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"] as const)
    await browser.send("Input.dispatchDragEvent", { type, x: 400, y: 300, data });
  await expect(dialog(page)).toContainText("120 samples × 300 features, no labels");
});

test("a broken file gives its cause and place, and the current data stays", async ({ page }) => {
  await drop(page, "cut.csv", CLEAN.slice(0, CLEAN.lastIndexOf(",0,")));
  await expect(dialog(page).getByRole("alert")).toContainText("cut.csv: it ends in row 121");
  await button(page, "Cancel").click();
  await expect(picker(page)).toHaveValue("subspaces");
});

test("offline, the catalogue says which file to drop", async ({ page, expectedErrors }) => {
  expectedErrors.push(/ERR_INTERNET_DISCONNECTED/);
  await picker(page).selectOption("yale-b");
  await expect(dialog(page)).toContainText("Georghiades et al. 2001");
  await expect(dialog(page)).toContainText("For research use");
  await button(page, /^Download/).click();
  await expect(dialog(page).getByRole("alert")).toContainText("Drop YaleB_48_42.mat on the page");
  await expectAccessible(page);
  await button(page, "Cancel").click();
  await expect(picker(page)).toHaveValue("subspaces");
});

test("a catalogued set is downloaded once, then comes from the browser's cache", async ({ page }) => {
  test.skip(!process.env.OENSC_DATA, "OENSC_DATA is not set");
  let requests = 0;
  await page.route(REMOTE, (route) => {
    requests++;
    const path = join(process.env.OENSC_DATA ?? "", "pendigits.mat");
    return route.fulfill({ path, headers: { "access-control-allow-origin": "*" } });
  });
  await picker(page).selectOption("pendigits");
  await button(page, /^Download/).click();
  await expect(picker(page)).toHaveValue("pendigits");
  await picker(page).selectOption("subspaces");
  await page.reload();
  await picker(page).selectOption("pendigits");
  await expect(picker(page)).toHaveValue("pendigits");
  expect(requests).toBe(1);
});

test("hostile names stay text in the page, the figures and the labels file", async ({ page }) => {
  const [markup, formula] = ["<img src=x onerror=alert(1)>", "=SUM(A1)"];
  await drop(
    page,
    `${markup}.csv`,
    CLEAN.replace("f0", markup).replaceAll("Zoë", markup).replaceAll("café", formula),
  );
  await expect(dialog(page).getByRole("checkbox", { name: markup })).toBeChecked();
  await expect(dialog(page).getByRole("cell", { name: markup }).first()).toBeVisible();
  await button(page, "Cluster this data").click();
  await runToTheEnd(page);
  const labels = (await downloadFrom(button(page, "Labels (CSV)"))).toString().split("\n");
  expect(labels.slice(2, 4).map((line) => line.split(",")[3])).toEqual([markup, `'${formula}`]);
  await page.keyboard.press("Escape");

  await press(page, "Model");
  const numbers = (await exportFigure(page, "Coefficients", "CSV")).toString();
  expect(numbers).toContain(`,'${formula}`);
  expect(numbers).not.toContain(`,${formula}`);
  const svg = (await exportFigure(page, "Coefficients", "SVG")).toString();
  expect(svg).toContain("&lt;img");
  expect(svg).not.toContain("<img");
  // Plotly reads markup in its labels. Those name only methods and settings, never the user's text.
  await expect(page.locator(".js-plotly-plot .legend")).toContainText("OENSC-B");
  await expect(page.locator(".js-plotly-plot")).not.toContainText(/img|SUM/);
  await expect(page.locator("img[src=x]")).toHaveCount(0);
});

test("a reload keeps the file, its layout and its scaling; a dropped run finds them", async ({ page }) => {
  await drop(page, "mine.csv", CLEAN);
  await dialog(page).getByRole("checkbox", { name: "f3" }).uncheck();
  await dialog(page).getByLabel("Scaling").selectOption("minmax");
  await button(page, "Cluster this data").click();
  await expect(page).toHaveURL(/mine\.csv/);
  // The file is stored while its run starts, and a reload would break that off.
  await expect.poll(() => storedFiles(page)).toBe(1);
  await page.reload();
  await page.getByRole("button", { name: "Review…" }).click();
  await expect(dialog(page)).toContainText("120 samples × 11 features");
  await expect(dialog(page).getByLabel("Scaling")).toHaveValue("minmax");
  await page.keyboard.press("Escape");

  await runToTheEnd(page);
  const saved = (await downloadFrom(button(page, "Save run"))).toString();
  await page.keyboard.press("Escape");
  await picker(page).selectOption("subspaces");
  await drop(page, "mine.oensc (1).json", saved);
  await expect(picker(page).locator(":checked")).toHaveText("mine.csv");
});

test("a file that version 1 stored still opens", async ({ page }) => {
  const record: { files: { name: string; text: string }[] } = JSON.parse(
    readFileSync("e2e/stored/last-opened-v1.json", "utf8"),
  );
  await page.evaluate(async (record) => {
    const request = indexedDB.open("oensc-data");
    request.onupgradeneeded = () => request.result.createObjectStore("files");
    await new Promise((resolve) => (request.onsuccess = resolve));
    const transaction = request.result.transaction("files", "readwrite");
    const files = record.files.map(({ name, text }) => new File([text], name));
    transaction.objectStore("files").put({ ...record, files }, "last-opened");
    await new Promise((resolve) => (transaction.oncomplete = resolve));
  }, record);
  await page.goto("./#v=1&data=file&file=stored.csv");
  await page.getByRole("button", { name: "Review…" }).click();
  await expect(dialog(page)).toContainText("6 samples × 2 features, 2 classes");
});

test("a table without labels gives its clusters back, in the number asked for", async ({ page }) => {
  await drop(page, "plain.csv", CLEAN.replaceAll(/,(label|"plain, too"|Zoë|café)\r?$/gm, ""));
  await expect(dialog(page)).toContainText("120 samples × 12 features, no labels");
  await button(page, "Cluster this data").click();
  await page.getByLabel("Speed").selectOption("Unthrottled");
  await expect(progress(page)).toContainText("Finished120 of 120");
  await typeValue(page, "Clusters", "4");
  await expect(page.locator(".clusters-toolbar")).toContainText("4 clusters in 120 samples");
  await press(page, "Results");
  const rows = await csvOf(downloadFrom(button(page, "Labels (CSV)")));
  expect(rows).toHaveLength(120);
  expect(new Set(rows.map(([, cluster]) => cluster)).size).toBe(4);
});
