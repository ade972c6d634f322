import { UNLABELLED } from "../../data/dataset.ts";
import type { Layout } from "../../data/layout.ts";
import { checkLimit } from "../../data/limits.ts";
import type { Entry } from "../../data/understand/choice.ts";
import { asLabels } from "../../data/understand/labels.ts";
import { count, grouped, list, quote } from "../../data/wording.ts";
import { InputError } from "../../engine/errors.ts";
import { blank, range, type Matrix } from "../../linalg/matrix.ts";
import {
  asItStands,
  asSamples,
  CURVED,
  gathered,
  permuted,
  placesAlong,
  subjectOf,
  textureAlong,
  type Arranged,
  type DenseEntry,
  type Texture,
} from "../arrays.ts";
import { mapsFor, type ClassMap } from "./map.ts";
import { pixelSamples } from "./pixels.ts";

export interface FoundScene {
  /** Height × width × bands. */
  cube: DenseEntry;
  /** Continues "It is taken as a scene". */
  because: string;
  /** A stack of pictures would fit nearly as well. */
  close?: boolean;
}

const SHORTEST_SIDE = 4;
/** Roughness below which an axis could be a picture's side, and below which it could be a spectrum. */
const SMOOTH = { side: 0.6, spectrum: 0.35 };
const MOST_BANDS = 600;
const PIXELS_A_BAND = { least: 2, usual: 8 };
/** So few slices of at least this size are more often bands than a set of pictures. */
const MULTISPECTRAL = { bands: 16, side: 64 };

export function findScene(
  array: DenseEntry,
  entries: readonly Entry[],
  layout: Layout,
): FoundScene | undefined {
  if (array.shape.length !== 3) return undefined;
  if (array.holds === "scene") return { cube: array, because: ", as its header says" };
  const [last, first] = [array, permuted(array, [1, 2, 0])];
  const others = entries.filter((entry) => entry !== array);
  const labelsSlices = ({ shape }: DenseEntry) =>
    others.some((entry) => entry.shape.includes(shape[2]) && asLabels(entry)?.length === shape[2]);
  const said = layout.kind === "scene";
  // As in a matrix, samples that are rows have their features last.
  if (said && layout.orientation) return { cube: layout.orientation === "rows" ? last : first, because: "" };
  if (!said && [last, first].some((cube) => labelsSlices(cube) && !isSpectrum(cube))) return undefined;

  const cubes = [last, first].filter(({ shape }) => Math.min(shape[0], shape[1]) >= SHORTEST_SIDE);
  const mapped = cubes.filter(
    ({ shape: [height, width] }) => mapsFor({ height, width }, others, {}).length > 0,
  );
  if (mapped.length > 0)
    return { cube: likelierOrder(mapped), because: said ? "" : ", as there is a map of its size" };
  if (said) return { cube: cubes.length > 0 ? likelierOrder(cubes) : last, because: "" };
  if (others.some((entry) => isClassList(entry, array))) return undefined;

  const cube = cubes.length > 0 ? likelierOrder(cubes) : undefined;
  if (!cube || !hasPictureSides(cube)) return undefined;
  const [height, width, bands] = cube.shape;
  if (isSpectrum(cube) && height * width >= PIXELS_A_BAND.least * bands) {
    // A film, or an object on a turntable, changes as smoothly.
    const roomy = height * width >= PIXELS_A_BAND.usual * bands;
    const [down, across, through] = [0, 1, 2].map((axis) => textureAlong(cube, axis).growth);
    if (!roomy && (cube === first || through < Math.min(down, across))) return undefined;
    const either = !array.matlab && oblong(first) < 1.5 * oblong(last) && !isSmoother(last, first);
    return {
      cube,
      because: ", as its slices change as smoothly as bands do",
      close: cube === first || either || !roomy,
    };
  }
  const few = bands <= MULTISPECTRAL.bands && Math.min(height, width) >= MULTISPECTRAL.side;
  return few ? { cube, because: ", as its slices are few and large", close: true } : undefined;
}

