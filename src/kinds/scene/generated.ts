import type { Dataset } from "../../data/dataset.ts";
import { pickRows, range, row, zeros } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import { pixelSamples } from "./pixels.ts";

const [HEIGHT, WIDTH, BANDS] = [72, 96, 61];
const WAVELENGTHS = Array.from({ length: BANDS }, (_, band) => 400 + 10 * band);
const FIELDS = 22;
/** In reflectance. It is more than the crops differ by, so one pixel by itself says little. */
const NOISE = 0.035;

const bump = (nm: number, at: number, width: number) => Math.exp(-(((nm - at) / width) ** 2));
const step = (nm: number, at: number, width: number) => 1 / (1 + Math.exp((at - nm) / width));
/** Leaves reflect a little green and, past the red edge, much infrared. */
const leaves = (green: number, edge: number, infrared: number) => (nm: number) =>
  0.04 + green * bump(nm, 550, 45) + infrared * step(nm, edge, 14) * (1 - 0.15 * bump(nm, 970, 35));

const COVERS: readonly [name: string, reflectance: (nm: number) => number][] = [
  ["wheat", leaves(0.08, 712, 0.42)],
  ["maize", leaves(0.05, 726, 0.47)],
  ["pasture", leaves(0.11, 700, 0.34)],
  ["stubble", (nm) => 0.08 + 0.3 * step(nm, 600, 80) - 0.04 * bump(nm, 675, 25)],
  ["bare soil", (nm) => 0.07 + 0.24 * step(nm, 680, 130)],
  ["river", (nm) => 0.02 + 0.07 * bump(nm, 490, 110)],
];

/** Farmland and a river under uneven light. */
export function generateScene(): Dataset {
  const random = new Random(3);
  const river = COVERS.length - 1;
  const fields = Array.from({ length: FIELDS }, (_, i) => ({
    y: HEIGHT * random.uniform(),
    x: WIDTH * random.uniform(),
    cover: i % river,
  }));
  const pixels = range(0, HEIGHT * WIDTH);
  const covers = pixels.map((pixel) => {
    const [y, x] = [Math.floor(pixel / WIDTH), pixel % WIDTH];
    if (Math.abs(y - 18 - 0.4 * x - 8 * Math.sin(x / 11)) < 3.5) return river;
    const distance = (field: (typeof fields)[number]) =>
      Math.max(Math.abs(field.y - y), Math.abs(field.x - x));
    return fields.reduce((a, b) => (distance(b) < distance(a) ? b : a)).cover;
  });
  const clean = COVERS.map(([, reflectance]) => WAVELENGTHS.map(reflectance));
  const cube = zeros(pixels.length, BANDS);
  for (const pixel of pixels) {
    const light = 1 + 0.08 * Math.sin((pixel % WIDTH) / 7) * Math.cos(pixel / WIDTH / 9);
    row(cube, pixel).set(clean[covers[pixel]].map((value) => light * value + NOISE * random.normal()));
  }
  const wavelengths = { values: WAVELENGTHS, unit: "nm" };
  return {
    name: "Generated scene",
    samples: pixels.length,
    features: BANDS,
    truth: { names: COVERS.map(([name]) => name), of: (rows) => rows.map((pixel) => covers[pixel]) },
    fingerprint: "scene:1",
    notes: [],
    ...pixelSamples(
      { height: HEIGHT, width: WIDTH, wavelengths, spectra: (some) => pickRows(cube, some) },
      pixels,
      BANDS,
    ),
  };
}
