import type { Dataset, Scene } from "../../data/dataset.ts";
import { smoothSpectra } from "./smoothing.ts";

/** Some of a scene's pixels as samples. They are smoothed when the first is read, which a preview never does. */
export function pixelSamples(
  whole: Omit<Scene, "of">,
  pixels: Int32Array,
  bands: number,
): Pick<Dataset, "scene" | "ids" | "featureNames" | "read" | "readExact"> {
  const { width, wavelengths } = whole;
  const of = (rows: Int32Array) => rows.map((row) => pixels[row]);
  let smooth: Scene["spectra"] | undefined;
  return {
    scene: { ...whole, of },
    ids: {
      name: "pixel",
      of: (rows) =>
        Array.from(of(rows), (pixel) => `r${Math.floor(pixel / width) + 1}c${(pixel % width) + 1}`),
    },
    featureNames: Array.from({ length: bands }, (_, band) =>
      wavelengths ? `${wavelengths.values[band]} ${wavelengths.unit}`.trim() : `band ${band + 1}`,
    ),
    read: (rows) => (smooth ??= smoothSpectra(whole))(of(rows)),
    readExact: undefined,
  };
}