/** Whether the slices are ordered enough that a stack of them might be a scene after all. */
export function mightBeScene(stack: DenseEntry, axis: number): boolean {
  const slices = stack.shape[axis];
  const pixels = stack.shape.reduce((product, length) => product * length) / slices;
  return axis > 0 ? pixels >= PIXELS_A_BAND.least * slices : textureAlong(stack, axis).growth > CURVED;
}

/** Pictures sorted by class are smooth in every direction, but from one to the next they follow no curve. */
function isMerelySorted(own: Texture, ...others: Texture[]): boolean {
  return others.every(({ growth }) => growth > CURVED * own.growth);
}

function hasPictureSides(cube: DenseEntry): boolean {
  const [down, across, through] = [0, 1, 2].map((axis) => textureAlong(cube, axis));
  // Along a field's strips there is only noise, which is rough but slight.
  const isSide = (side: Texture, other: Texture) =>
    side.spread < 0.05 * other.spread ||
    (side.roughness < SMOOTH.side && !isMerelySorted(side, other, through));
  return isSide(down, across) && isSide(across, down);
}

function isSpectrum(cube: DenseEntry): boolean {
  const [down, across, through] = [0, 1, 2].map((axis) => textureAlong(cube, axis));
  return (
    through.roughness < SMOOTH.spectrum && through.growth > CURVED && !isMerelySorted(through, down, across)
  );
}

/** Labels for the slices, as against their wavelengths, which never repeat. */
function isClassList(entry: Entry, { shape }: DenseEntry): boolean {
  const labels =
    entry.shape.includes(shape[0]) || entry.shape.includes(shape[2]) ? asLabels(entry) : undefined;
  if (!labels || (labels.length !== shape[0] && labels.length !== shape[2])) return false;
  return new Set(Array.from(range(0, labels.length), (row) => labels.at(row))).size < labels.length;
}

/** Bands come last, as they always do in MATLAB, unless the other order gives much squarer or smoother slices. */
function likelierOrder([last, first]: readonly DenseEntry[]): DenseEntry {
  if (!first || last.matlab) return last;
  const [height, width, bands] = first.shape;
  // A long flight line, with its bands last, is no set of hundreds of large pictures.
  if (bands > MOST_BANDS && height * width > 128 * 128) return last;
  if (oblong(first) > 1.5 * oblong(last)) return last;
  return oblong(last) > 1.5 * oblong(first) || isSmoother(first, last) ? first : last;
}

function oblong({ shape: [height, width] }: DenseEntry): number {
  return Math.max(height / width, width / height);
}

function isSmoother(cube: DenseEntry, other: DenseEntry): boolean {
  return 2 * textureAlong(cube, 2).roughness < textureAlong(other, 2).roughness;
}

