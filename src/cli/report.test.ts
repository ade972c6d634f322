import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { Random } from "../linalg/random.ts";
import { cluster } from "./cluster.ts";

const folder = mkdtempSync(join(tmpdir(), "oensc-"));
afterAll(() => rmSync(folder, { recursive: true }));
const MARKUP = "<script>x</script>";
const random = new Random(1);
const rows = Array.from({ length: 90 }, (_, i) => {
  const big = i < 60;
  return [
    `C${i}`,
    ...[big ? 400 : 100, big ? 2 : 9, big ? 50 : 20].map((mean) => mean + 0.01 * mean * random.normal()),
  ];
});
const [table, report] = [join(folder, "shop.csv"), join(folder, "report.html")];
writeFileSync(table, [["id", "spend", MARKUP, "age"], ...rows].join("\n"));

test("the summary has a line a cluster, and the report says the same in one page with no script", async () => {
  const printed = vi.spyOn(console, "log").mockImplementation(() => {});
  vi.spyOn(console, "error").mockImplementation(() => {});
  await cluster([table, "--clusters", "2", "--report", report]);
  expect(printed.mock.calls.flat().slice(-2)).toEqual([
    expect.stringMatching(/^Cluster \d: 60 samples \(67 %\); .*spend 400 against 300 overall/),
    expect.stringMatching(/^Cluster \d: 30 samples \(33 %\); .*spend (100|99\.\d) against 300 overall/),
  ]);
  const page = readFileSync(report, "utf8");
  expect(page).toMatch(
    /spend <b>400<\/b> against 300.*<h2>Map.*<svg.*<h2>Profile.*90 samples × 3 features.*without labels/s,
  );
  expect(page).toContain("&lt;script&gt;x&lt;/script&gt; <b>");
  expect(page).not.toMatch(/<script|<link|\b(src|href)=/);
  const ids = page.match(/ id="[^"]+"/g);
  expect(new Set(ids).size).toBe(ids.length);
});

test.each([
  [[table, "--report", table], /would overwrite the data/],
  [[table, "--report", report, "--out", report], /both name/],
  [["-", "--report", report], /cannot go with standard input/],
])("a report that cannot be written is refused before the run, case %#", async (args, message) => {
  await expect(cluster(args)).rejects.toThrow(message);
});
