import type { Dataset, Scene } from "../../data/dataset.ts";
import { spreadRows } from "../../data/subsample.ts";
import type { Size } from "../../engine/declaration.ts";
import { range, zeros, type Matrix } from "../../linalg/matrix.ts";
import { matchClasses, type MatchedClasses } from "../classes.ts";

/** In a map: a pixel that is no sample, and one that has not come yet. */
export const [LEFT_OUT, WAITING] = [-2, -1];
/** While pixels are still coming, the mean spectra are taken over this many. */
const AVERAGED_MEANWHILE = 3000;
const BLOCK_PIXELS = 2048;

/** What a scene's figures are drawn from. The maps run line by line. */
export interface SceneView extends Size, Pick<Scene, "wavelengths"> {
  kind: "pixels";
  map: Int32Array;
  classes?: MatchedClasses;
  /** Each cluster's mean spectrum as the file has it; NaN while it has no pixel. */
  spectra: Matrix;
}

export function sceneView(
  { samples, features, truth }: Dataset,
  scene: Scene,
  labels: Int32Array,
  clusters: number,
): SceneView {
  const { height, width, wavelengths } = scene;
  const rows = range(0, samples);
  const pixels = scene.of(rows);
  const laidOut = (values: Int32Array) => {
    const map = new Int32Array(height * width).fill(LEFT_OUT);
    pixels.forEach((pixel, row) => (map[pixel] = values[row]));
    return map;
  };
  const classes = truth && matchClasses(truth, rows, labels, clusters);

  const seen = rows.filter((row) => labels[row] >= 0);
  const averaged =
    seen.length < samples ? spreadRows(seen.length, AVERAGED_MEANWHILE).map((i) => seen[i]) : seen;
  const [sums, sizes] = [new Float64Array(clusters * features), new Int32Array(clusters)];
  for (let at = 0; at < averaged.length; at += BLOCK_PIXELS) {
    const some = averaged.subarray(at, at + BLOCK_PIXELS);
    const { data } = scene.spectra(scene.of(some));
    some.forEach((row, i) => {
      sizes[labels[row]]++;
      for (let band = 0; band < features; band++)
        sums[labels[row] * features + band] += data[i * features + band];
    });
  }
  const spectra = zeros(clusters, features);
  spectra.data.set(sums.map((total, at) => total / sizes[Math.floor(at / features)]));
  return {
    kind: "pixels",
    height,
    width,
    wavelengths,
    map: laidOut(labels),
    classes: classes && { ...classes, of: laidOut(classes.of) },
    spectra,
  };
}

/** Each pixel's cluster, and −1 where it has none. */
export function mapArray({ height, width, map }: SceneView) {
  return { rows: height, cols: width, data: map.map((cluster) => Math.max(cluster, -1)) };
}