export function arrangeScene(
  { cube, because, close }: FoundScene,
  entries: readonly Entry[],
  layout: Layout,
): Arranged {
  const [height, width, bands] = cube.shape;
  checkLimit("samples", height * width, "the scene");
  const stored = entries.find(({ title }) => title === cube.title) as DenseEntry;
  const others = entries.filter((entry) => entry !== stored);
  const offer = layout.kind ? "" : " If it is a stack of pictures, set the kind to stack (--kind).";
  const notes = [
    `${close ? "Warning: " : ""}${subjectOf(stored)} is taken as a scene of ${height} × ${width} pixels in ${count(bands, "band")}${because}.${offer}`,
  ];
  const map = chooseMap(cube, others, layout, notes);
  const [starts, offsets] = [placesAlong(cube, 0, 1), placesAlong(cube, 2)];
  const { measured, spectra } = spectraOf(cube, starts, offsets);

  const all = !map || layout.pixels === "all";
  const pixels = range(0, height * width).filter((pixel) => measured[pixel] && (all || map.classes[pixel]));
  if (pixels.length === 0) throw new InputError("no pixel of the scene has both a measurement and a class.");
  const empty = measured.filter((has) => !has).length;
  const unlabelled = measured.filter((has, pixel) => has && map && !map.classes[pixel]).length;
  const leftOut = [
    ...(empty ? [`${count(empty, "pixel")} with no measurement`] : []),
    ...(unlabelled && !all ? [count(unlabelled, "unlabelled pixel")] : []),
  ];
  if (unlabelled) {
    const fate = all
      ? "They are clustered, but not scored."
      : "To cluster them too, set the pixels to all (--pixels).";
    notes.push(`The map has 0, no class, for ${grouped(unlabelled)} of the pixels. ${fate}`);
  }
  const samples = asSamples(
    cube,
    gathered(
      cube.data,
      Uint32Array.from(pixels, (pixel) => starts[pixel]),
      offsets,
    ),
    pixels.length,
    notes,
  );
  const labels: Entry[] = [];
  if (map) {
    const { name, title, file, classNames } = map.entry;
    const values = Array.from(pixels, (pixel) => map.classes[pixel]).map((code) =>
      code ? (classNames?.[code] ?? String(code)) : UNLABELLED,
    );
    labels.push({ kind: "text", name, title, file, shape: [values.length], values });
  }
  return {
    entries: [{ ...samples, leftOut }, ...labels],
    layout: {
      ...asItStands(layout, samples),
      image: "none",
      label: map?.entry.title ?? "none",
      labelsFile: undefined,
    },
    own: pixelSamples({ height, width, wavelengths: cube.wavelengths, spectra }, pixels, bands),
  };
}

function chooseMap(
  cube: DenseEntry,
  others: readonly Entry[],
  layout: Layout,
  notes: string[],
): ClassMap | undefined {
  if (layout.label === "none" && layout.labelsFile === undefined) return undefined;
  const [height, width] = cube.shape;
  const [map, ...more] = mapsFor({ height, width }, others, layout);
  if (more.length > 0)
    notes.push(
      `Warning: other arrays could be the map too: ${list(more.map(({ entry }) => quote(entry.title)))}.`,
    );
  const idle = others.find(({ file }) => file !== cube.file && file !== map?.entry.file);
  const misfit = idle
    ? `${quote(idle.title)} (${idle.shape.join(" × ")})`
    : !map && layout.label && quote(layout.label);
  if (!misfit) return map;
  throw new InputError(
    `${misfit} is no map for this scene. A map has a whole number for each of its ${height} × ${width} pixels, and 0 where there is no class.`,
  );
}

/** A pixel with no measurement, such as the margin of a flight line, reads as the mean spectrum. */
function spectraOf({ data, noData }: DenseEntry, starts: Uint32Array, offsets: Uint32Array) {
  const bands = offsets.length;
  const isValue = (value: number) => Math.abs(value) < 1e30 && value !== noData;
  const [sums, counts] = [new Float64Array(bands), new Float64Array(bands)];
  const measured = Uint8Array.from(starts, (start) =>
    Number(offsets.some((offset) => isValue(data[start + offset]) && data[start + offset] !== 0)),
  );
  starts.forEach((start, pixel) => {
    for (let band = 0; measured[pixel] && band < bands; band++) {
      const value = data[start + offsets[band]];
      if (!isValue(value)) continue;
      sums[band] += value;
      counts[band]++;
    }
  });
  const means = sums.map((total, band) => total / (counts[band] || 1));

  function spectra(pixels: Int32Array): Matrix {
    const out = blank(pixels.length, bands);
    pixels.forEach((pixel, i) => {
      for (let band = 0; band < bands; band++) {
        const value = data[starts[pixel] + offsets[band]];
        out.data[i * bands + band] = measured[pixel] && isValue(value) ? value : means[band];
      }
    });
    return out;
  }
  return { measured, spectra };
}
