import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Page } from "@playwright/test";
import { unzipSync } from "fflate";
import { card, numberIn, openPaused, press, readout } from "./explore-page.ts";
import { csvOf, downloadFrom, expect, expectAccessible, exportFigure, test } from "./fixtures.ts";

const LAYOUTS = "src/data/fixtures/layouts";

async function choose(page: Page, button: string, paths: string[]): Promise<void> {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, button)]);
  await chooser.setFiles(paths);
}

async function finalAccuracy(page: Page): Promise<number> {
  await expect(readout(page, "Final accuracy")).toBeVisible();
  return numberIn(readout(page, "Final accuracy"));
}

const shell = (...args: string[]) => execFileSync("node", ["dist/node/cli.js", ...args], { stdio: "pipe" });

test("tracks play as moving points in their clusters' colours", async ({ page }) => {
  await openPaused(page, "data=tracks");
  await expect(page.getByText(/come from a search for rigid motions/)).toBeVisible();
  const film = card(page, "Tracks").getByRole("img");
  const picture = () => film.evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  const first = await picture();
  await press(page, "Run the film");
  await expect.poll(picture).not.toBe(first);
  await press(page, "Stop the film");
  const starts = (await csvOf(exportFigure(page, "Tracks", "CSV"))).filter(([, , , frame]) => frame === "1");
  const arrived = starts.filter(([, cluster]) => cluster !== "-1");
  expect([starts.length, arrived.length]).toEqual([420, 200]);
  expect(new Set(arrived.map(([, cluster, body]) => cluster + body)).size).toBe(3);
  await expectAccessible(page);
});

test("a scene and its map give the same cluster map as in the shell", async ({ page }, info) => {
  const files = [`${LAYOUTS}/scene.mat`, `${LAYOUTS}/scene_gt.mat`];
  await openPaused(page);
  await choose(page, "Open file…", files);
  const dialog = page.getByRole("dialog");
  await expect(dialog).toContainText("270 samples × 40 features, 3 classes");
  await expect(dialog.getByLabel("The array is")).toHaveValue("scene");
  await dialog.getByLabel("Pixels", { exact: true }).selectOption("all");
  await expect(dialog).toContainText("360 samples × 40 features, 3 classes");
  await dialog.getByLabel("Pixels", { exact: true }).selectOption("labelled");
  await expect(dialog).toContainText("270 samples");
  await press(page, "Cluster this data");
  expect(await finalAccuracy(page)).toBeGreaterThan(95);

  shell("cluster", ...files, "--map", info.outputPath("map.npy"));
  const inPage = () => downloadFrom(card(page, "Cluster map").getByRole("button", { name: "Export NPY" }));
  await expect.poll(inPage).toEqual(readFileSync(info.outputPath("map.npy")));
  expect(await csvOf(exportFigure(page, "Mean spectra", "CSV"))).toHaveLength(3 * 40);
  expect(String(await exportFigure(page, "Cluster map", "SVG"))).toContain("True classes");
});

test("a folder of pictures gives the same labels and distances as in the shell", async ({ page }, info) => {
  const members = { ...unzipSync(readFileSync(`${LAYOUTS}/pictures.zip`)), "set/a/notes.txt": "no picture" };
  for (const [name, bytes] of Object.entries(members)) {
    mkdirSync(dirname(info.outputPath(name)), { recursive: true });
    writeFileSync(info.outputPath(name), bytes);
  }
  const folder = info.outputPath("set");
  await openPaused(page);
  await choose(page, "Open folder…", [folder]);
  await expect(page.getByRole("dialog")).toContainText("45 samples × 480 features, 3 classes");
  await expect(page.getByRole("dialog")).toContainText("set/a/notes.txt (no PNG");
  await press(page, "Cluster this data");
  expect(await finalAccuracy(page)).toBeGreaterThan(95);

  const out = join(folder, "..", "labels.csv");
  shell("cluster", folder, "--out", out);
  await press(page, "Results");
  const inPage = await csvOf(downloadFrom(page.getByRole("button", { name: "Labels (CSV)" })));
  const released = (rows: string[][]) => rows.map((cells) => cells.slice(0, 4));
  expect(released(inPage)).toEqual(released(await csvOf(Promise.resolve(readFileSync(out)))));
});
