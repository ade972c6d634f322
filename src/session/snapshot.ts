import type { Dataset, SampleKind } from "../data/dataset.ts";
import type { Reception } from "../data/live/live.ts";
import type { Size } from "../engine/declaration.ts";
import type { Scores } from "../engine/metrics.ts";
import type { LiveOptions } from "../engine/options.ts";
import type { Matrix } from "../linalg/matrix.ts";
import type { CountEvidence } from "../engine/auto/count-evidence.ts";
import type { Choice } from "../engine/auto/choose-settings.ts";
import type { TimedChange } from "../run/run.ts";
import type { Recipe, Settings } from "../run/settings.ts";
import type { Naming } from "./clusters/naming.ts";

// What the worker tells the page. All of it is plain data, and its size does not grow with the stream.

/** A slider move, and the stream position it took effect at. */
export type Move = TimedChange;

/** A sample by its stream position, or an atom by its place in the dictionary. */
export interface Selection {
  kind: "sample" | "atom";
  index: number;
}

export interface View {
  projection: "neighbours" | "pca";
  gallery: boolean;
  /** Asks for the scene's `affinity`. */
  affinity?: boolean;
}

/** What holds for the whole of a run. */
export interface About {
  name: string;
  samples: number;
  features: number;
  /** How many there are just before the principal components are taken. */
  preprocessedFeatures: number;
  kind: SampleKind;
  image?: Size;
  classes?: readonly string[];
  /** How the data was read. */
  notes: readonly string[];
  recipes: Recipe[];
  /** As the run started. */
  settings: Settings;
  choices: Choice[];
  /** With the count unknown, those that auto found defensible, the best first. */
  counts: CountEvidence[];
  /** False if auto found no clusters. */
  clustered: boolean;
  tunedWithLabels: boolean;
}

export interface CurvePoint {
  position: number;
  seconds: number;
  /** ACC on arrival or, without true labels, the share of code weight inside the blocks. */
  value: number;
}

export interface Curves {
  points: CurvePoint[];
  updates: Omit<CurvePoint, "value">[];
  moves: Omit<CurvePoint, "value">[];
}

export interface Status {
  phase: "playing" | "paused" | "refitting" | "finishing" | "finished";
  position: number;
  /** How far a rewind can go back, and the furthest that the run has come. */
  earliest: number;
  reached: number;
  /** The position that a rewind is on its way to. */
  seeking?: number;
  /** Samples a second of compute time, between the warm-up and the final fit. */
  rate: number;
  clusters: number;
  delta: number;
  updates: number;
  pendingDistant: number;
  /** The share of codes that stopped at the cap of iterations. */
  capped: number;
  /** On arrival, over a sliding window. */
  arrival?: Scores;
  final?: Scores;
  spectrum: Float64Array;
  notes: string[];
  /** Where the stream has outgrown auto's first choice: what stands in its place. */
  chosenAgain?: Pick<About, "choices" | "counts" | "clustered">;
  curves: Curves;
  /** Those made, then those still in store, a link's or from before a rewind. */
  moves: Move[];
  /** The values that such moves have set since the last snapshot; undefined where a rewind has undone them all. */
  replayed: LiveOptions;
  live?: LiveStatus;
}

/** What changes of a live source's data set, which `About` has as it was at the start. */
export interface LiveStatus extends Reception {
  /** The run's rows so far, and the first of them that is still kept. */
  samples: number;
  oldest: number;
  classes?: readonly string[];
}

export function liveStatus({ live, samples, truth }: Dataset): LiveStatus | undefined {
  return live && { ...live.reception, samples, oldest: live.oldest, classes: truth?.names };
}

/** The samples on display, coded and labelled with the current model. */
export interface Scene {
  positions: Int32Array;
  /** In the file, from 0. */
  rows: Int32Array;
  /** In the run's data set, which may be a part of the file. */
  ownRows: Int32Array;
  labels: Int32Array;
  truth?: Int32Array;
  distances: Float32Array;
  /** One row a sample, one column an atom. */
  codes: Matrix;
  /** Samples × samples: the graph that a fit would make of these codes. */
  affinity?: Matrix;
  atomLabels: Int32Array;
  /** The true class of each atom's nearest sample. */
  atomTruth?: Int32Array;
  lambda1: number;
  lambda2: number;
  delta: number;
  /** The mean count of a code. */
  nonZeros: number;
  selection?: Selection;
  /** The page adds these two: what the user called the clusters, and with a selection, 1 for each sample in it. */
  names?: Naming["names"];
  selected?: Uint8Array;
}

/** Where the scene's samples and atoms lie, as x, y pairs from −1 to 1. */
export interface Plane {
  projection: View["projection"];
  samples: Float32Array;
  atoms: Float32Array;
  /** Rises with each new dictionary. */
  dictionary: number;
  /** For each atom, the atom of the last dictionary shown that it succeeds, or −1. */
  predecessors: Int32Array;
}

export const GREY_LEVELS = 16;

/** Pictures of one size, one after another, in grey levels. */
export interface Pictures extends Size {
  levels: Uint8Array;
}

export interface Gallery {
  pictures: Pictures;
  /** The atoms are not in pixel space, so each is pictured by its nearest samples. */
  indirect: boolean;
}

/** A sample and the atoms that code it, or an atom and the samples that use it. The subject is the first tile. */
export interface Detail {
  tiles: (Selection & { name: string; cluster: number; weight: number })[];
  /** A picture for each tile; for other data, each one's leading features. */
  previews: Gallery | Matrix;
  /** Every non-zero weight, largest first. */
  weights: number[];
  /** Added by the page. */
  names?: Naming["names"];
  sample?: { distance: number; className?: string; errors: number[]; tolerance: number };
}

/** The parts of the picture that changed; the page keeps the others. */
export interface FigureData {
  scene?: Scene;
  plane?: Plane;
  detail?: Detail;
  gallery?: Gallery;
}

export interface Loading {
  label: string;
  loaded?: number;
  total?: number;
  /** While a live source's warm-up comes in. A shorter one must have `fewest` rows. */
  live?: Reception & { fewest: number; latestLines: string[] };
}

/** `run` tells which run it is of, so that one which was overtaken can be dropped. */
export type Snapshot = { run: number } & (
  | { kind: "loading"; loading: Loading }
  | { kind: "failed"; message: string }
  | { kind: "running"; status: Status; figureData: FigureData }
);

/** The memory behind a value's typed arrays, to be transferred in place of copied. */
export function buffersOf(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer);
  else if (value && typeof value === "object")
    for (const part of Object.values(value)) buffersOf(part, found);
  return found;
}
