import type { Coder } from "../../engine/coding/coder.ts";
import type { Size } from "../../engine/declaration.ts";
import { admm } from "../../engine/coding/admm.ts";
import { firstColumns, pickRows, row, stack } from "../../linalg/matrix.ts";
import type { Run } from "../../run/run.ts";
import type { Display } from "./display.ts";
import { shrunk, toPictures, type AtomPictures } from "./atom-pictures.ts";
import type { Detail, Gallery, Scene, Selection } from "../snapshot.ts";

const PARTNERS = 7;
const PROFILE_FEATURES = 40;
const TILE_PIXELS = 2500;

interface Context {
  run: Run;
  display: Display;
  scene: Scene;
  coder: Coder;
  atomPictures?: AtomPictures;
}

/** A row of the display, or of the dictionary. */
interface Item {
  kind: Selection["kind"];
  at: number;
  weight: number;
}

/** The selection in close-up; without one, the latest sample. */
export function detailOf(context: Context): Detail {
  const { run, display, scene, coder, atomPictures } = context;
  const { codes, selection, positions } = scene;
  const isAtom = selection?.kind === "atom";
  const at = isAtom ? selection.index : selection ? positions.indexOf(selection.index) : positions.length - 1;
  const links = isAtom
    ? Array.from(positions, (_, i) => codes.data[i * codes.cols + at])
    : [...row(codes, at)];
  const partners = links
    .map((weight, other): Item => ({ kind: isAtom ? "sample" : "atom", at: other, weight }))
    .filter(({ weight }) => weight !== 0)
    .sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight));
  const items: Item[] = [{ kind: isAtom ? "atom" : "sample", at, weight: 1 }, ...partners.slice(0, PARTNERS)];
  const { image, truth } = run.dataset;
  const profile = (item: Item) => pickRows(item.kind === "atom" ? coder.atoms : display.features, [item.at]);
  return {
    tiles: items.map(({ kind, at: i, weight }) =>
      kind === "atom"
        ? { kind, weight, index: i, name: `Atom ${i + 1}`, cluster: scene.atomLabels[i] }
        : { kind, weight, index: positions[i], name: `Row ${scene.rows[i] + 1}`, cluster: scene.labels[i] },
    ),
    previews:
      image && atomPictures
        ? picturesOf(items, display, image, atomPictures)
        : firstColumns(stack(items.map(profile)), PROFILE_FEATURES),
    weights: partners.map(({ weight }) => weight),
    sample: isAtom
      ? undefined
      : {
          distance: scene.distances[at],
          className: scene.truth && truth?.names[scene.truth[at]],
          errors: admm(coder, profile(items[0])).map((step) => step.error),
          tolerance: coder.rule.tolerance,
        },
  };
}

function picturesOf(items: Item[], display: Display, image: Size, atomPictures: AtomPictures): Gallery {
  const size = shrunk(atomPictures.size, TILE_PIXELS);
  const levels = new Uint8Array(items.length * size.height * size.width);
  items.forEach(({ kind, at }, i) => {
    const [pixels, from] =
      kind === "atom" ? [atomPictures.pixels, atomPictures.size] : [display.samples, image];
    levels.set(toPictures(pickRows(pixels, [at]), from, size).levels, i * size.height * size.width);
  });
  return { pictures: { ...size, levels }, indirect: atomPictures.indirect };
}
