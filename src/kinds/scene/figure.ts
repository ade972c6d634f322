import { lineChart } from "../../figures/charts/line-chart.ts";
import { contains, type Box, type Figure, type Mark, type Targets } from "../../figures/figure.ts";
import { clusterColor } from "../../figures/theme.ts";
import { row } from "../../linalg/matrix.ts";
import { clusterPhrase, type Naming } from "../../session/clusters/naming.ts";
import { clustersBesideTruth } from "../panels-figure.ts";
import { LEFT_OUT, mapArray, WAITING, type SceneView } from "./view.ts";

export function mapFigure(view: SceneView & { naming?: Naming }): Figure {
  const { height, width, map, classes, spectra } = view;
  const clusters = spectra.rows;
  return {
    title: "Cluster map",
    description: `A scene of ${height} × ${width} pixels, coloured by its ${clusters} clusters${classes ? ", beside its true classes" : ""}.`,
    draw(frame) {
      const { boxes, marks } = clustersBesideTruth(frame, width / height, clusters, classes, view.naming);
      const cells = (box: Box, values: Int32Array, colors: ArrayLike<number>, name: string): Mark => ({
        kind: "cells",
        ...box,
        rows: height,
        cols: width,
        levels: values.map((value) => value - LEFT_OUT),
        colors: [null, frame.theme.grid, ...Array.from(colors, clusterColor)],
        name,
      });
      const maps = [cells(boxes[0], map, [...Array(clusters).keys()], "clusters")];
      if (classes) maps.push(cells(boxes[1], classes.of, classes.colors, "classes"));
      return { marks: [...maps, ...marks], targets: pixelTargets(view, boxes) };
    },
    table() {
      const { data } = mapArray(view);
      return {
        columns: Array.from({ length: width }, (_, column) => `c${column + 1}`),
        rows: Array.from({ length: height }, (_, line) =>
          Array.from(data.subarray(line * width, (line + 1) * width)),
        ),
      };
    },
  };
}

function pixelTargets(
  { height, width, map, classes, naming }: SceneView & { naming?: Naming },
  boxes: readonly Box[],
): Targets {
  const size = boxes[0].width / width;
  return {
    count: map.length,
    columns: width,
    at(x, y) {
      const box = boxes.find((panel) => contains(panel, x, y));
      return (
        box && Math.min(height - 1, Math.floor((y - box.y) / size)) * width + Math.floor((x - box.x) / size)
      );
    },
    describe(pixel) {
      const [line, column] = [Math.floor(pixel / width), pixel % width];
      const cluster =
        map[pixel] === LEFT_OUT
          ? "left out"
          : map[pixel] === WAITING
            ? "still to come"
            : clusterPhrase(naming?.names, map[pixel]);
      const name = classes?.names[classes.of[pixel]];
      return {
        label: `Line ${line + 1}, column ${column + 1}: ${cluster}${name === undefined ? "" : `, class ${name}`}`,
        box: {
          x: boxes[0].x + column * size - 2,
          y: boxes[0].y + line * size - 2,
          width: size + 4,
          height: size + 4,
        },
      };
    },
  };
}

export function spectraFigure({ spectra, wavelengths, naming }: SceneView & { naming?: Naming }): Figure {
  const x = wavelengths?.values ?? Array.from({ length: spectra.cols }, (_, band) => band + 1);
  const label = wavelengths ? `Wavelength${wavelengths.unit && ` (${wavelengths.unit})`}` : "Band";
  return lineChart({
    title: "Mean spectra",
    x: { label, domain: [Math.min(...x), Math.max(...x)] },
    y: { label: "Mean value" },
    series: Array.from({ length: spectra.rows }, (_, k) => ({
      name: naming?.names[k] ?? `cluster ${k}`,
      x,
      y: row(spectra, k),
      color: clusterColor(k),
    })).filter((_, k) => naming?.merges[k] === undefined),
  });
}
