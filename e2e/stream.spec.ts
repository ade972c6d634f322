import type { Page } from "@playwright/test";
import { FAULTS, sensorText } from "../src/session/fixtures/sensor.ts";
import { card, openPaused, press, progress, readout, typeValue } from "./explore-page.ts";
import {
  csvOf,
  downloadFrom,
  expect,
  expectAccessible,
  expectNoSidewaysScroll,
  exportFigure,
  test,
} from "./fixtures.ts";

const bar = (page: Page) => page.getByRole("slider", { name: "Position in the stream" });

async function finalLabels(page: Page): Promise<string> {
  await bar(page).press("End");
  await expect(progress(page)).toContainText("Finished");
  await press(page, "Results");
  const labels = await downloadFrom(page.getByRole("button", { name: "Labels (CSV)" }));
  await press(page, "Close");
  return labels.toString();
}

test("a file with a time column shows its faults in time, under the user's names and false-alarm rate", async ({
  page,
}) => {
  await openPaused(page);
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Open file…")]);
  await chooser.setFiles({ name: "sensor.csv", mimeType: "text/csv", buffer: Buffer.from(sensorText()) });
  await press(page, "Cluster this data");
  const name = page.locator(".cluster-card").first().getByRole("textbox");
  await name.fill("Usual");
  await name.press("Enter");
  await press(page, "Stream");

  const outliers = card(page, "Outliers");
  const fault = outliers.getByRole("row", { name: new RegExp(`^${FAULTS[0]} `) });
  await expect(fault).toContainText(/pressure: 3\d.*2026-03-01 11:39:00/);
  const shares = (await exportFigure(page, "Cluster shares", "SVG")).toString();
  expect(shares).toContain(">Usual<");
  expect(shares).toContain("time (UTC), from 1 Mar 2026");

  const flagged = async () =>
    (await csvOf(exportFigure(page, "Outlier score", "CSV"))).reduce(
      (all, row) => all + Number(row.at(-1)),
      0,
    );
  const before = await flagged();
  await typeValue(outliers, "False alarms", "0.2");
  await expect.poll(flagged).toBeGreaterThan(before + 100);
  await expect(page).toHaveURL(/falseAlarms=0\.2.*Usual/);
  await expect(progress(page)).toContainText("Finished");

  await fault.getByRole("button", { name: String(FAULTS[0]), exact: true }).press("Enter");
  await expect(fault).toHaveClass("current");
  await fault.getByRole("button", { name: "Rewind" }).press("Enter");
  await expect(progress(page)).toContainText(`Rewound${FAULTS[0]} of`);
  await expectAccessible(page);
  await press(page, "Switch between light and dark");
  await page.setViewportSize({ width: 390, height: 844 });
  await expectNoSidewaysScroll(page);
  await expectAccessible(page);
  await press(page, "Model");
  await expect(card(page, "Inspector")).toContainText(`Row ${FAULTS[0]}:`);
});

test("the bar and the events rewind, the sliders go back with them, and going on changes nothing", async ({
  page,
}) => {
  await openPaused(page, "view=stream&samples=2000&subspaces=3&clusters=auto&moves=1500:atoms:20");
  const m = page.getByRole("textbox", { name: "m", exact: true });
  const first = await m.inputValue();
  const labels = await finalLabels(page);
  await expect(m).toHaveValue("20");

  for (const key of ["PageDown", "ArrowLeft", "Shift+ArrowLeft"]) await bar(page).press(key);
  await expect(progress(page)).toContainText("Rewound1,779 of");
  const { x, y, width, height } = (await bar(page).boundingBox())!;
  await page.mouse.move(x + 0.88 * width, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + 0.15 * width, y + height / 2, { steps: 6 });
  await page.mouse.up();
  await expect(progress(page)).toContainText(/Rewound[23]\d\d of/);
  await expect(readout(page, "Clusters")).toHaveText("2");
  await expect(m).toHaveValue(first);

  const events = card(page, "Events");
  await events.getByRole("button", { name: /^Cluster 2 appeared/ }).press("Enter");
  await expect(readout(page, "Clusters")).toHaveText("3");
  await events.getByRole("button", { name: "Compare the dictionaries at sample 1,500" }).press("Enter");
  const comparison = (await exportFigure(page, "Before and after", "SVG")).toString();
  expect(comparison).toMatch(new RegExp(`Before: ${first} atoms.*After: 20 atoms`, "s"));
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  expect(await finalLabels(page)).toBe(labels);

  await bar(page).press("Home");
  await expect(progress(page)).toContainText("Rewound1 of");
  await typeValue(page, "λ1", "0.01");
  await expect(page).toHaveURL(/moves=1:lambda1:0\.01$/);
  await expect(events.getByRole("listitem")).toHaveCount(0);
});
