import { deflateSync, gunzipSync, gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { range } from "../../linalg/matrix.ts";

import { openFiles } from "../files.ts";
import { fixtureBytes, labelsOf, open, valuesOf } from "../fixtures/helpers.ts";
import { expectToSurviveMutations } from "../fixtures/mutations.ts";
import { ByteStream, join } from "./bytes.ts";
import { gunzipMembers } from "./gunzip.ts";
import { decompressLz4Frame } from "./lz4.ts";

const latin = (text: string) => Buffer.from(text, "latin1");
const TEXTS = [
  "pandas-vectors.jsonl",
  "r-jsonlite.json",
  "gensim.txt",
  "r-foreign.arff",
  "liac-sparse.arff",
  "r-matrix.mtx",
  "scipy-array.mtx",
  "octave-struct.txt",
];

it.each(TEXTS)("reads %s in every encoding and with every line end", async (name) => {
  const text = new TextDecoder().decode(fixtureBytes(`writers/${name}`));
  const plain = await open(text);
  const windows = text.replaceAll("\n", "\r\n");
  for (const file of [
    `\ufeff${windows}\r\n`,
    text.replaceAll("\n", "\r").trimEnd(),
    latin(text),
    Buffer.from(`\ufeff${windows}`, "utf16le"),
  ]) {
    const dataset = await open(file);
    expect([dataset.fingerprint, labelsOf(dataset)]).toEqual([plain.fingerprint, labelsOf(plain)]);
  }
});

describe("small files", () => {
  const banner = "%%MatrixMarket matrix";
  const attributes = "@relation r\n@attribute a real\n@attribute b real\n@data\n";
  // prettier-ignore
  it.each([
    ["a symmetric pattern", `${banner} coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n`, [[1, 1], [1, 0]]],
    ["a skew array", `${banner} array real skew-symmetric\n2 2\n3\n`, [[0, -3], [3, 0]]],
    ["repeated entries", `${banner} coordinate real general\n2 2 3\n1;2;0,5\n1\t2\t2\n2,1,4\n`, [[0, 2.5], [4, 0]]],
    ["ARFF with semicolons", `${attributes}1,5;2\n3;4\n`, [[1.5, 2], [3, 4]]],
    ["ARFF with weights, comments and gaps", `${attributes}1, 2, {5}\n% no\n?, 4 % yes\n{0 3}\n`, [[1, 2], [2, 4], [3, 0]]],
    ["word vectors with odd words", '3 2\n" 1 2 \n# 3 4 \nnew york 5 6 \n', [[1, 2], [3, 4], [5, 6]]],
    ["word vectors with semicolons", "2;2\na;1,5;2\nb;3;4\n", [[1.5, 2], [3, 4]]],
    ["JSON rows", "[[1, 2.5],\n [3, NaN]]", [[1, 2.5], [3, 2.5]]],
    ["JSON lines of rows", "[1, 2.5]\n[3, 4]\n", [[1, 2.5], [3, 4]]],
    ["JSON columns", '{"a": [1, 3, 5], "b": [2, 4, 7]}', [[1, 2], [3, 4], [5, 7]]],
    ["JSON vectors by name", '{"a": [1, 3], "b": [2, 4], "c": [0, 7]}', [[1, 3], [2, 4], [0, 7]]],
    ["a vector store's lists", '{"ids": ["a", "b"], "embeddings": [[1, 2], [3, 4]], "metadatas": [{"label": "x"}, {"label": "y"}]}', [[1, 2], [3, 4]]],
    ["JSON in a fence, with quoted numbers", '```json\n// all\n[{"v": ["1", "2"]},\n{"v": ["n/a", 4]}]\n```\n', [[1, 2], [1, 4]]],
    ["a wrapped list", '{"model": "}", "data": [{"embedding": [1, 2]}, {"embedding": [3, 4]}], "usage": {"n": 2}}', [[1, 2], [3, 4]]],
    ["records in another order", '{"a": 1, "b": {"c": 2}}\n{"b": {"c": 4}, "a": 3}', [[1, 2], [3, 4]]],
    ["two lone quotes in a TSV", 'id\ta\tb\n"\t1\t2\nx\t3\t4\n"\t5\t6\n"y\t7\t8', [[1, 2], [3, 4], [5, 6], [7, 8]]],
    ["true quotes in a TSV", 'id\ta\tb\n"p\tq"\t1\t2\n"r\ns"\t3\t4\n"t" u\t5\t6\n', [[1, 2], [3, 4], [5, 6]]],
    ["a lone quote in a TSV's last cell", 'a\tb\tid\n1\t2\t"x\n3\t4\ty\n5\t6\t"z\n', [[1, 2], [3, 4], [5, 6]]],
  ])("reads %s", async (_, text, values) => {
    expect(valuesOf(await open(text))).toEqual(values);
  });

  it("keeps a JSON field that turns up late, and ids of nineteen digits", async () => {
    const line = (i: number) =>
      `{"id": 12345678901234${10000 + i}, "a": ${i % 7}${i >= 1500 ? ', "b": 4' : ""}}\n`;
    const dataset = await open(Array.from(range(0, 2100), line).join(""));
    expect([dataset.featureNames, dataset.ids.of(range(2099, 2100))]).toEqual([
      ["a", "b"],
      ["1234567890123412099"],
    ]);
  });

  it("joins LIBSVM parts of different widths, and takes +1 for 1", async () => {
    const dataset = await open(["+1 1:1 2:2\n-1 1:3\n", "1 0:4 3:5\n-1.0 2:6 2:1\n"]);
    // prettier-ignore
    expect(valuesOf(dataset)).toEqual([[0, 1, 2, 0], [0, 3, 0, 0], [4, 0, 0, 5], [0, 0, 7, 0]]);
    expect(labelsOf(dataset)).toEqual(["1", "-1", "1", "-1"]);
  });

  it("keeps the parts of a sparse ARFF set sparse, and nominal numbers as categories", async () => {
    const part = (rows: string) =>
      `@relation r\n@attribute a real\n@attribute size {3,5,8}\n@attribute class {7,9}\n@data\n${rows}`;
    const files = ["{0 2}\n{1 5,2 9}\n", "{0 1,1 8,2 9}\n"].map(
      (rows, i) => new File([part(rows)], `part${i}`),
    );
    const { dataset, table } = await openFiles({ files });
    expect([dataset.featureNames, labelsOf(dataset)]).toEqual([
      ["a", "size = 3", "size = 5", "size = 8"],
      ["7", "9", "9"],
    ]);
    expect(table.grid.eachEntry).toBeDefined();
  });

  it("reads a logical sparse matrix as MATLAB writes it, a byte a value under the tag of doubles", async () => {
    const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
    const element = (type: number, body: Buffer) =>
      Buffer.concat([words(type, body.length), body, Buffer.alloc(-body.length & 7)]);
    const parts = [
      element(6, words(0x205, 3)),
      element(5, words(3, 2)),
      element(1, latin("X")),
      element(5, words(0, 2, 1)),
      element(5, words(0, 2, 3)),
      element(9, Buffer.of(1, 1, 1)),
    ];
    const body = deflateSync(element(14, Buffer.concat(parts)));
    const file = Buffer.concat([
      latin(`${"MATLAB 5.0 MAT-file".padEnd(124)}\0\x01IM`),
      words(15, body.length),
      body,
    ]);
    expect(valuesOf(await open(file)).flat()).toEqual([1, 0, 0, 1, 1, 0]);
  });

  it("follows an LZ4 match into the block before", () => {
    const frame = latin("\x04\x22\x4d\x18\x40\x40\xc0\x04\0\0\x80abcd\x05\0\0\0\x02\x04\0\x10e\0\0\0\0");
    expect(new TextDecoder().decode(decompressLz4Frame(frame, new Uint8Array(11)))).toBe("abcdabcdabe");
  });
});

describe("gzip of several members, as a browser reads it", () => {
  const parts = ["a,b\n", "", ...Array.from(range(0, 30), (i) => `${i},${i * i}\n`.repeat(i))];
  const file = Buffer.concat(parts.map((part) => gzipSync(part)));
  async function unpacked(bytes: Uint8Array, step: number) {
    const stream = ByteStream.of(bytes);
    const chunks = [];
    for await (const chunk of gunzipMembers(() => stream.next(step))) chunks.push(chunk);
    return new TextDecoder().decode(join(chunks));
  }

  it.each([1, 7, 100, 65536])("is whole in pieces of %i bytes", async (step) => {
    expect(await unpacked(file, step)).toBe(parts.join(""));
  });

  it("is refused when cut or changed", async () => {
    const checksum = gzipSync(parts[0]).length - 8;
    for (const bytes of [file.subarray(0, -3), file.subarray(0, -12), file.with(checksum, 0)])
      await expect(unpacked(bytes, 100)).rejects.toThrow(/checksum|EOF/);
  });
});

describe("files that are refused", () => {
  const cut = (name: string) => fixtureBytes(`writers/${name}`).subarray(0, 3000);
  const bomb = latin(`${"0,".repeat(15)}0\n`.repeat(1.1e6));
  it.each([
    ["a password", fixtureBytes("writers/password.zip"), /has a password/],
    ["cut Parquet", cut("polars.parquet"), /Parquet file lacks its footer/],
    ["cut Feather", cut("polars-lz4.feather"), /Arrow file lacks its footer/],
    ["a cut Arrow stream", cut("arrow-stream.arrows"), /Arrow file is cut off/],
    ["cut JSON", cut("r-jsonlite.json"), /JSON is still open/],
    ["cut word vectors", "3 2\na 1 2\nb 3 4\n", /2 vectors where its first line says 3/],
    ["cut binary word vectors", cut("gensim.bin"), /first line says 120/],
    [
      "cut Matrix Market",
      "%%MatrixMarket matrix array real general\n2 2\n1\n",
      /declares 4 entries, and has 1/,
    ],
    ["cut Octave text", cut("octave-struct.txt"), /"set.fea".*cut off/],
    ["cut MAT 4", cut("octave-v4.mat"), /ends at byte 3000/],
    [
      "cut ARFF",
      "@relation r\n@attribute a real\n@attribute b real\n@data\n1,2\n3",
      /line 6 has 1 values for 2/,
    ],
    [
      "a vast Matrix Market",
      "%%MatrixMarket matrix coordinate real general\n9 9 9000000000\n",
      /more than 500,000,000 values/,
    ],
    ["vast word vectors", "900000000 2\na 1 2\n", /more than 20,000,000 rows/],
    ["a gzip bomb", gzipSync(bomb), /compression bomb/],
    ["a zip bomb", zipSync({ "a.csv": bomb }), /compression bomb/],
    ["SPSS", "$FL2@(#) IBM SPSS", /SPSS/],
    ["R's text", "structure(list(a = c(1, 2,\n3, 4)))", /R data/],
    ["FASTA", ">one\nACGTACGTACGTACGTACGTACGT\n", /sequences/],
    ["a saved run", '{"format":"oensc-run","version":1}', /saved run/],
  ])("name the cause for %s", async (_, content, message) => {
    await expect(open(content)).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringMatching(message),
    });
  });
});

