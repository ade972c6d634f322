import { execFileSync, spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import type { Page } from "@playwright/test";
import { card, press } from "./explore-page.ts";
import { csvOf, downloadFrom, expect, expectAccessible, expectNoSidewaysScroll, test } from "./fixtures.ts";

const EXAMPLE = "examples/live-source.js";
const SMALL = { recipe: "paper", clusters: "3", atoms: "18", warmup: "300" };
const FAILED_CONNECTION = /net::ERR_|WebSocket connection/;

const children: ChildProcessWithoutNullStreams[] = [];
test.afterEach(() => children.splice(0).forEach((child) => child.kill()));

function node(...args: string[]) {
  return children[children.push(spawn(process.execPath, args)) - 1];
}

async function example(port: string, ...flags: string[]) {
  const child = node(EXAMPLE, "--port", port, ...flags);
  return { child, port: /:(\d+)/.exec(String(await once(child.stdout, "data")))![1] };
}

const linkTo = (file: string, more = {}) =>
  `/#${new URLSearchParams({ v: "2", data: "live", file, ...SMALL, ...more })}`;
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const source = (page: Page) => card(page, "Live source");
const state = (page: Page) => source(page).getByRole("status");

async function counted(page: Page, name: string): Promise<number> {
  return Number((await source(page).locator(`dt:text-is("${name}") + dd`).innerText()).replaceAll(",", ""));
}

test("Server-Sent Events go on where they were when the source is killed midway", async ({
  page,
  expectedErrors,
}) => {
  expectedErrors.push(FAILED_CONNECTION);
  const flags = ["--rows", "20000", "--bad", "100"];
  const { child, port } = await example("0", "--rate", "300", ...flags);
  await page.goto(linkTo(`http://127.0.0.1:${port}/`));
  await press(page, "Connect");
  await expect.poll(() => counted(page, "Received")).toBeGreaterThan(400);
  child.kill("SIGKILL");
  await expect(state(page)).toHaveText("Reconnecting");
  expect(await counted(page, "Received")).toBeLessThan(19_000);
  await example(port, "--rate", "0", ...flags);
  await expect(page.getByText("Finished", { exact: true })).toBeVisible();
  await expect(source(page)).toContainText(/Received19,800Waiting0Bad200Dropped0Reconnections1/);

  await press(page, "Results");
  await expect(button(page, "Save run")).toBeDisabled();
  const table = await csvOf(downloadFrom(button(page, "Table (CSV)")));
  const sent = await csvOf(
    Promise.resolve(execFileSync(process.execPath, [EXAMPLE, "--rate", "0", ...flags], { maxBuffer: 1e7 })),
  );
  expect(table.map((cells) => cells.slice(0, 9).join())).toEqual(
    sent.filter((cells) => cells.length === 9).map(String),
  );
});

test("a WebSocket of JSON is connected to again, and rows that come too fast are counted", async ({
  page,
  expectedErrors,
}) => {
  expectedErrors.push(FAILED_CONNECTION);
  const { child, port } = await example("0", "--json", "--rate", "100");
  await page.goto(linkTo("", { warmup: "20000", speed: "30" }));
  await page.getByLabel("Address").fill(`127.0.0.1:${port}`);
  await press(page, "Connect");
  await expect(page.getByRole("alert")).toContainText("Start the address with ws://");
  await expectAccessible(page);
  await page.getByLabel("Address").fill(`ws://127.0.0.1:${port}/?token=secret`);
  await page.keyboard.press("Enter");
  await expect(source(page)).toContainText('"torque":');
  await press(page, "Start now");
  await expect.poll(() => counted(page, "Received")).toBeGreaterThan(0);
  await expect(page).toHaveURL(/data=live&file=ws[^?]*warmup=\d+/);
  expect(page.url()).not.toContain("secret");

  child.kill("SIGKILL");
  await expect(state(page)).toHaveText("Reconnecting");
  const before = await counted(page, "Received");
  await example(port, "--json", "--rate", "0", "--rows", "210000");
  await expect(state(page)).toHaveText("Ended", { timeout: 60_000 });
  const [received, dropped] = [await counted(page, "Received"), await counted(page, "Dropped")];
  expect([received, received + dropped]).toEqual([200_000, before + 210_000]);
  await expect(source(page)).toContainText("were dropped");
});

test("neither a link, nor a reload, nor Back connects", async ({ page, expectedErrors }) => {
  expectedErrors.push(FAILED_CONNECTION);
  let connections = 0;
  const server = createServer((socket) => {
    connections++;
    socket.on("error", () => {}).resume();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const address = `ws://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  async function expectAsked(connected: number) {
    await expect(page.getByLabel("Address")).toHaveValue(address);
    // By the time that other data runs, a connection would have been made.
    await expect(page.getByText(/^(?:Streaming|Finished)$/)).toBeAttached();
    expect(connections).toBe(connected);
  }
  async function connect(connected: number) {
    await press(page, "Connect");
    await expect.poll(() => connections).toBe(connected);
    await expect(page).toHaveURL(/data=live/);
  }
  try {
    await page.goto(linkTo(address));
    await expectAsked(0);
    await connect(1);
    await page.reload();
    await expectAsked(1);
    await connect(2);
    await page.getByLabel("Data set").selectOption("subspaces");
    await expect(page).toHaveURL(/data=subspaces/);
    await page.goBack();
    await expectAsked(2);
  } finally {
    server.close();
  }
});

test("a pipe opens on the Stream view, and the other views and tabs work on its rows", async ({ page }) => {
  const flags = Object.entries(SMALL).map(([name, value]) => `--${name}=${value}`);
  const [sensor, cli] = [
    node(EXAMPLE, "--rate", "300"),
    node("dist/node/cli.js", "open", "-", "--port", "0", ...flags),
  ];
  sensor.stdout.pipe(cli.stdin);
  await page.goto(/http:\S+/.exec(String(await once(cli.stdout, "data")))![0]);
  // The example's first spike is in row 397, on its fifth sensor.
  const outliers = card(page, "Outliers");
  await expect(outliers.getByRole("row").filter({ hasText: "00:06:36" })).toContainText("pressure");
  await expect(state(page)).toHaveText("Live");
  await expectAccessible(page);

  await press(page, "Model");
  const inspector = card(page, "Inspector");
  await expect(inspector).toContainText("Latest sample");
  await press(page, "Clusters");
  await expect(button(page, "Disconnect and finish")).toBeVisible();
  sensor.kill("SIGKILL");
  await expect(state(page)).toHaveText("Ended");
  const rows = (await counted(page, "Received")).toLocaleString("en");
  await expect(page.getByText(`in ${rows} samples`)).toBeVisible();
  await page.setViewportSize({ width: 360, height: 740 });
  await expectNoSidewaysScroll(page);

  await press(page, "Studies");
  await press(page, "Disconnect and use the rows kept");
  await expect(page.getByLabel("Data set")).toContainText(`rows-1-to-${rows.replace(",", "")}.csv`);
  await expect(page.getByRole("navigation", { name: "Studies" })).toBeVisible();
});
