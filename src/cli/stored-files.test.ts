import { spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { OENSC } from "../library/index.ts";
import { complete } from "../linalg/work.ts";
import { clusterName } from "../session/clusters/naming.ts";
import { predictFiles } from "../session/prediction.ts";
import { readModel } from "../session/stored/model-file.ts";

// Files as users stored them. Each was written from the first 150 rows of shops.csv, and is never edited.

const stored = (name) => join("src/cli/fixtures", name);
const [header, ...rows] = readFileSync(stored("shops.csv"), "utf8").trim().split("\n");
const [seen, unseen] = [rows.slice(0, 150), rows.slice(150)];
const csvOf = (some) => `${[header, ...some].join("\n")}\n`;
const folder = mkdtempSync(join(tmpdir(), "oensc-"));
afterAll(() => rmSync(folder, { recursive: true }));

function follow(checkpoint, some, ...flags) {
  const command = [
    "--import",
    "tsx",
    "src/cli/main.ts",
    "cluster",
    "-",
    "--checkpoint",
    checkpoint,
    ...flags,
  ];
  return spawnSync(process.execPath, command, { input: csvOf(some), encoding: "utf8" }).stdout;
}

/** The fields of the classes in a stored state. */
function classFields(path) {
  const found = new Set();
  JSON.parse(readFileSync(path, "utf8"), (_, node) => {
    if (node?.of && node.fields) for (const name of Object.keys(node.fields)) found.add(`${node.of}.${name}`);
    return node;
  });
  return found;
}

test("a checkpoint of version 1 goes on with the labels and flags that it gave then", () => {
  const copy = join(folder, "old.json");
  copyFileSync(stored("checkpoint-v1.json"), copy);
  const decisions = (text) =>
    text
      .trim()
      .split("\n")
      .map((line) => line.split(",").filter((_, column) => [0, 1, 3, 5, 7].includes(column)));
  expect(decisions(follow(copy, unseen))).toEqual(
    decisions(readFileSync(stored("checkpoint-v1-labels.csv"), "utf8")),
  );
  expect(OENSC.load(readFileSync(stored("checkpoint-v1.json"), "utf8")).clusters).toBe(3);
});

test("today's state has the fields of version 1; if not, raise the version and migrate", () => {
  const fresh = join(folder, "new.json");
  follow(fresh, seen, "--warmup", "100", "--atoms", "9");
  expect(classFields(fresh)).toContain("Engine.options");
  expect(classFields(fresh)).toEqual(classFields(stored("checkpoint-v1.json")));
});

test("a model of version 2 with its columns and names labels new rows by those names", async () => {
  const model = complete(readModel(readFileSync(stored("shops-v2.oensc-model.json"), "utf8")));
  const { labels, outliers } = await predictFiles(model, { files: [new File([csvOf(unseen)], "next.csv")] });
  const names = { kiosk: "Small", market: "Large", outlet: "Large" };
  expect(Array.from(labels, (cluster) => clusterName(model.naming, cluster))).toEqual(
    unseen.map((row) => names[row.split(",").at(-1)]),
  );
  expect([...outliers.keys()]).toContain(unseen.findIndex((row) => row.startsWith("S180,")));
});
