import { mkdtemp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { study } from "./study.ts";

const FILE = "src/data/fixtures/formats/clean.csv";
let folder: string;
let printed: string[];

beforeEach(async () => {
  folder = await mkdtemp(join(tmpdir(), "oensc-study-"));
  printed = [];
  vi.spyOn(console, "log").mockImplementation((text: string) => printed.push(text));
  vi.spyOn(console, "error").mockImplementation(() => {});
});

afterEach(async () => {
  vi.restoreAllMocks();
  await rm(folder, { recursive: true });
});

test("--json lists each run with the options that repeat it, and --out holds every figure and table", async () => {
  const data = join(folder, "a_b&c.csv");
  await writeFile(data, await readFile(FILE));
  const out = join(folder, "new", "results");
  await study([
    "methods",
    data,
    ..."--recipe paper --methods oensc,kmeans --seeds 2 --threads 1 --json --out".split(" "),
    out,
  ]);
  const result = JSON.parse(printed.join());
  expect(result).toMatchObject({ study: "methods", samples: 120, seeds: 2, complete: true });
  expect(result.runs[3]).toMatchObject({
    options: { method: "kmeans", seed: 1 },
    acc: expect.any(Number),
    seconds: expect.any(Number),
  });
  expect(result.tables.methods[1].slice(0, 2)).toEqual([
    "OENSC",
    expect.closeTo(50 * (result.runs[0].acc + result.runs[2].acc), 3),
  ]);
  const figures = ["methods-acc.csv", "methods-acc.svg", "methods-seconds.csv", "methods-seconds.svg"];
  expect((await readdir(out)).sort()).toEqual([...figures, "methods.csv", "methods.tex"]);
  expect(await readFile(join(out, "methods.tex"), "utf8")).toContain("a\\_b\\&c.csv");
  expect(await readFile(join(out, "methods-acc.svg"), "utf8")).toContain("a_b&amp;c.csv");
});

test.each([
  ["", "Name a study"],
  [`speed ${FILE}`, 'no study "speed"'],
  ["methods", "Name the data"],
  ["methods -", "standard input"],
  [`methods ${FILE} --seeds 31`, "--seeds must be a whole number from 1 to 30"],
  [`methods ${FILE} --methods ssc,pca`, 'not "pca"'],
  [`methods ${FILE} --method ssc`, "--methods"],
  [`tuning ${FILE} --methods ssc`, "takes no --methods"],
  [`tuning ${FILE} --method ssc`, "oensc, oensc-s and oensc-b"],
  [`coefficients ${FILE} --limit 50`, "takes no --limit"],
  [`convergence ${FILE} --out ${FILE}`, "cannot be a folder"],
])("study %s is refused with its cause", async (line, cause) => {
  await expect(study(line.split(" ").filter(Boolean))).rejects.toThrow(cause);
});
