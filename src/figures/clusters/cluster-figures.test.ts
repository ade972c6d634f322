import { expect, test } from "vitest";
import { Random } from "../../linalg/random.ts";
import { complete } from "../../linalg/work.ts";
import { describeClusters, measureClusters } from "../../session/clusters/describe.ts";
import { blobs, labelled } from "../../session/clusters/fixtures/made-up.ts";
import { figureToSvg } from "../render/svg.ts";
import { LIGHT } from "../theme.ts";
import { byCategory, byCluster, byNumber } from "./coloring.ts";
import { confusionFigure } from "./confusion.ts";
import { mapFigure } from "./map.ts";
import { profileFigure } from "./profile.ts";

test("the map's SVG stays small for many samples, with contours under a draw of dots", () => {
  const codes = Int32Array.from({ length: 200_000 }, (_, row) => row % 10);
  const xy = new Random(0)
    .normals(400_000)
    .map((noise, i) => 0.05 * noise + 0.7 * Math.cos(codes[i >> 1] * 0.63 + (i % 2) * 1.57));
  const svg = figureToSvg(
    mapFigure({ xy, coloring: byCategory("Digit", { names: [..."0123456789"], codes }) }),
  );
  expect(svg.length).toBeLessThan(300_000);
  expect(svg).toContain("Contours: 200,000 samples. Dots: 5,000 of them.");
  expect(svg.match(/<path d=/g).length).toBeGreaterThanOrEqual(30);
});

test("names and merges reach every figure, as text, and each fits any frame", () => {
  const truth = { names: ["a", "b", "c"], of: (rows) => rows.map((row) => row % 3) };
  const clustering = labelled({ ...blobs(90, 3), truth }, (row) => row % 3);
  const naming = { names: { 0: "<b>" }, merges: { 2: 0 } };
  const description = describeClusters(complete(measureClusters(clustering)), naming);
  const coloring = byCluster(description, clustering.labels);
  const xy = new Random(0).normals(180);
  for (const figure of [
    mapFigure({ xy, coloring }),
    profileFigure(description),
    confusionFigure(description.confusion, naming),
  ]) {
    expect(figureToSvg(figure)).toContain("&lt;b&gt;");
    expect(JSON.stringify(figure.table())).toContain("<b>");
    expect(JSON.stringify(figure.table())).not.toContain("Cluster 2");
    for (const [width, height] of [
      [240, 180],
      [1200, 300],
      [300, 900],
    ]) {
      const placed = figure.draw({ width, height, theme: LIGHT }).marks.filter((mark) => "x" in mark);
      const inside = ({ x, y, width: w = 0, height: h = 0 }) =>
        x >= 0 && y >= 0 && x + w <= width && y + h <= height;
      expect(placed.filter((mark) => !inside(mark))).toEqual([]);
    }
  }
});

test("numbers are coloured in round steps, with zeros and missing cells apart", () => {
  const values = Float64Array.of(NaN, ...Array.from({ length: 60 }, (_, i) => Math.max(0, i - 29)));
  const { levels } = byNumber("gene", values);
  expect(levels.map(({ name, count }) => `${name}: ${count}`)).toEqual([
    "0: 30",
    "below 5: 4",
    "5 to 10: 5",
    "10 to 15: 5",
    "15 to 20: 5",
    "20 to 25: 5",
    "25 and up: 6",
    "missing: 1",
  ]);
});