const BINARY = [
  "duckdb-nested.parquet",
  "duckdb-zstd.parquet",
  "duckdb-brotli.parquet",
  "polars-lz4.feather",
  "polars-zstd.arrow",
  "arrow-stream.arrows",
  "gensim.bin",
  "scipy-v4.mat",
  "anndata-0.6.h5ad.gz",
  "anndata-0.7.h5ad.gz",
  "cellranger-3.h5.gz",
];

it.each([...TEXTS, "pandas-columns.json", "pandas-array-cell.csv", ...BINARY])(
  "survives seeded mutations of %s",
  async (name) => {
    const bytes = fixtureBytes(`writers/${name}`);
    await expectToSurviveMutations(name.endsWith(".gz") ? gunzipSync(bytes) : bytes, 20);
  },
);

it("refuses an Arrow schema that declares more fields than its file could hold", async () => {
  const bytes = Buffer.from(fixtureBytes("writers/arrow-stream.arrows"));
  const fields = bytes.indexOf(Buffer.from(Uint32Array.of(14).buffer), 40);
  await expect(open(bytes.with(fields + 3, 0x07))).rejects.toThrow(/Arrow file is cut off or damaged/);
});

it("refuses a Parquet page whose run of equal values is longer than the page", async () => {
  const bytes = fixtureBytes("writers/duckdb-nested.parquet").with(481, 5).with(449, 0);
  await expect(open(bytes)).rejects.toThrow(/Parquet file is cut off or damaged/);
});
