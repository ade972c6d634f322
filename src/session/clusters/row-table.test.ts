import { expect, test } from "vitest";
import { csv, open } from "../../data/fixtures/helpers.ts";
import { complete } from "../../linalg/work.ts";
import { datasetOf, labelled } from "./fixtures/made-up.ts";
import { numberFilter } from "./row-filter.ts";
import { RowTable } from "./row-table.ts";

const FILE = [
  ["id", "spend", "visits", "region"],
  ["c10", 0.1, 1, "north"],
  ["c9", 250, 2, "north-east"],
  ["c2", "", 3, "south"],
  ["c31", 90, 4, "North"],
  ["c4", 250, 5, "south"],
];

async function tableOf() {
  const table = new RowTable(labelled(await open(csv(FILE), { label: "none" }), (row) => row % 2));
  const field = (name) => table.fields.findIndex((one) => one.name === name);
  const searched = [...table.fields.keys()];
  const find = (query) => [...complete(table.find({ search: "", searched, filters: {}, ...query })).rows];
  return { table, field, find };
}

test("rows sort by numbers and by text, with missing cells last and equal ones in the file's order", async () => {
  const { field, find } = await tableOf();
  expect(find({ sort: { field: field("spend"), descending: false } })).toEqual([0, 3, 1, 4, 2]);
  expect(find({ sort: { field: field("spend"), descending: true } })).toEqual([1, 4, 3, 0, 2]);
  expect(find({ sort: { field: field("id"), descending: false } })).toEqual([2, 4, 1, 0, 3]);
});

test("filters, search words and a selection all narrow the rows", async () => {
  const { field, find } = await tableOf();
  expect(find({ filters: { [field("region")]: "=north" } })).toEqual([0, 3]);
  expect(find({ filters: { [field("region")]: "!south", [field("spend")]: "> 50" } })).toEqual([1, 3]);
  expect(find({ search: "250 SOUTH" })).toEqual([4]);
  expect(find({ search: "north", within: Uint8Array.of(0, 1, 1, 0, 0) })).toEqual([1]);
});

test("the cluster column follows names and merges, even after it has been searched", async () => {
  const { table, find } = await tableOf();
  expect(find({ search: "loyal" })).toEqual([]);
  table.rename({ names: { 0: "Loyal" }, merges: { 1: 0 } });
  expect(find({ search: "loyal" })).toHaveLength(5);
});

test("sparse rows give their cells without being made dense", () => {
  const readSparse = (rows) => ({
    starts: Int32Array.from({ length: rows.length + 1 }, (_, i) => i),
    indices: rows.map((row) => 1000 * row),
    values: Float32Array.from(rows, (row) => row + 1),
  });
  const dataset = datasetOf([[0], [0], [0]], {
    features: 5000,
    readSparse,
    read: () => expect.unreachable(),
  });
  expect([...complete(new RowTable(labelled(dataset, () => 0)).values(2000))]).toEqual([0, 0, 3]);
});

test.each([
  ["5", [5]],
  ["0.1", [Math.fround(0.1)]],
  ["<= 0.1", [-2, Math.fround(0.1)]],
  ["−2..5", [-2, Math.fround(0.1), 5]],
  ["!5", [-2, Math.fround(0.1), 100]],
  [">5", [100]],
])("the filter %s passes %j", (text, passed) => {
  expect([-2, Math.fround(0.1), 5, 100, NaN].filter(numberFilter(text))).toEqual(passed);
});
