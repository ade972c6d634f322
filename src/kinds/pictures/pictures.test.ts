import { unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { labelsOf, notesOf, open, valuesOf } from "../../data/fixtures/helpers.ts";
import { range } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import { array, kindFixture, openNamed } from "../fixtures/helpers.ts";

function pgm(height: number, width: number, pixel: (line: number, column: number) => number): Uint8Array {
  const pixels = Uint8Array.from({ length: height * width }, (_, i) =>
    pixel(Math.floor(i / width), i % width),
  );
  return Buffer.concat([Buffer.from(`P5 ${width} ${height} 255\n`), pixels]);
}

const flat = (grey: number) => pgm(4, 6, () => grey);
const pictures = (...paths: string[]) => Object.fromEntries(paths.map((path, i) => [path, flat(10 * i)]));

describe("a folder of pictures", () => {
  test("has its subfolders as classes and its paths as ids, in natural order", async () => {
    const dataset = await openNamed(
      pictures("set/b/1.pgm", "set/a/10.pgm", "set/a/2.pgm", "set/b/deep/1.pgm"),
    );
    expect(dataset).toMatchObject({ name: "set", image: { height: 4, width: 6 } });
    expect(dataset.ids?.of(range(0, 4))).toEqual(["a/2.pgm", "a/10.pgm", "b/1.pgm", "b/deep/1.pgm"]);
    expect(labelsOf(dataset)).toEqual(["a", "a", "b", "b"]);
    expect(valuesOf(dataset).map(([first]) => first)).toEqual([20, 10, 0, 30]);
  });

  test("passes over folders named train and test, and has no classes when it is flat", async () => {
    const split = await openNamed(pictures("s/test/cat/1", "s/test/dog/1", "s/train/cat/1", "s/train/dog/1"));
    expect(labelsOf(split)).toEqual(["cat", "dog", "cat", "dog"]);
    expect((await openNamed(pictures("s/1", "s/2", "s/3"))).truth).toBeUndefined();
  });

  test("takes labels from a table by the files' names", async () => {
    const files = {
      ...pictures("s/1.pgm", "s/2.pgm", "s/3.pgm", "s/4.pgm"),
      "labels.csv": "file,label\n4.pgm,y\n1.pgm,x\n3.pgm,y\n2.pgm,x\n",
    };
    expect(labelsOf(await openNamed(files))).toEqual(["x", "x", "y", "y"]);
  });

  test("skips stray and broken files, and lists them", async () => {
    const files = {
      ...pictures("s/1", "s/2"),
      "s/cut.pgm": flat(1).subarray(0, 20),
      "s/notes.txt": "P5 is a format",
    };
    const dataset = await openNamed(files);
    expect([dataset.samples, dataset.leftOut]).toEqual([2, ["2 files"]]);
    expect(notesOf(dataset)).toMatch(
      /Warning: skipped 2 files: s\/cut.pgm \(it is cut off\), s\/notes.txt \(no PNG/,
    );
  });

  test("brings mixed sizes to the usual one, and shrinks large pictures", async () => {
    const halves = (scale: number) =>
      pgm(4 * scale, 6 * scale, (_, column) => (column < 3 * scale ? 0 : 200));
    const mixed = await openNamed({ "s/1": halves(1), "s/2": halves(1), "s/3": halves(60) });
    expect(valuesOf(mixed)[2]).toEqual(valuesOf(mixed)[0]);
    expect(notesOf(mixed)).toContain("1 of them scaled to 4 × 6");
    expect((await openNamed({ "s/1": halves(50), "s/2": halves(50) })).image).toEqual({
      height: 100,
      width: 150,
    });
  });

  test("is the same zipped", async () => {
    const zip = kindFixture("pictures.zip");
    const [zipped, loose] = [await open(zip), await openNamed(unzipSync(zip))];
    expect([loose.fingerprint, labelsOf(loose)]).toEqual([zipped.fingerprint, labelsOf(zipped)]);
    expect(
      (await open(zipSync({ ...pictures("1.pgm", "2.pgm", "3.pgm"), "mean.npy": array([2], () => 0) })))
        .samples,
    ).toBe(3);
  });

  test("is asked for in place of a single picture", async () => {
    await expect(open(flat(0))).rejects.toThrow("Open a folder or a zip of pictures");
    await expect(openNamed({ "s/1": flat(0), "s/2": flat(0).subarray(0, 20) })).rejects.toThrow(
      "fewer than two pictures",
    );
  });
});

describe("an array of pictures", () => {
  const [H, W, EACH, CLASSES] = [16, 12, 9, 5];
  /** A smooth face for each class, under a light and a noise of each sample's own. */
  const face = (line: number, column: number, sample: number, person: number) => {
    const random = new Random(person);
    const wave = () =>
      Math.sin(line / 3 + 6 * random.uniform()) * Math.cos(column / 2.5 + 6 * random.uniform());
    return Math.fround(
      3 + wave() + wave() + 0.05 * sample + 0.1 * new Random(line * W + column, sample, person).normal(),
    );
  };
  const faces = Array.from({ length: EACH * CLASSES }, (_, i) =>
    Array.from({ length: H * W }, (_, at) =>
      face(Math.floor(at / W), at % W, i % EACH, Math.floor(i / EACH)),
    ),
  );

  test.each([
    [
      "features",
      array([H * W, EACH, CLASSES], (at, sample, person) => face(Math.floor(at / W), at % W, sample, person)),
    ],
    ["height × width", array([H, W, EACH, CLASSES], face)],
  ])("that is %s × samples × classes has its classes", async (_, file) => {
    const dataset = await open(file);
    expect([dataset.image, valuesOf(dataset)]).toEqual([{ height: H, width: W }, faces]);
    expect(labelsOf(dataset)).toEqual(faces.map((_, i) => String(1 + Math.floor(i / EACH))));
  });

  test.each([
    ["first", array([faces.length, H, W], (i, line, column) => faces[i][line * W + column])],
    ["last", array([H, W, faces.length], (line, column, i) => faces[i][line * W + column])],
  ])(
    "that is sorted along its %s dimension is a stack, not a scene, and the scene is offered",
    async (_, file) => {
      const dataset = await open(file);
      expect(dataset.scene).toBeUndefined();
      expect(valuesOf(dataset)).toEqual(faces);
      expect(notesOf(dataset)).toContain("set the kind to scene");
      expect((await open(file, { kind: "scene" })).scene).toBeDefined();
    },
  );
});
