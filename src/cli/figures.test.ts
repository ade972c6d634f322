import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { cluster } from "./cluster.ts";

const SMALL = ["builtin:subspaces", "--samples", "300", "--json"];

test("--figures writes the page's figures with their captions, in the style that is asked for", async () => {
  const folder = mkdtempSync(join(tmpdir(), "oensc-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const printed = vi.spyOn(console, "log").mockImplementation(() => {});
  await cluster([...SMALL, "--figures", folder, "--figure-width", "100", "--figure-font", "serif"]);
  await cluster(SMALL);
  const names = ["coefficients", "support-points", "accuracy", "map"].flatMap((name) => [
    `${name}.svg`,
    `${name}.pdf`,
    `${name}.txt`,
  ]);
  expect(readdirSync(folder)).toEqual(expect.arrayContaining(names));
  expect(readFileSync(join(folder, "accuracy.svg"), "utf8")).toMatch(/width="100mm".*Times/);
  expect(readFileSync(join(folder, "coefficients.txt"), "utf8")).toMatch(
    /OENSC-B on Generated subspaces.*seed = 0/,
  );
  const [drawn, plain] = printed.mock.calls.map(([json]) => ({ ...JSON.parse(json), seconds: 0 }));
  expect(drawn).toEqual(plain);
});

test.each([
  [["--figure-font", "serif"], /Name their folder with --figures/],
  [["--figures", "x", "--figure-size", "slide", "--figure-width", "100"], /its own width and height/],
  [["--figures", "package.json"], /cannot be a folder/],
])("%j is refused before the run", async (flags, message) => {
  await expect(cluster([...SMALL, ...flags])).rejects.toThrow(message);
});
