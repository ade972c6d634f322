import { lab } from "d3";
import { expect, test } from "vitest";
import { fromRows, type Matrix } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import { cellsIn } from "../fixtures/read-cells.ts";
import { heatmap } from "../charts/heatmap.ts";
import { lineChart } from "../charts/line-chart.ts";
import { toPlotly } from "../charts/plotly.ts";
import { figureToSvg } from "./svg.ts";
import { clusterColor, LIGHT } from "../theme.ts";

function signedMap(matrix: Matrix, domain?: [number, number]) {
  return heatmap({
    title: "Codes",
    matrix,
    x: { label: "x" },
    y: { label: "y" },
    color: { label: "y", signed: true, domain },
  });
}

test("the SVG holds every non-zero cell, in its place and colour", () => {
  const svg = figureToSvg(
    signedMap(
      fromRows([
        [1, 1, 0],
        [0, NaN, -1],
      ]),
      [-1, 1],
    ),
  );
  const [negative, positive] = [LIGHT.signed[0], LIGHT.signed.at(-1)];
  expect(cellsIn(svg)).toEqual(
    new Map([
      ["0,0", positive],
      ["0,1", positive],
      ["1,2", negative],
    ]),
  );
});

test("a lone coefficient survives in a matrix with more cells than pixels", () => {
  const data = new Float32Array(3000 * 2000);
  data[1234 * 2000 + 777] = -0.5;
  expect([...cellsIn(figureToSvg(signedMap({ rows: 3000, cols: 2000, data }))).values()]).toEqual([
    LIGHT.signed[0],
  ]);
});

test("a large matrix without a zero stays under 2 MB, with no bitmap and no style sheet", () => {
  const matrix = { rows: 1000, cols: 1000, data: new Random(1).normals(1e6) };
  const svg = figureToSvg(signedMap(matrix), { width: 1400, height: 1000 });
  expect(svg.length).toBeLessThan(2e6);
  expect(svg).not.toMatch(/<image|<style|var\(|foreignObject/);
});

test("users' text stays text in the SVG and in Plotly's labels", () => {
  const name = "<img onerror=x>&\u0000";
  const chart = {
    title: name,
    x: { label: name },
    y: { label: "y" },
    series: [name, "b"].map((each) => ({ name: each, x: [1], y: [1] })),
  };
  const svg = figureToSvg(lineChart(chart), { metadata: { name } });
  expect(svg).not.toContain("<img");
  expect(svg).not.toContain("\u0000");
  expect(svg).toContain("&lt;img onerror=x&gt;&amp; </text>");
  expect(JSON.stringify(toPlotly(chart, { width: 1, height: 1, theme: LIGHT }))).not.toContain("<img");
});

test("a line chart leaves out what a log axis cannot show, and its table keeps the errors", () => {
  const series = [{ name: "a", x: [1, 2, 3, 4], y: [1, 0, NaN, 10], error: [2, 0, 0, 1] }];
  const chart = lineChart({ title: "t", x: { label: "x" }, y: { label: "y", log: true }, series });
  expect(chart.draw({ width: 300, height: 200, theme: LIGHT }).targets?.count).toBe(2);
  expect(figureToSvg(chart)).not.toMatch(/NaN|Infinity/);
  expect(chart.table().rows[0]).toEqual(["a", 1, 1, 2]);
});

test("500 clusters each have a colour of their own, far from the next one's", () => {
  const colors = Array.from({ length: 500 }, (_, i) => clusterColor(i));
  expect(new Set(colors).size).toBe(500);
  const gaps = colors.slice(1).map((color, i) => {
    const [a, b] = [lab(color), lab(colors[i])];
    return Math.hypot(a.l - b.l, a.a - b.a, a.b - b.b);
  });
  expect(Math.min(...gaps)).toBeGreaterThan(25);
});
