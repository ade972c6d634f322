import { expect, test } from "vitest";
import { labelStream } from "../cli/stdin.ts";
import { openFiles } from "../data/files.ts";
import { generateSubspaces } from "../data/generated.ts";
import { range, toRows } from "../linalg/matrix.ts";
import { complete } from "../linalg/work.ts";
import { runToEnd } from "../run/run.ts";
import { DEFAULT_SETTINGS } from "../run/settings.ts";
import { Host } from "../session/host.ts";
import { OENSC } from "./index.ts";

// Noisy enough that any difference between the ways in would move some labels.
const shape = {
  ...DEFAULT_SETTINGS,
  samples: 900,
  subspaces: 3,
  ambient: 10,
  scatter: 0.5,
  scenario: "steady",
};
const rows = toRows(generateSubspaces(shape, 3).read(range(0, 900)));
const csv = rows.map((row) => row.join(",")).join("\n") + "\n";
const source = { kind: "files", files: [new File([csv], "rows.csv")], layout: {} };
const clustersIn = (text) =>
  text
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => Number(line.split(",")[1]));

test.each([
  { clusters: 3, warmup: 300 },
  { warmup: 300, method: "oensc-s", seed: 5 },
])("the library, the shell and the page give a file the same labels with %j", async (options) => {
  const library = [...new OENSC(options).fit(rows).labels];
  const { dataset } = await openFiles(source, {});
  expect([...complete(runToEnd(dataset, options)).labels]).toEqual(library);

  const host = new Host(fetch);
  const view = { projection: "pca", gallery: false };
  await host.start({
    run: 1,
    source,
    sourceKey: 1,
    overrides: options,
    moves: [],
    goal: 900,
    speed: "max",
    view,
  });
  while ((await host.next()).status?.phase !== "finished");
  expect(clustersIn(await (await host.file("labels", "")).text())).toEqual(library);
  expect(new Set(library).size).toBeGreaterThan(1);
});

test("the library and standard input give a stream the same labels on arrival", async () => {
  const options = { clusters: 3, warmup: 300 };
  let written = "";
  await labelStream([new TextEncoder().encode(csv)], options, {}, async (text) => void (written += text));
  expect(clustersIn(written)).toEqual([...new OENSC(options).partialFit(rows)]);
});
