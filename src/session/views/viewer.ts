import { oldestRow } from "../../data/live/live.ts";
import { codingCost, makeCoder, type Coder } from "../../engine/coding/coder.ts";
import { encode } from "../../engine/coding/fast-admm.ts";
import { sampleAffinity } from "../../engine/labels/sample-affinity.ts";
import type { LiveOptions } from "../../engine/options.ts";
import { dots } from "../../linalg/product.ts";
import { complete, type Work } from "../../linalg/work.ts";
import type { Run } from "../../run/run.ts";
import type { Moment } from "../playback/playback.ts";
import type { Detail, FigureData, Scene, Selection, View } from "../snapshot.ts";
import { atomPicturesOf, shrunk, toPictures, type AtomPictures } from "./atom-pictures.ts";
import { detailOf } from "./detail.ts";
import { displayOf, type Display } from "./display.ts";
import { PlaneLayout } from "./plane-layout.ts";

/** All of the gallery's pictures together; it keeps the exported SVG under 2 MB. */
const GALLERY_PIXELS = 200_000;
/** Left to follow the stream, the inspector lingers on a sample for long enough to be read. */
const LINGER_MILLISECONDS = 900;

/** The coding cost of about 30 ms. */
const QUICK_COST = 1.5e9;

/** A scene, with what it was made from. */
interface Coded {
  scene: Scene;
  coder: Coder;
  display: Display;
  moment: Moment;
}

/** Makes what the figures show. It reads the run's data and a moment of its model, and can change neither. */
export class Viewer {
  selection?: Selection;
  private readonly layout = new PlaneLayout();

  private display?: Display;
  /** What the page has, or is about to get. */
  private coded?: Coded;
  private atomPictures?: AtomPictures;
  private galleryOf?: AtomPictures;
  private detailed?: { scene: Scene; at: number };

  constructor(
    private readonly run: Run,
    public view: View,
  ) {}

  isStale(moment: Moment): boolean {
    if (this.coded?.moment !== moment || !this.display) return true;
    return (
      this.detailed?.scene !== this.coded?.scene || this.layout.isStale(this.display, this.view.projection)
    );
  }

  /** The moment of the last refresh, which a click can be answered on without laying out new samples. */
  get lastMoment(): Moment | undefined {
    return this.coded?.moment;
  }

  /** Whether a live source has let go of samples that are on display. */
  get isOutrun(): boolean {
    return (this.display?.positions[0] ?? 0) < oldestRow(this.run.dataset);
  }

  /** `sliders` tells how they stand, which the run may not have taken up yet. */
  *refresh(moment: Moment, sliders: () => LiveOptions, asked: boolean, resting: boolean): Work<FigureData> {
    const figureData: FigureData = {};
    const pinned = this.selection?.kind === "sample" ? this.selection.index : undefined;
    const before = this.display;
    const display = (this.display = yield* displayOf(this.run, moment, pinned, before));
    const newAtoms = before?.model.coder.atoms !== moment.dictionary.atoms;

    const { projection } = this.view;
    // A map that is merely still settling can wait until the user has been answered.
    const canWait = asked && display === before && !this.layout.lacks(projection);
    if (!canWait && this.layout.isStale(display, projection))
      figureData.plane = yield* this.layout.plot(display, projection);
    if (this.selection?.kind === "atom" && newAtoms) {
      const index = figureData.plane?.predecessors.indexOf(this.selection.index) ?? -1;
      this.selection = index < 0 ? undefined : { kind: "atom", index };
    }

    // Coding follows the layout, so that a slider moved during this refresh is already in it.
    const coded = yield* this.code(moment, display, sliders(), this.shownSelection(display));
    const { scene } = coded;

    const lingering = performance.now() < (this.detailed?.at ?? -Infinity) + LINGER_MILLISECONDS;
    const wanted = asked || resting || !lingering || (scene.selection?.kind === "atom" && newAtoms);
    if (wanted || this.view.gallery) yield* this.picture(moment, figureData);
    if (wanted && this.detailed?.scene !== scene) figureData.detail = this.detail(coded);
    // Only now, as `recode` may have sent another scene in the meantime.
    if (scene !== this.coded?.scene) figureData.scene = scene;
    this.coded = coded;
    return figureData;
  }

