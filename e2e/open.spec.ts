import { spawn } from "node:child_process";
import { once } from "node:events";
import { downloadFrom, expect, expectAccessible, test } from "./fixtures.ts";

test("oensc open shows a file's clusters, and the page writes their report", async ({ page, context }) => {
  const file = "src/data/fixtures/layouts/customers.csv";
  const server = spawn("node", ["dist/node/cli.js", "open", file, "--port", "0", "--clusters", "4"]);
  try {
    const [address] = /http:\S+/.exec(String(await once(server.stdout, "data")))!;
    await page.goto(address);
    await page.getByLabel("Name of cluster 3").fill("<b>Regulars</b>");
    await page.keyboard.press("Enter");
    await expect(page).toHaveURL(/name\.3=/);
    await page.reload();
    await expect(page.getByLabel("Name of cluster 3")).toHaveValue("<b>Regulars</b>");
    await page.getByRole("button", { name: "Results" }).click();
    const report = await downloadFrom(page.getByRole("button", { name: "Report (HTML)" }));

    const reader = await context.newPage();
    await reader.setContent(report.toString());
    await expect(reader.getByRole("heading", { level: 3 })).toHaveCount(4);
    await expect(reader.getByRole("heading", { name: "<b>Regulars</b>" })).toBeVisible();
    await expectAccessible(reader);
  } finally {
    server.kill();
  }
});
