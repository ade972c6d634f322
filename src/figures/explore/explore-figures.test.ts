import { describe, expect, test } from "vitest";
import { csvSource, Page } from "../../session/fixtures/drive-host.ts";
import type { Request } from "../../session/host.ts";
import { zeros } from "../../linalg/matrix.ts";
import { pannedBy, seenThrough, WHOLE, zoomedBy } from "../camera.ts";
import { heatmap } from "../charts/heatmap.ts";
import { cellsIn } from "../fixtures/read-cells.ts";
import { accuracyChart } from "./accuracy.ts";
import { coefficients } from "./coefficients.ts";
import { CURVES, DETAIL, GALLERY, PLANE, SCENE } from "../fixtures/small-scene.ts";
import { gallery } from "./gallery.ts";
import { inspector } from "./inspector.ts";
import { lineChart } from "../charts/line-chart.ts";
import { spectrum } from "./spectrum.ts";
import { supportPoints } from "./support-points.ts";
import { figureToSvg } from "../render/svg.ts";
import { LIGHT } from "../theme.ts";

const ACCURACY = { method: "oensc-b", earlier: [], clock: "position", samples: 400, labelled: true } as const;

test.each(
  Object.entries({
    coefficients: coefficients(SCENE, "cluster", ["a", "b"]),
    "support-points": supportPoints({ scene: SCENE, plane: PLANE }),
    accuracy: lineChart(accuracyChart({ ...ACCURACY, curves: CURVES })),
    inspector: inspector(DETAIL),
    gallery: gallery(GALLERY, SCENE.atomLabels),
    spectrum: spectrum(Float64Array.of(0, 0.01, 0.6, 0.7), 2),
  }),
)("the %s figure exports as it did", async (name, figure) => {
  await expect(figureToSvg(figure)).toMatchFileSnapshot(`../fixtures/explore-${name}.svg`);
});

test("the heatmap's three orders put the samples where they say, and a click finds the sample", () => {
  const order = (sorting: "cluster" | "class" | "arrival") =>
    [0, 1, 2, 3].map((column) => coefficients(SCENE, sorting).selectionAt(4 + column).index);
  expect(order("arrival")).toEqual([10, 20, 30, 40]);
  expect(order("cluster")).toEqual([20, 40, 10, 30]);
  expect(order("class")).toEqual([10, 30, 40, 20]);
  expect(coefficients(SCENE, "cluster").inBlocks).toBeCloseTo(3 / 3.2);
});

test("zooming the heatmap shows the cells that were pooled, where the pointer finds them", () => {
  const matrix = zeros(4, 4000);
  matrix.data.set([1, -1], 4000 + 2001);
  const figure = heatmap({
    title: "",
    matrix,
    x: { label: "x" },
    y: { label: "y" },
    color: { label: "", signed: true },
  });
  const camera = pannedBy(zoomedBy(WHOLE, 40), 0, 5);
  expect(cellsIn(figureToSvg(figure)).size).toBe(1);
  expect(cellsIn(figureToSvg(seenThrough(figure, camera))).size).toBe(2);

  const { targets, plot } = figure.draw({ width: 400, height: 300, theme: LIGHT, camera });
  const { x, y, width } = plot!;
  // A hundred columns are in view, from the 1,950th.
  expect(targets!.at(x + 0.515 * width, y + 1)).toBe(4000 + 2001);
  expect(targets!.at(x - 1, y + 1)).toBeUndefined();
});

test("halfway through a glide an atom is drawn halfway", () => {
  const centre = (progress: number) => {
    const figure = supportPoints({
      scene: SCENE,
      plane: PLANE,
      glide: { from: new Float32Array(6), progress },
    });
    return figure.draw({ width: 400, height: 300, theme: LIGHT }).targets!.describe(0).box.x;
  };
  expect(centre(1)).toBeGreaterThan(centre(0) + 50);
  expect(centre(0.5)).toBeCloseTo((centre(0) + centre(1)) / 2, 2);
});

describe("every figure has finite marks for", () => {
  const generated = (overrides: Request["overrides"]) => ({ overrides: { samples: 240, ...overrides } });
  const table = (row: (i: number) => number[], layout = {}) => ({
    source: csvSource(
      Array.from({ length: 40 }, (_, i) => row(i)),
      { label: "none", ignore: [], ...layout },
    ),
    overrides: { recipe: "paper", clusters: 2 } as const,
  });
  const picture = (i: number) => Array.from({ length: 64 }, (_, k) => ((i * k) % 7) + 0.5);
  test.each<[string, Partial<Request>]>([
    ["zero and duplicate samples", table((i) => (i % 3 ? [1.5, 2.5, 3.5] : [0, 0, 0]))],
    ["fewer samples than m", generated({ samples: 12 })],
    ["a single sample", generated({ samples: 1, clusters: 1 })],
    ["m below c", generated({ atoms: 2 })],
    ["one cluster and one atom", generated({ subspaces: 1, atoms: 1 })],
    ["λ1 = 0", generated({ lambda1: 0 })],
    ["λ2 = 0", generated({ lambda2: 0 })],
    ["a λ1 that zeroes every code", generated({ lambda1: 1000 })],
    ["δ = 0", generated({ delta: 0 })],
    ["a huge δ", generated({ delta: 1e9 })],
    ["one feature", generated({ components: 1 })],
    ["pictures", table(picture, { image: "8x8" })],
  ])("%s", async (_, request) => {
    const page = new Page();
    const about = await page.start({ ...request, view: { projection: "neighbours", gallery: true } });
    const end = await page.settled("finished");
    page.host.setView({ projection: "pca", gallery: true });
    page.host.select({ kind: "atom", index: 0 });
    const atom = await page.until(
      (_status, { plane, detail }) => plane?.projection === "pca" && !detail?.sample,
    );
    const figures = [
      coefficients(end.scene, "class"),
      coefficients(atom.scene, "arrival"),
      supportPoints(end),
      supportPoints(atom),
      inspector(end.detail),
      inspector(atom.detail),
      spectrum(end.spectrum, end.clusters),
      lineChart(accuracyChart({ ...ACCURACY, samples: about.samples, curves: end.curves })),
      ...(about.image ? [gallery(end.gallery, end.scene.atomLabels)] : []),
    ];
    expect(end.curves.points.length).toBeGreaterThan(0);
    for (const figure of figures) {
      expect(figureToSvg(figure) + figure.table().rows.join(), figure.title).not.toMatch(
        /NaN|Infinity|undefined/,
      );
    }
  });
});