  /** Whether the samples on display can be coded again without a pause. */
  get isQuick(): boolean {
    const { coded } = this;
    return coded !== undefined && coded.display.features.rows * codingCost(coded.coder) <= QUICK_COST;
  }

  /** Shows the sliders on the samples that the page has, where that is quick. It need not wait for a refresh under way. */
  recode(sliders: LiveOptions): FigureData {
    if (!this.coded || !this.isQuick) return {};
    const { moment, display, scene } = this.coded;
    this.coded = complete(this.code(moment, display, sliders, scene.selection));
    if (this.coded.scene === scene) return {};
    const pictured = !this.run.dataset.image || this.atomPictures?.atoms === moment.dictionary.atoms;
    return { scene: this.coded.scene, ...(pictured && { detail: this.detail(this.coded) }) };
  }

  private *code(moment: Moment, display: Display, values: LiveOptions, selection?: Selection): Work<Coded> {
    const coder = this.coderFor(moment, values);
    const same = this.coded?.display === display && this.coded.coder === coder ? this.coded.scene : undefined;
    const codes = same?.codes ?? (yield* encode(display.features, coder));
    const delta = typeof values.delta === "number" ? values.delta : moment.delta;
    const affinity = this.view.affinity
      ? (same?.affinity ??
        (yield* sampleAffinity({ codes, products: dots(display.features, coder.atoms) }, moment.options)))
      : undefined;
    const scene =
      same?.delta === delta && same.selection === selection && same.affinity === affinity
        ? same
        : { ...this.sceneOf(display, coder, codes), affinity, delta, selection };
    return { scene, coder, display, moment };
  }

  private detail({ scene, coder, display }: Coded): Detail {
    this.detailed = { scene, at: performance.now() };
    return detailOf({ run: this.run, display, scene, coder, atomPictures: this.atomPictures });
  }

  /** A click can arrive in the middle of a refresh, and name what the new display no longer holds. */
  private shownSelection({ positions, atomLabels }: Display): Selection | undefined {
    const { selection } = this;
    if (!selection) return undefined;
    const shown =
      selection.kind === "atom" ? selection.index < atomLabels.length : positions.includes(selection.index);
    return shown ? selection : undefined;
  }

  private coderFor({ model, dictionary, options }: Moment, values: LiveOptions): Coder {
    const wanted = { ...options, ...values };
    const fits = (coder?: Coder) =>
      coder?.atoms === dictionary.atoms &&
      coder.lambda1 === wanted.lambda1 &&
      coder.lambda2 === wanted.lambda2;
    return [this.coded?.coder, model.coder].find(fits) ?? makeCoder(dictionary, wanted);
  }

  private sceneOf(
    display: Display,
    { lambda1, lambda2 }: Coder,
    codes: Scene["codes"],
  ): Omit<Scene, "delta"> {
    const { positions, labels, distances, atomLabels, nearAtoms, truth } = display;
    const { dataset } = this.run;
    const { oldest = 0, skipped = 0 } = dataset.live ?? {};
    const rows = display.rows.map((own) => dataset.rows?.[own] ?? own + skipped);
    const atomTruth = truth && Int32Array.from(nearAtoms, (near) => truth[near[0]]);
    let count = 0;
    for (let at = 0; at < codes.data.length; at++) if (codes.data[at] !== 0) count++;
    const nonZeros = count / codes.rows;
    return {
      positions,
      rows,
      ownRows: display.rows.map((own) => own - oldest),
      labels,
      truth,
      distances,
      codes,
      atomLabels,
      atomTruth,
      lambda1,
      lambda2,
      nonZeros,
    };
  }

  private *picture(moment: Moment, figureData: FigureData): Work<void> {
    const { image } = this.run.dataset;
    if (!image) return;
    if (this.atomPictures?.atoms !== moment.dictionary.atoms)
      this.atomPictures = yield* atomPicturesOf(this.run, moment, image);
    if (!this.view.gallery || this.galleryOf === this.atomPictures) return;
    const { pixels, size, indirect } = (this.galleryOf = this.atomPictures);
    figureData.gallery = {
      pictures: toPictures(pixels, size, shrunk(size, GALLERY_PIXELS / pixels.rows)),
      indirect,
    };
  }
}
