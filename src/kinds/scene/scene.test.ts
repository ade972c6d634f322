import { readFileSync } from "node:fs";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { UNLABELLED, type Dataset } from "../../data/dataset.ts";
import { csv, labelsOf, notesOf, open } from "../../data/fixtures/helpers.ts";
import { publicData } from "../../data/fixtures/public-data.ts";
import { InputError } from "../../engine/errors.ts";
import { mean } from "../../linalg/elementwise.ts";
import { range, row, toRows } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import { complete } from "../../linalg/work.ts";
import { runToEnd } from "../../run/run.ts";
import { array, openNamed } from "../fixtures/helpers.ts";
import { generateScene } from "./generated.ts";
import { mapArray, sceneView } from "./view.ts";

const cluster = (dataset: Dataset, overrides = {}) => complete(runToEnd(dataset, overrides));

const [H, W, B] = [14, 18, 20];
/** Three upright strips, the first line of which has no label. */
const strip = (column: number) => 1 + Math.floor(column / 6);
const classAt = (line: number, column: number) => (line === 0 ? 0 : strip(column));
const value = (line: number, column: number, band: number) =>
  Math.round(
    1000 + 400 * Math.sin(band / 4 + 2 * strip(column)) + 10 * new Random(line, column, band).normal(),
  );

const cube = array([H, W, B], value);
const map = array([H, W], classAt);
const SPECTRA = Array.from({ length: H * W }, (_, pixel) =>
  Array.from({ length: B }, (_, band) => value(Math.floor(pixel / W), pixel % W, band)),
);
const spectraOf = ({ scene }: Dataset) => toRows(scene!.spectra(range(0, H * W)));

describe("a scene", () => {
  test.each([
    ["bands last", cube],
    ["bands first", array([B, H, W], (band, line, column) => value(line, column, band))],
  ])("with %s is told from its values, and the other reading is offered", async (_, file) => {
    const dataset = await open(file);
    expect(dataset).toMatchObject({ samples: H * W, features: B, scene: { height: H, width: W } });
    expect(spectraOf(dataset)).toEqual(SPECTRA);
    expect(notesOf(dataset)).toContain("set the kind to stack");
    expect((await open(file, { kind: "stack" })).scene).toBeUndefined();
  });

  test.each([
    ["an array", map],
    ["a transposed array", array([W, H], (column, line) => classAt(line, column))],
    ["a flat array", array([H * W], (pixel) => classAt(Math.floor(pixel / W), pixel % W))],
    [
      "a table",
      csv(
        Array.from({ length: H }, (_, line) =>
          Array.from({ length: W }, (_, column) => classAt(line, column)),
        ),
      ),
    ],
  ])("takes its labelled pixels from a map that is %s, in either order", async (_, file) => {
    for (const dataset of [await open([cube, file], { labelsFile: 1 }), await open([file, cube])]) {
      expect(labelsOf(dataset)).toEqual(Array.from({ length: (H - 1) * W }, (_, i) => String(strip(i % W))));
      expect([dataset.ids?.of(range(0, 1)), dataset.leftOut]).toEqual([["r2c1"], ["18 unlabelled pixels"]]);
    }
  });

  test("refuses a map of another size", async () => {
    await expect(open([cube, array([H, W + 1], classAt)], { labelsFile: 1 })).rejects.toThrow(
      /\(14 × 19\) is no map.*14 × 18/,
    );
  });

  test("clusters all its pixels on request, and scores only the labelled ones", async () => {
    const dataset = await open([cube, map], { pixels: "all" });
    expect(labelsOf(dataset)?.filter((label) => label === UNLABELLED)).toHaveLength(W);
    const { labels, clusters, scores, run } = cluster(dataset);
    expect([labels.length, clusters, scores?.acc, run.arrivalScores()?.acc]).toEqual([H * W, 3, 1, 1]);
  });

  test("is smoothed the same whatever its map says", async () => {
    const [all, labelled] = [await open(cube), await open([cube, map])];
    expect(toRows(labelled.read(range(0, 5)))).toEqual(toRows(all.read(range(W, W + 5))));
  });

  test("leaves out the pixels that have no measurement", async () => {
    const dataset = await open(
      array([H, W, B], (line, column, band) => (column > 0 ? value(line, column, band) : line % 2 ? NaN : 0)),
      { kind: "scene" },
    );
    expect([dataset.samples, dataset.leftOut]).toEqual([H * (W - 1), ["14 pixels with no measurement"]]);
    expect(dataset.read(range(0, dataset.samples)).data.every(Number.isFinite)).toBe(true);
  });

  test("has its clusters counted, mapped and averaged", async () => {
    const dataset = await open([cube, map]);
    const { labels, clusters } = cluster(dataset, { clusters: "auto" });
    const view = sceneView(dataset, dataset.scene!, labels, clusters);
    const strips = [0, 6, 12].map((column) => labels[column]);
    expect([clusters, new Set(strips).size]).toEqual([3, 3]);
    expect([...mapArray(view).data]).toEqual(
      SPECTRA.map((_, pixel) => (pixel < W ? -1 : strips[strip(pixel % W) - 1])),
    );
    expect([...view.classes!.colors]).toEqual(strips);
    const first = SPECTRA.filter((_, pixel) => pixel >= W && pixel % W < 6);
    expect(row(view.spectra, strips[0])[3]).toBeCloseTo(mean(first.map((spectrum) => spectrum[3])), 2);
  });

  test("gains from its neighbours what the pixels alone do not show", () => {
    const dataset = generateScene();
    const alone = { ...dataset, read: (rows: Int32Array) => dataset.scene!.spectra(rows) };
    const [smoothed, raw] = [dataset, alone].map((samples) => cluster(samples, { limit: 1500 }).scores!.acc);
    expect(smoothed).toBeGreaterThan(0.95);
    expect(raw).toBeLessThan(smoothed - 0.03);
  });

  test.skipIf(!publicData("hyperspectral")).each([
    [["SalinasA_corrected.mat", "SalinasA_gt.mat"], 5348, 0.97],
    [["Indian_subset.mat"], 3569, 0.75],
  ])("from %s is clustered well", async (names, samples, least) => {
    const dataset = await open(names.map((name) => readFileSync(publicData(`hyperspectral/${name}`)!)));
    expect(dataset.samples).toBe(samples);
    expect(cluster(dataset).scores!.acc).toBeGreaterThan(least);
  });
});

