import { prepareAll } from "../../engine/features/feature-map.ts";
import { bestAssignment } from "../../engine/labels/hungarian.ts";
import { range, type Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import type { Plane, View } from "../snapshot.ts";
import type { Display } from "./display.ts";
import { NeighbourMap } from "./neighbour-map.ts";
import { PrincipalPlane } from "./principal-plane.ts";

/** Past this many atoms the cubic matching would hold up a frame, and each atom comes from its nearest instead. */
const MOST_MATCHED = 300;

/** Lays the displayed samples and the atoms out on a plane, steadily from one refresh to the next. */
export class PlaneLayout {
  private readonly map = new NeighbourMap();
  private readonly principal = new PrincipalPlane();
  private readonly shown: Partial<Record<View["projection"], Display>> = {};
  private last?: { plane: Plane; atoms: Matrix };

  isStale(display: Display, projection: View["projection"]): boolean {
    const settling = projection === "neighbours" && this.map.pendingRefreshes > 0;
    return settling || this.shown[projection] !== display || this.lacks(projection);
  }

  lacks(projection: View["projection"]): boolean {
    return this.last?.plane.projection !== projection;
  }

  *plot(display: Display, projection: View["projection"]): Work<Plane> {
    const { atoms } = display.model.coder;
    const places = yield* projection === "pca" ? this.byComponents(display) : this.byNeighbours(display);
    this.shown[projection] = display;
    const { last } = this;
    const plane: Plane = { projection, ...places, dictionary: 0, predecessors: range(0, atoms.rows) };
    if (last?.atoms === atoms) {
      plane.dictionary = last.plane.dictionary;
      plane.predecessors = last.plane.predecessors;
    } else if (last) {
      yield;
      plane.dictionary = last.plane.dictionary + 1;
      plane.predecessors = predecessors(last.plane.atoms, plane.atoms);
    }
    this.last = { plane, atoms };
    return plane;
  }

  private *byComponents({ features, model }: Display): Work<Pick<Plane, "samples" | "atoms">> {
    yield* this.principal.show(features, this.shown.pca?.model.features !== model.features);
    return { samples: this.principal.place(features), atoms: this.principal.place(model.coder.atoms) };
  }

  private *byNeighbours(display: Display): Work<Pick<Plane, "samples" | "atoms">> {
    const { map, last } = this;
    const before = this.shown.neighbours;
    if (before?.features !== display.features) {
      const sameSpace = before?.model.features === display.model.features;
      const known =
        before && (sameSpace ? before.features : yield* prepareAll(display.model.features, before.samples));
      yield* map.show(display.positions, display.features, display.model.classifier.numbers.length, known);
    }
    if (map.pendingRefreshes > 0) yield* map.relax();
    let atoms = map.place(display.nearAtoms);
    // An atom's nearest samples change as the window slides; easing keeps it from trembling.
    if (
      last?.atoms === display.model.coder.atoms &&
      last.plane.projection === "neighbours" &&
      map.pendingRefreshes > 0
    ) {
      atoms = atoms.map((value, i) => 0.3 * value + 0.7 * last.plane.atoms[i]);
    }
    return { samples: map.points(), atoms };
  }
}

/** Pairs new atoms with old ones so that, in all, they travel the least. */
export function predecessors(before: Float32Array, after: Float32Array): Int32Array {
  const [olds, news] = [before.length / 2, after.length / 2];
  const gain = (i: number, j: number) =>
    -Math.sqrt((after[2 * i] - before[2 * j]) ** 2 + (after[2 * i + 1] - before[2 * j + 1]) ** 2);
  if (Math.max(olds, news) <= MOST_MATCHED) {
    const gains = new Float32Array(news * olds);
    for (let i = 0; i < news; i++) for (let j = 0; j < olds; j++) gains[i * olds + j] = gain(i, j);
    return bestAssignment(gains, news, olds);
  }
  const free = new Set(range(0, olds));
  return range(0, news).map((i) => {
    let [best, most] = [-1, -Infinity];
    for (const j of free) if (gain(i, j) > most) [best, most] = [j, gain(i, j)];
    free.delete(best);
    return best;
  });
}
