import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { labelsOf } from "../data/fixtures/helpers.ts";
import { array, kindFixture } from "../kinds/fixtures/helpers.ts";
import { cluster } from "./cluster.ts";
import { openInNode, sourceFrom } from "./open.ts";
import { study } from "./study.ts";

let folder = "";
const at = (name: string) => join(folder, name);
const printed: string[] = [];

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "oensc-kinds-"));
  printed.length = 0;
  vi.spyOn(console, "log").mockImplementation((line) => void printed.push(line));
  vi.spyOn(console, "error").mockImplementation(() => {});
});
afterEach(() => {
  rmSync(folder, { recursive: true });
  vi.restoreAllMocks();
  process.exitCode = 0;
});

const open = async (...names: string[]) => openInNode(await sourceFrom(names.map(at), {}), {});

test("pictures keep their classes as a folder, as several, and as a spread pattern", async () => {
  const paths = ["set/a/1.pgm", "set/a/2.pgm", "set/b/1.pgm", "set/b/2.pgm"];
  for (const name of ["a", "b", ".thumbnails"]) mkdirSync(at(`set/${name}`), { recursive: true });
  [...paths, "set/.thumbnails/1.pgm"].forEach((path, i) => writeFileSync(at(path), `P2 2 2 9 1 2 3 ${i}`));
  symlinkSync(at("set/b"), at("set/b/loop"));
  for (const names of [["set"], ["set/a", "set/b"], paths])
    expect(labelsOf(await open(...names))).toEqual(["a", "a", "b", "b"]);
});

test("either half of an ENVI scene brings the other", async () => {
  writeFileSync(
    at("field.hdr"),
    "ENVI\nsamples = 5\nlines = 4\nbands = 3\ndata type = 1\ninterleave = bip\n",
  );
  writeFileSync(
    at("field.img"),
    new Uint8Array(60).map((_, i) => i),
  );
  for (const name of ["field.hdr", "field.img", "."])
    expect(await open(name)).toMatchObject({ samples: 20, features: 3 });
});

test("--map writes a scene's map, and is refused before the run for anything else", async () => {
  for (const name of ["scene.mat", "scene_gt.mat"]) writeFileSync(at(name), kindFixture(name));
  await cluster([at("scene.mat"), "--labels", at("scene_gt.mat"), "--map", at("map.csv")]);
  const map = readFileSync(at("map.csv"), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.trim().split(","));
  expect([map.length, map[0].length, map.flat().filter((cell) => cell === "-1").length]).toEqual([
    18, 20, 90,
  ]);
  await expect(cluster([at("scene.mat"), "--map", at("map.jpg")])).rejects.toThrow("(.svg) or an array");
  await expect(cluster(["builtin:tracks", "--map", at("map.svg")])).rejects.toThrow("needs a scene");
});

test("a study of many files has a row for each, a mean and a median, and goes on past a broken one", async () => {
  writeFileSync(at("a.mat"), kindFixture("tracks_truth.mat"));
  copyFileSync(at("a.mat"), at("b.mat"));
  writeFileSync(at("broken.npy"), array([4, 4], () => 1).subarray(0, 140));
  writeFileSync(at("film.avi"), "passed over");
  await study(["files", folder, "--json"]);
  const { complete, tables, runs } = JSON.parse(printed[0]);
  expect(tables.files.map(([label]: string[]) => label)).toEqual([
    "File",
    "a.mat",
    "b.mat",
    "Mean",
    "Median",
  ]);
  expect([complete, process.exitCode, runs.at(-1).file]).toEqual([false, 1, "broken.npy"]);

  await study(["methods", at("a.mat"), at("b.mat"), "--methods", "oensc-b,kmeans"]);
  expect(printed[1]).toMatch(/OENSC-B error \(%\) +k-means error \(%\)\na.mat +120 /);
});