describe("an ENVI scene", () => {
  const ORDERS = {
    bsq: (line: number, column: number, band: number) => (band * H + line) * W + column,
    bil: (line: number, column: number, band: number) => (line * B + band) * W + column,
    bip: (line: number, column: number, band: number) => (line * W + column) * B + band,
  };
  function envi(interleave: keyof typeof ORDERS, bigEndian = false, offset = 0) {
    const body = new DataView(new ArrayBuffer(offset + 2 * H * W * B));
    SPECTRA.forEach((spectrum, pixel) =>
      spectrum.forEach((number, band) =>
        body.setInt16(
          offset + 2 * ORDERS[interleave](Math.floor(pixel / W), pixel % W, band),
          number,
          !bigEndian,
        ),
      ),
    );
    const wavelengths = Array.from({ length: B }, (_, band) => 400 + 10 * band).join(",\r\n ");
    const header = `ENVI\r\ndescription = {\r\n lines = 3 is no field}\r\nsamples = ${W}\r\nlines   = ${H}\r\nbands = ${B}\r\nheader offset = ${offset}\r\ndata type = 2\r\ninterleave = ${interleave.toUpperCase()}\r\nbyte order = ${Number(bigEndian)}\r\nwavelength units = Nanometers\r\nwavelength = {${wavelengths}}\r\n`;
    return { "field.hdr": new TextEncoder().encode(header), "field.img": new Uint8Array(body.buffer) };
  }

  test.each([
    ["bsq", false, 0],
    ["bil", true, 3],
    ["bip", false, 128],
  ] as const)("is read as %s, loose or zipped", async (...format) => {
    for (const dataset of [await openNamed(envi(...format)), await open(zipSync(envi(...format)))]) {
      expect(spectraOf(dataset)).toEqual(SPECTRA);
      expect(dataset.featureNames?.at(-1)).toBe("590 nm");
    }
  });

  test("takes the names of its classes from a classification file", async () => {
    const dataset = await openNamed({
      ...envi("bip"),
      truth: Uint8Array.from(SPECTRA, (_, pixel) => classAt(Math.floor(pixel / W), pixel % W)),
      "truth.hdr": `ENVI\nsamples = ${W}\nlines = ${H}\nbands = 1\ndata type = 1\nclass names = {Unclassified, oats, rye, hay}`,
    });
    expect([dataset.samples, labelsOf(dataset)?.[6]]).toEqual([(H - 1) * W, "rye"]);
  });

  test("is refused alone, cut off, or too large by its header's word", async () => {
    const { "field.hdr": header, "field.img": body } = envi("bsq");
    await expect(open(header)).rejects.toThrow("together with the file of the same name");
    await expect(open(zipSync({ header }))).rejects.toThrow("together with the file of the same name");
    await expect(openNamed({ "field.hdr": header, "field.img": body.subarray(2) })).rejects.toThrow(
      "describes 10,080",
    );
    const huge = new TextDecoder().decode(header).replace(`samples = ${W}`, "samples = 9999999");
    await expect(openNamed({ "field.hdr": huge, "field.img": body })).rejects.toThrow("the limit");
  });

  test("gives finite samples or a message when its header is cut or mutated", async () => {
    const { "field.hdr": header, "field.img": body } = envi("bil");
    const random = new Random(5);
    for (let trial = 0; trial < 80; trial++) {
      const changed = header.slice(0, trial % 4 ? header.length : random.below(header.length));
      changed[5 + random.below(170)] = random.below(128);
      const outcome = await openNamed({ "field.hdr": changed, "field.img": body }).catch(
        (error: unknown) => error,
      );
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
      else expect((outcome as Dataset).read(range(0, 9)).data.every(Number.isFinite)).toBe(true);
    }
  });
});
