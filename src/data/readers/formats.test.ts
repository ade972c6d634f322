import { readdirSync } from "node:fs";
import { deflateSync, gzipSync, inflateSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { score } from "../../engine/metrics.ts";
import type { Dataset } from "../dataset.ts";
import { CLEAN, fixtureBytes, labelsOf, npy, open, valuesOf } from "../fixtures/helpers.ts";
import { expectToSurviveMutations } from "../fixtures/mutations.ts";

const single = readdirSync(new URL("../fixtures/formats", import.meta.url))
  .filter((name) => !/^pair-|\.md$/.test(name))
  .map((name) => `formats/${name}`);
const more = [
  "cellstr.mat",
  "char-matrix.mat",
  "sparse-columns.mat",
  "one-hot-split.mat",
  "views.mat",
  "pictures-last.mat",
  "half-split.npz",
  "table.xlsx",
].map((name) => `more/${name}`);

function expectClean(dataset: Dataset, factor = 1): void {
  expect(valuesOf(dataset)).toEqual(CLEAN.map(({ values }) => values.map((value) => value * factor)));
  expect(
    score(
      labelsOf(dataset) ?? [],
      CLEAN.map(({ label }) => label),
    ).acc,
  ).toBe(1);
}

/** A big-endian MAT 5 file, which no current program writes, built from the format's description. */
function bigEndianMat(
  arrays: Record<string, { shape: number[]; values: number[] }>,
  compress: boolean,
): Buffer {
  const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer).swap32();
  const element = (type: number, body: Buffer) =>
    Buffer.concat([words(type, body.length), body, Buffer.alloc(-body.length & 7)]);
  const parts = Object.entries(arrays).map(([name, { shape, values }]) => {
    const numbers = Buffer.from(Float64Array.from(values).buffer).swap64();
    const matrix = element(
      14,
      Buffer.concat([
        element(6, words(6, 0)),
        element(5, words(...shape)),
        element(1, Buffer.from(name)),
        element(9, numbers),
      ]),
    );
    return compress ? Buffer.concat([words(15, deflateSync(matrix).length), deflateSync(matrix)]) : matrix;
  });
  return Buffer.concat([Buffer.from(`${"MATLAB 5.0 MAT-file".padEnd(124)}\x01\0MI`, "latin1"), ...parts]);
}

describe("one table from many writers", () => {
  it.each([...single, ...more])("reads %s with no options, gzipped or not", async (path) => {
    const factor = path.includes("uint8") ? 8 : 1;
    expectClean(await open(fixtureBytes(path)), factor);
    expectClean(await open(gzipSync(fixtureBytes(path))), factor);
  });

  it.each([
    ["pair-features.npy", "pair-labels.npy", 1],
    ["pair-images-idx3-ubyte.gz", "pair-labels-idx1-ubyte.gz", 8],
  ])("pairs %s with %s in either order", async (features, labels, factor) => {
    const files = [features, labels].map((name) => fixtureBytes(`formats/${name}`));
    expectClean(await open(files), factor);
    expectClean(await open(files.toReversed()), factor);
    expectClean(await open(files, { labelsFile: 1 }), factor);
  });

  it.each([false, true])("reads big-endian MAT (compressed: %s)", async (compress) => {
    const names = [...new Set(CLEAN.map(({ label }) => label))];
    const DATA = { shape: [12, 120], values: CLEAN.flatMap(({ values }) => values) };
    const gnd = { shape: [1, 120], values: CLEAN.map(({ label }) => names.indexOf(label)) };
    expectClean(await open(bigEndianMat({ DATA, gnd }, compress)));
  });

  it("reads SciPy's sparse .npz, and the one file in a zip", async () => {
    expect(valuesOf(await open(fixtureBytes("more/scipy-sparse.npz")))).toEqual(
      CLEAN.map(({ values }) => values),
    );
    expectClean(await open(zipSync({ "set/table.csv": fixtureBytes("formats/clean.csv") })));
  });

  it("keeps the labels' own text in every encoding", async () => {
    for (const name of [
      "clean.csv",
      "excel-german-cp1252.csv",
      "excel-unicode-text.txt",
      "fortran-big-endian-text-labels.npz",
    ]) {
      expect(labelsOf(await open(fixtureBytes(`formats/${name}`)))).toEqual(CLEAN.map(({ label }) => label));
    }
  });

  it("gives the same values one fingerprint, which saved runs rely on", async () => {
    for (const name of ["clean.csv", "sparse.mat"]) {
      expect((await open(fixtureBytes(`formats/${name}`))).fingerprint).toBe("120x12-300c67b6c06956e2");
    }
    const changed = new TextDecoder().decode(fixtureBytes("formats/clean.csv")).replace("15.125", "15.126");
    expect((await open(changed)).fingerprint).not.toBe("120x12-300c67b6c06956e2");
  });
});

function cifarBatch(labels: number[]): Buffer {
  const planes = [200, 100, 50].map((level) => Buffer.alloc(1024, level));
  return Buffer.concat(labels.flatMap((label) => [Buffer.of(label), ...planes]));
}

