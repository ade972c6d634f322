import { readFileSync } from "node:fs";
import { crc32, inflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { fromRows } from "../../linalg/matrix.ts";
import { METHOD_IDS } from "../../run/settings.ts";
import { heatmap } from "../charts/heatmap.ts";
import { lineChart } from "../charts/line-chart.ts";
import { coefficients } from "../explore/coefficients.ts";
import { supportPoints } from "../explore/support-points.ts";
import { cellsIn } from "../fixtures/read-cells.ts";
import { PLANE, SCENE } from "../fixtures/small-scene.ts";
import { methodStyle } from "../parts/method-style.ts";
import { textRuns, typesetNumber } from "../parts/typography.ts";
import { pageToPdf } from "../render/pdf.ts";
import { resolutionChunk } from "../render/png.ts";
import { pageToSvg } from "../render/svg.ts";
import { captionOf } from "./caption.ts";
import { layOut } from "./page.ts";
import { panels } from "./panels.ts";
import { DEFAULT_STYLE } from "./style.ts";

const pageOf = (figure, style) => layOut(figure, { ...DEFAULT_STYLE, ...style });
const svgOf = (figure, style) => pageToSvg(pageOf(figure, style));
const flat = (marks) => marks.flatMap((mark) => (mark.marks ? flat(mark.marks) : mark));
const textsOf = (figure, style) => flat(pageOf(figure, style).marks).flatMap((mark) => mark.text ?? []);
const loadFont = async (name) => new Response(readFileSync(`public/data/${name}`));
const curves = (title, label, top, names = ["a", "b"]) =>
  lineChart({
    title,
    x: { label: "λ1" },
    y: { label },
    series: names.map((name) => ({ name, x: [0, 1], y: [0, top], error: [0, 0] })),
  });
const cells = (title, value) =>
  heatmap({
    title,
    matrix: fromRows([[value, 0]]),
    x: { label: "x" },
    y: { label: "y" },
    color: { label: "Size", domain: [0, value] },
  });

describe.each([
  ["one-column", 89],
  ["two-column", 183],
  ["custom", 120],
])("a %s figure", (figureSize, millimetres) => {
  test.each([7, 8, 9])("has its true width, and text of %d pt with none outside 7 to 9", (figureText) => {
    const svg = svgOf(coefficients(SCENE, "cluster"), { figureSize, figureText, figureTitle: true });
    const [, width, units] = /width="([\d.]+)mm".*viewBox="0 0 ([\d.]+)/.exec(svg);
    const points = [...svg.matchAll(/<(?:svg|text) [^>]*font-size="([\d.]+)"/g)].map(
      ([, size]) => (size * width * 72) / units / 25.4,
    );
    expect(Number(width)).toBe(millimetres);
    expect(points[0]).toBeCloseTo(figureText, 1);
    expect(points.length).toBeGreaterThan(2);
    expect(points.filter((size) => size < 6.99 || size > 9.01)).toEqual([]);
  });
});

test("auto takes two columns only for a figure that one is too narrow for, and a slide has its shape", () => {
  const figure = curves("A", "y", 1);
  expect(svgOf(figure)).toContain('width="89mm"');
  expect(svgOf(panels("Two", [figure, figure]))).toContain('width="183mm"');
  expect(svgOf(figure, { figureSize: "slide" })).toContain('width="254mm" height="143mm"');
});

test("the title is drawn only when it is asked for, and a band is in the key", () => {
  const figure = curves("My title", "y", 1);
  expect(textsOf(figure)).not.toContain("My title");
  expect(textsOf(figure, { figureTitle: true })).toEqual(
    expect.arrayContaining(["My title", "band: ± one standard deviation"]),
  );
});

test("subscripts and powers leave the baseline, and other digits stay on it", () => {
  const drops = (text) => textRuns(text).map((run) => [run.text, Math.sign(run.drop)]);
  expect(drops("λ1 of ℓ0")).toEqual([
    ["λ", 0],
    ["1", 1],
    [" of ℓ", 0],
    ["0", 1],
  ]);
  expect(drops("2⁻⁷")).toEqual([
    ["2", 0],
    ["−7", -1],
  ]);
  expect(drops("λ100 f1")).toEqual([["λ100 f1", 0]]);
  expect(["1e-5", "5e-4", "-2.5e+12", "0.01", "-3"].map(typesetNumber)).toEqual([
    "10⁻⁵",
    "5×10⁻⁴",
    "−2.5×10¹²",
    "0.01",
    "−3",
  ]);
  expect(svgOf(curves("A", "y", 1))).toMatch(/λ<tspan dy="[\d.]+" font-size="8.25">1<\/tspan>/);
});

test("in greyscale no colour is left, and clusters and lines still differ by more than their grey", () => {
  const map = supportPoints({ scene: SCENE, plane: PLANE });
  const lines = curves("A", "y", 1, ["a", "b", "c"]);
  const svg = [map, lines, coefficients(SCENE, "cluster")]
    .map((figure) => svgOf(figure, { figureGreyscale: true }))
    .join();
  expect(svg.match(/#[0-9a-f]{6}/g).filter((color) => !/^#(..)\1\1$/.test(color))).toEqual([]);
  const marksOf = (figure) => flat(pageOf(figure, { figureGreyscale: true }).marks);
  expect(
    new Set(
      marksOf(map)
        .filter(({ name }) => name === "samples")
        .map(({ shape }) => shape),
    ).size,
  ).toBe(2);
  expect(
    new Set(
      marksOf(lines)
        .filter(({ strokeWidth }) => strokeWidth === 1.75)
        .map(({ dash }) => String(dash)),
    ).size,
  ).toBe(3);
});

test("no two methods look alike", () => {
  expect(new Set(METHOD_IDS.map((method) => JSON.stringify(methodStyle(method)))).size).toBe(
    METHOD_IDS.length,
  );
});

describe("panels", () => {
  const times = (texts, text) => texts.filter((one) => one === text).length;

  test("are lettered, and curves in one unit share their axis and their legend", () => {
    const texts = textsOf(
      panels("All", [curves("A", "ACC (%)", 20), curves("B", "NMI (%)", 100), curves("C", "Seconds", 3)]),
    );
    expect(["(a) A", "(b) B", "(c) C", "a", "100"].map((text) => times(texts, text))).toEqual([
      1, 1, 1, 1, 2,
    ]);
  });

  test("keep their own legends where one colour would mean two things", () => {
    const texts = textsOf(panels("All", [curves("A", "y", 1, ["a", "b"]), curves("B", "y", 1, ["b", "a"])]));
    expect(times(texts, "a")).toBe(2);
  });

  test("of heatmaps share one colour bar", () => {
    const both = panels("All", [cells("A", 1), cells("B", 4)]);
    const onWide = heatmap({
      title: "",
      matrix: fromRows([[1, 0]]),
      x: { label: "x" },
      y: { label: "y" },
      color: { label: "", domain: [0, 4] },
    });
    expect(times(textsOf(both), "Size")).toBe(1);
    expect(cellsIn(svgOf(both)).get("0,0")).toBe(cellsIn(svgOf(onWide)).get("0,0"));
  });
});

test.each([
  ["sans", "Arimo"],
  ["serif", "Tinos"],
])("a %s PDF has its true size, and embeds the only font that it uses", async (figureFont, family) => {
  const bytes = Buffer.from(
    await pageToPdf(pageOf(curves("A", "δ of ℓ0 × 10⁻⁵", 1), { figureFont }), loadFont),
  );
  const pdf = bytes.toString("latin1");
  expect(Number(/MediaBox \[0 0 ([\d.]+)/.exec(pdf)[1])).toBeCloseTo((89 * 72) / 25.4, 1);
  expect(new Set([...pdf.matchAll(/BaseFont \/(\S+)/g)].map(([, name]) => name))).toEqual(new Set([family]));
  expect(pdf).toContain("/FontFile2");
  const streams = [...pdf.matchAll(/\nstream\n/g)].map(({ index }) =>
    inflateSync(bytes.subarray(index + 8)).toString("latin1"),
  );
  // The map from glyphs back to characters holds λ, δ and ℓ.
  for (const code of ["03bb", "03b4", "2113"]) expect(streams.join()).toContain(`<${code}>`);
});

test("a PDF is refused, not written with gaps, where its font lacks a character", async () => {
  await expect(pageToPdf(pageOf(curves("A", "売上", 1)), loadFont)).rejects.toThrow(/no "売".*SVG/);
});

test("a PNG's resolution is a valid chunk", () => {
  const chunk = Buffer.from(resolutionChunk(300));
  expect([chunk.readUInt32BE(8), chunk.readUInt32BE(17)]).toEqual([11811, crc32(chunk.subarray(4, 17))]);
});

test("the caption gives the settings, and owns up to tuning with labels", () => {
  const settings = {
    method: "oensc-s",
    lambda1: 0.01,
    lambda2: 2,
    delta: "auto",
    atoms: 50,
    clusters: 5,
    seed: 3,
    recipe: "paper",
  };
  expect(
    captionOf({ title: "T", description: "D." }, { data: "USPS", settings, tunedWithLabels: true }),
  ).toBe(
    "T. D. OENSC-S on USPS. Settings: λ1 = 0.01, λ2 = 2, δ = auto, m = 50, clusters = 5, seed = 3, recipe paper. The recipe was tuned on this data with its true labels.",
  );
});
