import type { CatalogueEntry } from "../data/catalogue.ts";
import type { ArrayKind, Layout } from "../data/layout.ts";
import { featureCandidates, type Entry } from "../data/understand/choice.ts";
import { understand, type Understood } from "../data/understand/understand.ts";
import { count } from "../data/wording.ts";
import { InputError } from "../engine/errors.ts";
import { subjectOf, type Arranged, type DenseEntry } from "./arrays.ts";
import { arrangeByClasses, isByClasses, labelledAxis, stackAxis } from "./pictures/arrays.ts";
import { arrangeScene, findScene, mightBeScene } from "./scene/read.ts";
import { arrangeTracks, findTracks, trackFeatureNames } from "./tracks/read.ts";

const SHAPES: Record<Exclude<ArrayKind, "stack">, string> = {
  tracks: "2 or 3 × points × frames, or a row of x, y, x, y, … for each point",
  scene: "height × width × bands",
  classes: "features × samples × classes",
};
/** Fewer slices than this are no set of samples. */
const FEWEST_SLICES = 4;

/** `kind` is set where there was a choice. */
export type UnderstoodKind = Understood & { readonly kind?: ArrayKind };

/** Tells what kind of samples files hold, and makes a data set of them. */
export function understandKind(
  name: string,
  entries: readonly Entry[],
  layout: Layout,
  known?: CatalogueEntry,
): UnderstoodKind {
  const candidates = featureCandidates(entries, layout);
  const { variable } = layout;
  const main = variable
    ? candidates.find(({ title, name }) => title === variable || name === variable)
    : candidates[0];
  if (
    main?.kind === "dense" &&
    main.shape.length > 2 &&
    Math.min(...main.shape) > 1 &&
    main.holds !== "samples"
  ) {
    const [kind, arranged] = arrange(main, entries, layout);
    const understood = understand(name, arranged.entries, arranged.layout, known);
    Object.assign(understood.dataset, arranged.own);
    return { ...understood, kind };
  }
  const understood = understand(
    name,
    entries,
    layout.kind === "tracks" ? { ...layout, image: "none" } : layout,
    known,
  );
  const frames = understood.dataset.features / 2;
  if (layout.kind === "tracks" && Number.isInteger(frames) && frames > 1) {
    const { featureNames = trackFeatureNames(frames) } = understood.dataset;
    Object.assign(understood.dataset, { tracks: { frames }, featureNames });
  } else if (layout.kind && layout.kind !== "stack") throw misshapen(layout.kind, main?.shape ?? []);
  return understood;
}

function arrange(array: DenseEntry, entries: readonly Entry[], layout: Layout): [ArrayKind, Arranged] {
  // Whoever says which way the samples run means the array's slices.
  const kind = layout.kind ?? (layout.orientation && "stack");
  const may = (candidate: ArrayKind) => !kind || kind === candidate;
  const sized = !kind && layout.image !== undefined && layout.image !== "none";

  const tracks = may("tracks") && !array.holds && findTracks(array, entries, kind === "tracks");
  if (tracks) return ["tracks", arrangeTracks(tracks, entries, layout)];
  const labelled = labelledAxis(array, entries);
  if (
    kind === "classes"
      ? array.shape.length <= 4
      : !kind && !array.holds && labelled === undefined && isByClasses(array)
  )
    return ["classes", arrangeByClasses(array, entries, layout)];
  const scene = may("scene") && !sized && findScene(array, entries, layout);
  if (scene) return ["scene", arrangeScene(scene, entries, layout)];
  if (kind && kind !== "stack") throw misshapen(kind, array.shape);
  return [
    "stack",
    layout.orientation || labelled !== undefined || array.shape.length > 3
      ? { entries, layout }
      : arrangeStack(array, entries, layout),
  ];
}

function arrangeStack(array: DenseEntry, entries: readonly Entry[], layout: Layout): Arranged {
  const axis = stackAxis(array);
  const slices = array.shape[axis];
  if (
    !layout.kind &&
    slices < FEWEST_SLICES &&
    entries.every(({ file }) => file === array.file) &&
    array.shape[1] > 64
  ) {
    throw new InputError(
      `${subjectOf(array)} would be only ${count(slices, "sample")}. Set the kind to say what it holds: tracks, scene, classes or stack (--kind).`,
    );
  }
  const warning = !layout.kind && mightBeScene(array, axis) ? "Warning: " : "";
  const offer = layout.kind
    ? ""
    : " If its pixels are the samples, set the kind to scene; if its last dimension counts the classes, to classes (--kind).";
  const note = `${warning}${subjectOf(array)} is taken as a stack of ${count(slices, "sample")} along its ${axis === 0 ? "first" : "last"} dimension.${offer}`;
  return {
    entries: entries.map((entry) =>
      entry === array
        ? { ...array, holds: "samples", samplesAxis: axis, notes: [...(array.notes ?? []), note] }
        : entry,
    ),
    layout,
  };
}

function misshapen(kind: keyof typeof SHAPES, shape: readonly number[]): InputError {
  return new InputError(`the kind ${kind} needs ${SHAPES[kind]}, but the data is ${shape.join(" × ")}.`);
}
