import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { open } from "../data/fixtures/helpers.ts";
import { annotatedTable } from "../data/writers/annotated.ts";
import { OENSC } from "../library/index.ts";
import { range } from "../linalg/matrix.ts";
import { Random } from "../linalg/random.ts";
import { cluster } from "./cluster.ts";
import { predict } from "./predict.ts";

async function annotated(content, more = {}) {
  const dataset = await open(content);
  const labels = range(0, more.rows?.length ?? dataset.samples).map((row) => row % 2);
  let text = "";
  for await (const piece of annotatedTable(dataset, {
    labels,
    confidence: Array.from(labels, () => 0.5),
    ...more,
  }))
    text += piece;
  return text;
}

describe("the annotated table", () => {
  const body = ["A1,1.50,007,NA", 'A2,"1,200.0",012,"two\nlines"', "A3,-2e1,099, x ", "A4,,100,=SUM(A1)"];

  test("has every cell as it was written, with titles and totals in their places and formulas guarded", async () => {
    const file = [
      "Sales",
      "",
      "id,x,zip,Cluster",
      ...body.slice(0, 2),
      "# a remark",
      ...body.slice(2),
      "Total,1181.5,218,",
    ].join("\r\n");
    const expected = [
      "Sales",
      "",
      "id,x,zip,Cluster,cluster_2,confidence",
      `${body[0]},0,0.5`,
      `${body[1]},1,0.5`,
      "# a remark",
      `${body[2]},0,0.5`,
      "A4,,100,'=SUM(A1),1,0.5",
      "Total,1181.5,218,\n",
    ].join("\n");
    expect(await annotated(file)).toBe(expected);
    expect(await annotated(gzipSync(file))).toBe(expected);
  });

  test("keeps semicolons, decimal commas and the byte-order mark", async () => {
    expect(await annotated("\ufeffa;b\n-1,5;2,0\n3,25;-4,10\n")).toBe(
      "\ufeffa;b;cluster;confidence\n-1,5;2,0;0;0,5\n3,25;-4,10;1;0,5\n",
    );
  });

  test("can be the selection alone, a part of the file, or hold names", async () => {
    const file = "a,b\n1.5,2\n3.5,4\n5.5,7\n";
    expect(await annotated(file, { selected: Uint8Array.of(0, 1, 0), nameOf: (k) => `=n${k}` })).toBe(
      "a,b,cluster,confidence,cluster_name\n3.5,4,1,0.5,'=n1\n",
    );
    expect(await annotated(file, { rows: Int32Array.of(0, 2) })).toBe(
      "a,b,cluster,confidence\n1.5,2,0,0.5\n3.5,4,,\n5.5,7,1,0.5\n",
    );
  });

  test("joins files under one header, and names columns that had no names", async () => {
    expect(await annotated(["a,b\n1.0,2.5\n3.5,1.5\n", "a,b\n5.0,6.5\n0.5,7.5\n"])).toBe(
      "a,b,cluster,confidence\n1.0,2.5,0,0.5\n3.5,1.5,1,0.5\n5.0,6.5,0,0.5\n0.5,7.5,1,0.5\n",
    );
    expect(await annotated("1.0  2.5\n3.5  1.5\n")).toBe(
      "column 1,column 2,cluster,confidence\n1.0,2.5,0,0.5\n3.5,1.5,1,0.5\n",
    );
  });

  test("is made from the columns of a file that is not text rows", async () => {
    const json = JSON.stringify([
      { a: 0.1, b: 2.5, c: null },
      { a: 3.5, b: 0.25, c: 1.5 },
    ]);
    expect(await annotated(json)).toBe("a,b,c,cluster,confidence\n0.1,2.5,,0,0.5\n3.5,0.25,1.5,1,0.5\n");
  });

  test.each([
    "excel-german-cp1252.csv",
    "excel-unicode-text.txt",
    "pandas-index.csv",
    "r-write-table.txt",
    "title-and-blank-rows.csv",
    "numpy-savetxt.txt",
  ])("of %s opens again with the same cells and the labels added", async (name) => {
    const bytes = readFileSync(`src/data/fixtures/formats/${name}`);
    const [before, after] = [await open(bytes), await open(await annotated(bytes))];
    const cells = ({ table, samples }) => table.map((column) => column.of(range(0, samples)));
    expect(after.table.slice(-2).map((column) => column.name)).toEqual(["cluster", "confidence"]);
    expect(cells(after).slice(0, -1)).toEqual([
      ...cells(before),
      Array.from(range(0, before.samples), (row) => row % 2),
    ]);
  });
});

