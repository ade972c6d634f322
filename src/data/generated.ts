import { Matrix as Exact, QrDecomposition } from "ml-matrix";
import type { Declarations, Values } from "../engine/declaration.ts";
import { zeros } from "../linalg/matrix.ts";
import { Random } from "../linalg/random.ts";
import type { Dataset } from "./dataset.ts";

// prettier-ignore
export const GENERATOR_OPTIONS = {
  scenario: { group: "Generator", kind: "choice", label: "Scenario", default: "arriving", choices: ["steady", "arriving", "rotating", "switching"],
    help: "The subspaces stay put, arrive one after another, each turn by 90° over the stream, or are all replaced halfway." },
  subspaces: { group: "Generator", kind: "number", label: "Subspaces", default: 5, integer: true, min: 1, max: 100, scale: "log",
    help: "How many subspaces the samples are drawn from." },
  subspaceDimension: { group: "Generator", kind: "number", label: "Their dimension", default: 3, integer: true, min: 1, max: 20,
    help: "The dimension of each subspace." },
  ambient: { group: "Generator", kind: "number", label: "Ambient dimension", default: 40, integer: true, min: 2, max: 2000, scale: "log",
    help: "The number of features; the subspaces are independent while it is at least their dimensions' sum." },
  scatter: { group: "Generator", kind: "number", label: "Scatter", default: 0.15, min: 0, max: 2,
    help: "The length of the Gaussian noise that moves each unit-length sample off its subspace." },
  angle: { group: "Generator", kind: "number", label: "Angle", default: 75, min: 1, max: 90,
    help: "The angle between any two subspaces, in degrees; where there are too few features for that, it is smaller." },
  samples: { group: "Generator", kind: "number", label: "Samples", default: 8000, integer: true, min: 1, max: 1e8, scale: "log", slider: [200, 1e6],
    help: "The length of the stream." },
} as const satisfies Declarations;

export type GeneratorOptions = Values<typeof GENERATOR_OPTIONS>;

const BASES = 11;
const SAMPLES = 12;
const CLASSES = 13;

/** A union of subspaces. Each sample is computed from its row number, so a stream of any length takes no memory. */
export function generateSubspaces(options: GeneratorOptions, seed: number): Dataset {
  const { scenario, subspaces, ambient, scatter, samples, angle } = options;
  const dimension = Math.min(options.subspaceDimension, ambient);
  const [first, second] = drawBases(subspaces, dimension, ambient, angle, new Random(seed, BASES));

  function classOf(row: number): number {
    // Two subspaces open the stream, and the last arrives with two equal parts of it to go.
    const present =
      scenario === "arriving" ? Math.min(subspaces, 2 + Math.floor((row / samples) * subspaces)) : subspaces;
    return new Random(seed, CLASSES, row).below(present);
  }

  function write(row: number, out: Float32Array): void {
    const random = new Random(seed, SAMPLES, row);
    const weights = random.normals(dimension);
    const turn =
      scenario === "rotating" ? row / samples : Number(scenario === "switching" && 2 * row >= samples);
    const [stay, leave] = [Math.cos, Math.sin].map((f) => f((turn * Math.PI) / 2) / Math.hypot(...weights));
    const start = classOf(row) * dimension * ambient;
    for (let j = 0; j < ambient; j++) {
      let value = (scatter / Math.sqrt(ambient)) * random.normal();
      for (let k = 0, at = start + j; k < dimension; k++, at += ambient)
        value += weights[k] * (stay * first[at] + leave * second[at]);
      out[j] = value;
    }
  }

  return {
    name: "Generated subspaces",
    id: "subspaces",
    samples,
    features: ambient,
    truth: {
      names: Array.from({ length: subspaces }, (_, k) => `S${k + 1}`),
      of: (rows) => rows.map(classOf),
    },
    fingerprint: ["subspaces", scenario, subspaces, dimension, ambient, scatter, angle, samples, seed].join(
      ":",
    ),
    notes: [],
    read(rows) {
      const out = zeros(rows.length, ambient);
      rows.forEach((row, i) => write(row, out.data.subarray(i * ambient)));
      return out;
    },
  };
}

/**
 * Two sets of bases: the subspaces, and where they turn or switch to. Each basis mixes directions of its own with
 * ones shared by its set, so that every principal angle between two of them is `angle`.
 */
function drawBases(
  count: number,
  dimension: number,
  ambient: number,
  angle: number,
  random: Random,
): Float32Array[] {
  const blocks: number[][][] = [];
  const shared = Math.cos((angle * Math.PI) / 180);
  while (blocks.length < 2 * (count + 1)) {
    // Blocks from one factorisation are orthogonal to each other; a crowded space needs several.
    const fitting = Math.min(Math.floor(Math.min(ambient, 200) / dimension), 2 * (count + 1) - blocks.length);
    const normals = Exact.from1DArray(
      ambient,
      fitting * dimension,
      random.normals(ambient * fitting * dimension),
    );
    const directions = new QrDecomposition(normals).orthogonalMatrix.transpose().to2DArray();
    for (let k = 0; k < fitting; k++) blocks.push(directions.slice(k * dimension, (k + 1) * dimension));
  }
  return [0, count + 1].map((start) => {
    const common = blocks[start + count].flat();
    const mix = (own: number[][]) =>
      own.flat().map((value, j) => Math.sqrt(1 - shared) * value + Math.sqrt(shared) * common[j]);
    return Float32Array.from(blocks.slice(start, start + count).flatMap(mix));
  });
}