it("joins CIFAR-10 batches into grey pictures, or keeps the colour", async () => {
  const batches = [cifarBatch([9, 1, 0]), cifarBatch([3, 3])];
  const grey = await open(batches);
  expect(grey).toMatchObject({ samples: 5, features: 1024, columns: 3072, image: { height: 32, width: 32 } });
  expect(labelsOf(grey)).toEqual(["9", "1", "0", "3", "3"]);
  expect(valuesOf(grey)[4][7]).toBeCloseTo(0.299 * 200 + 0.587 * 100 + 0.114 * 50, 3);
  expect((await open(batches, { image: "none" })).features).toBe(3072);
});

describe("files that cannot be read", () => {
  const latin = (text: string) => Buffer.from(text, "latin1");
  const cut = (path: string, bytes: number) => fixtureBytes(path).subarray(0, bytes);
  it.each([
    ["an empty file", "", /^file1: it is empty/],
    ["a header alone", "a,b,c\n", /no rows of data/],
    ["a pickle", latin("\x80\x04\x95data"), /pickle.*numpy\.savez/],
    ["pickled objects", fixtureBytes("more/objects.npz"), /"X" holds pickled.*astype/],
    ["RData", gzipSync("RDX3\nX\n"), /R data.*write\.csv/],
    ["a web page", "<!DOCTYPE html>\n<html>", /web page/],
    ["zeros", new Uint8Array(10_000), /match no format/],
    ["a cut CSV", cut("formats/clean.csv", 105), /ends in row \d+, after \d+ of 13 cells/],
    ["a cut quote", 'a,b\n1,x\n2,"y', /quote opened in row 3 never closes/],
    ["a long row", "a,b\n1,2\n3,4,5\n6,7\n8,9\n", /row 3 has 3 cells where the others have 2/],
    ["a cut gzip", cut("formats/clean.csv.gz", 900), /compressed data is cut off/],
    ["a cut MAT", cut("formats/fea-gnd-v6.mat", 5000), /ends at byte 5000, inside the variable at byte 128/],
    ["a cut MAT 7.3", cut("formats/hdf5-v73.mat", 5000), /HDF5.*cut off/],
    ["a cut .npy", cut("formats/pair-features.npy", 2000), /ends at byte 2000, inside the array/],
    ["a cut .npz", cut("formats/plain.npz", 5000), /zip archive is cut off/],
    [
      "a changed .npz",
      fixtureBytes("formats/plain.npz").with(3000, 77),
      /"X.npy" does not match its checksum/,
    ],
    ["a cut CIFAR batch", cifarBatch([1, 2]).subarray(0, 5000), /CIFAR-10.*cut off/],
    ["bad LIBSVM", "1 1:2 2:3\n2 1:4 2:1\n1 1:5 2:2\n2 1:2 3:", /row 4 has "3:"/],
  ])("names the cause for %s", async (_, content, message) => {
    await expect(open(content)).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringMatching(message),
    });
  });

  it.each([
    ["values", npy([1e6, 1e6], new Uint8Array(8)), /more than 500,000,000 values/],
    ["features", "1 1:1 999999999:1\n2 1:1 2:1\n", /row 1 has more than 200,000 features/],
    ["rows", gzipSync("\n".repeat(21e6)), /more than 20,000,000 rows/],
    ["characters", gzipSync("1,".repeat(2 ** 24)), /a line has more than/],
  ])("refuses too many %s ", async (_, content, message) => {
    await expect(open(content)).rejects.toThrow(message);
  });

  it("refuses a compressed variable by its declared size", async () => {
    const body = deflateSync(latin("\0\0\0\x0e\xff\xff\xff\0"));
    const file = Buffer.concat([bigEndianMat({}, false), Buffer.of(0, 0, 0, 15, 0, 0, 0, body.length), body]);
    await expect(open(file)).rejects.toThrow(/more than [\d,]+ bytes, the limit/);
  });
});

describe("seeded mutations", () => {
  const samples = [
    "clean.csv",
    "r-write-table.txt",
    "one-based.libsvm",
    "fea-gnd-v6.mat",
    "sparse.mat",
    "struct.mat",
    "columns-uint8-v7.mat",
    "pair-features.npy",
    "plain.npz",
    "pair-images-idx3-ubyte.gz",
  ];
  const seeds: [string, Uint8Array][] = [
    ...samples.map((name): [string, Uint8Array] => [name, fixtureBytes(`formats/${name}`)]),
    ["a workbook", fixtureBytes("more/table.xlsx")],
    ["IDX", Buffer.concat([Buffer.of(0, 0, 8, 3, 0, 0, 0, 5, 0, 0, 0, 2, 0, 0, 0, 3), Buffer.alloc(30, 7)])],
    ["CIFAR-10", cifarBatch([1, 2])],
    ...["cellstr", "char-matrix", "sparse-columns", "views"].map((name): [string, Uint8Array] => [
      `${name}.mat, inflated`,
      inflatedMat(fixtureBytes(`more/${name}.mat`)),
    ]),
  ];

  it.each(seeds)("of %s end in finite samples or a one-line message", (_, original) =>
    expectToSurviveMutations(original, 40),
  );
});

/** Without its compression, whose checksum would stop every mutation short of the parser. */
function inflatedMat(bytes: Uint8Array): Buffer {
  const file = Buffer.from(bytes);
  const parts = [file.subarray(0, 128)];
  for (let at = 128; at < file.length; at += 8 + file.readUInt32LE(at + 4))
    parts.push(inflateSync(file.subarray(at + 8)));
  return Buffer.concat(parts);
}