describe("a saved model", () => {
  const folder = mkdtempSync(join(tmpdir(), "oensc-"));
  const at = (name) => join(folder, name);
  const random = new Random(2);
  const rows = Array.from({ length: 150 }, (_, i) => {
    const [spend, visits, region] = [
      [400, 3, "north"],
      [100, 9, "south"],
      [250, 20, "west"],
    ][i % 3];
    return {
      id: `C${1000 + 7 * i}`,
      spend: (spend + 20 * random.normal()).toFixed(2),
      visits: (visits + random.normal()).toFixed(1),
      region,
    };
  });
  const csv = (some, names = Object.keys(some[0])) =>
    [names, ...some.map((row) => names.map((name) => row[name]))].join("\n") + "\n";
  const read = (name) =>
    readFileSync(at(name), "utf8")
      .trim()
      .split("\n")
      .map((line) => line.split(","));
  const [, notes] = ["log", "error"].map((name) => vi.spyOn(console, name).mockImplementation(() => {}));
  async function labelled(text) {
    writeFileSync(at("next.csv"), text);
    notes.mockClear();
    await predict([at("model.json"), at("next.csv"), "--out", at("next-labels.csv")]);
    return read("next-labels.csv")
      .slice(1)
      .map((line) => line.slice(1, 4));
  }
  let first;
  beforeAll(async () => {
    writeFileSync(at("first.csv"), csv(rows));
    await cluster([
      at("first.csv"),
      "--clusters",
      "3",
      "--label-column",
      "none",
      "--save-model",
      at("model.json"),
      "--out",
      at("labels.csv"),
      "--annotate",
      at("table.csv"),
    ]);
    first = read("labels.csv")
      .slice(1)
      .map((line) => line.slice(1, 4));
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test("is written with the table and the labels, which hold the ids", () => {
    const [header, line] = read("labels.csv");
    expect([header.slice(0, 5), line[4]]).toEqual([
      ["row", "cluster", "distance", "confidence", "id"],
      "C1000",
    ]);
    expect(read("table.csv").slice(1)).toEqual(
      rows.map((row, i) => [...Object.values(row), first[i][0], first[i][2]]),
    );
    expect(new Set(first.map(([label], i) => `${label} ${i % 3}`)).size).toBe(3);
    expect(OENSC.load(readFileSync(at("model.json"), "utf8")).clusters).toBe(3);
  });

  test("labels a file by its columns' names, with the first file's encoding of text", async () => {
    expect(await labelled(csv(rows))).toEqual(first);
    const west = rows
      .filter((_, i) => i % 3 === 2)
      .map(({ spend, ...row }) => ({ ...row, Spend: spend, region: "West", extra: 1.5 }));
    expect(await labelled(csv(west, ["region", "extra", "visits", "id", "Spend"]))).toEqual(
      first.filter((_, i) => i % 3 === 2),
    );
    expect(await labelled(csv(rows.slice(1, 2)))).toEqual(first.slice(1, 2));
    expect(notes.mock.calls.join()).not.toContain("Warning");
  });

  test.each([
    [{ region: "east" }, /has not seen "east", so in 150 rows/],
    [{ visits: "" }, /missing cells get the mean of the model's file, in "visits"/],
    [{ spend: 90000 }, /are outliers under this model/],
  ])("warns of a file with %j", async (changes, warning) => {
    await labelled(csv(rows.map((row) => ({ ...row, ...changes }))));
    expect(notes.mock.calls.join()).toMatch(warning);
  });

  test("refuses a file that lacks a column, or has text for numbers, and a file that is no model", async () => {
    await expect(labelled(csv(rows, ["id", "spend", "region"]))).rejects.toThrow(
      /next.csv: it lacks 1 column that the model needs: "visits"/,
    );
    await expect(
      labelled(csv(rows.map((row, i) => ({ ...row, visits: i % 2 ? "few" : "many" })))),
    ).rejects.toThrow(/"visits" holds text/);
    await expect(predict([at("first.csv"), at("first.csv")])).rejects.toThrow(
      /first.csv: This is not a whole saved model/,
    );
  });

  test("matches the columns of whole numbers by name too, and those without names by place", async () => {
    const counts = rows.map(({ spend, visits }) => ({
      a: Math.round(spend / 2),
      b: Math.round(Number(visits)) + 1,
    }));
    for (const [earlier, later] of [
      [csv(counts), csv(counts, ["b", "a"])],
      Array(2).fill(csv(counts).slice(4)),
    ]) {
      writeFileSync(at("whole.csv"), earlier);
      await cluster([
        at("whole.csv"),
        "--recipe",
        "paper",
        "--clusters",
        "3",
        "--label-column",
        "none",
        "--save-model",
        at("model.json"),
        "--out",
        at("labels.csv"),
      ]);
      expect(await labelled(later)).toEqual(
        read("labels.csv")
          .slice(1)
          .map((line) => line.slice(1, 4)),
      );
    }
  });
});
