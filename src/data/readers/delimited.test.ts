import { expect, it } from "vitest";
import { Random } from "../../linalg/random.ts";
import { csv, labelsOf, notesOf, open, valuesOf } from "../fixtures/helpers.ts";

const VALUES = [
  [1.5, -2000],
  [3, 1234.25],
  [0.25, 6],
];

it.each([
  ["carriage returns", "a,b\r1.5,-2000\r3,1234.25\r.25,6"],
  ["spaces and quotes", 'a, b\n1.5, "-2000"\n 3 ,"1234.25"\n+0.25, 6e0\n'],
  ["aligned columns", "   a        b\n 1.5    -2000\n   3\t 1234.25  \n0.25        6\n"],
  ["bars", "a|b\n1.5|-2000\n3|1234.25\n0.25|6\n"],
  ["Excel's sep line and German thousands", "sep=;\na;b\n1,5;-2.000\n3;1.234,25\n0,25;6\n"],
  ["decimal commas and no header", "1,5;-2000\n3;1234,25\n0,25;6\n"],
  ["formatted numbers", 'a,b\n$1.50,"(2,000)"\n３,"1,234.25"\n25%,6\n'],
  ["trailing delimiters", "a,b,\n1.5,-2000,\n3,1234.25,\n0.25,6,\n"],
  [
    "comments, units and a repeated header",
    "# from the lab\na,b\nmm,kg\n1.5,-2000\n3,1234.25\na,b\n0.25,6\n",
  ],
  ["a row of totals", "name,a,b\n,1.5,-2000\n,3,1234.25\n,0.25,6\nTotal,4.75,-759.75\n"],
  ["UTF-16 with no mark", Buffer.from("a\tb\n1.5\t-2000\n3\t1234.25\n0.25\t6\n", "utf16le").swap16()],
  [
    "ARFF",
    "% about\n@relation r\n@attribute a real\n@attribute b real\n@data\n1.5,-2000\n3,1234.25\n0.25,6\n",
  ],
])("reads %s", async (_, text) => {
  expect(valuesOf(await open(text))).toEqual(VALUES);
});

it("takes pandas' numbered columns for a header, and rising data for data", async () => {
  expect(valuesOf(await open("0,1,2\n5,3,4\n2,9,1\n"))).toEqual([
    [5, 3, 4],
    [2, 9, 1],
  ]);
  expect((await open("0,1,2\n5,3,4\n2,9,1\n", { header: false })).samples).toBe(3);
  expect((await open("1,2,3\n4,5,6\n7,8,9\n")).samples).toBe(3);
});

it("states how it read an ambiguous number, and takes the other reading when told", async () => {
  const text = "a\tb\n1,234\t5\n2,500\t7\n";
  const guessed = await open(text);
  expect([valuesOf(guessed)[1][0], notesOf(guessed)]).toEqual([
    2.5,
    expect.stringContaining("decimal comma"),
  ]);
  expect(valuesOf(await open(text, { decimal: "point" }))[1][0]).toBe(2500);
});

it.each([
  ["a header of one cell", "Wert\n1,5\n2,25\n7,5\n", [[1.5], [2.25], [7.5]]],
  ["a zero after the comma", "1,5\n2,05\n7,5\n", [[1.5], [2.05], [7.5]]],
  ["a whole number", "1,5\n2\n7,5\n", [[1.5], [2], [7.5]]],
])("knows one column of decimal commas by %s", async (_, text, values) => {
  expect(valuesOf(await open(text)).map((row) => row.map((value) => Number(value.toFixed(2))))).toEqual(
    values,
  );
});

it("takes pairs of whole numbers for two columns", async () => {
  expect((await open("1,5\n2,25\n7,0\n")).features).toBe(2);
});

it("reads Windows-1252 beside UTF-8, and one value in several spellings", async () => {
  const legacy = Buffer.from("3,caf\xe9 \x80\n", "latin1");
  const dataset = await open(
    Buffer.concat([Buffer.from("a,label\n1,café €\n2,Cafe\u0301\u00a0€\n4,a\n5,A\n"), legacy]),
  );
  expect(labelsOf(dataset)).toEqual(["café €", "café €", "a", "A", "café €"]);
  expect(notesOf(dataset)).toMatch(/Windows-1252[^]*count as one value/);
});

it("keeps a first row with a stray cell, and rows with a tab too many", async () => {
  expect((await open("a,b\nn.d.,2\n1,4\n3,1\n2,2\n")).samples).toBe(4);
  expect(await open(`${"1.5\t2\t0.5\n".repeat(9)}1\t\t7\t3\n`)).toMatchObject({ samples: 10, features: 3 });
});

it("warns of a short row with its place", async () => {
  expect(notesOf(await open("a,b,c\n1,2,3\n4,5\n7,8,2\n3,1,1\n"))).toMatch(
    /1 row has fewer than 3 cells, first row 3/,
  );
});

it("parses as Number does, across the pieces of a long file with quotes in places", async () => {
  const random = new Random(1);
  const rows = Array.from({ length: 40_000 }, (_, i) => [
    ...Array.from({ length: 6 }, (_, j) => (random.normal() * 10 ** (j - 2)).toFixed(3 * j)),
    i > 30_000 ? '"Zoë,\nof two lines"' : "Zoë",
  ]);
  const dataset = await open(csv(rows));
  const expected = Float32Array.from(
    rows.flatMap((row) => row.slice(0, 6)),
    Number,
  );
  expect(
    valuesOf(dataset)
      .flat()
      .findIndex((value, i) => value !== expected[i]),
  ).toBe(-1);
  expect([dataset.samples, dataset.truth?.names]).toEqual([40_000, ["Zoë", "Zoë, of two lines"]]);
});
