import { sampleKind, type Dataset } from "../data/dataset.ts";
import { InputError } from "../engine/errors.ts";
import type { LiveOptions } from "../engine/options.ts";
import { drive } from "../linalg/work.ts";
import { recipesFor } from "../run/resolve.ts";
import type { Run } from "../run/run.ts";
import { Notifier } from "./playback/notifier.ts";
import { OPENING_SAMPLES, type Speed } from "./playback/pace.ts";
import { Playback } from "./playback/playback.ts";
import type { About, Move, Selection, FigureData, Status, View } from "./snapshot.ts";
import { Viewer } from "./views/viewer.ts";

const STATUS_MILLISECONDS = 50;
/** How many times its own length the stream is left alone after a refresh. */
const REST_AFTER_REFRESH = { hurried: 4, paced: 1 };

/** One run on the Explore page: its playback, and when to refresh its figures. */
export class Session {
  readonly about: About;
  readonly playback: Playback;
  private readonly viewer: Viewer;
  private changed = true;
  /** The user did something, and is waiting to see it. */
  private asked = false;
  /** The user pressed play or pause, which is answered before anything else is drawn. */
  private urgent = false;
  /** A slider moved, which is answered just as soon. */
  private moved = false;
  private readonly pressed = new Notifier();
  /** A refresh under way. Play, pause and the sliders are answered without waiting for its end. */
  private refreshing?: Promise<FigureData>;
  private statusDue = 0;
  private refreshDue = 0;

  constructor(
    run: Run,
    { moves, speed, view }: { moves: Move[]; speed: Speed; view: View },
    private readonly onChange: () => void,
  ) {
    if (!run.engine)
      throw new InputError("Explore shows OENSC, OENSC-S and OENSC-B. The other methods are in Compare.");
    this.about = describe(run.dataset, run);
    this.viewer = new Viewer(run, view);
    this.playback = new Playback(run, [...moves], speed, (urgent) => {
      this.changed = true;
      if (urgent) {
        [this.urgent, this.refreshDue] = [true, 0];
        this.pressed.notify();
      }
      // The first refresh does not wait to be asked for, as the page is busy with its own start.
      if (this.playback.moment.position >= OPENING_SAMPLES && !this.viewer.lastMoment) this.beginRefresh();
      onChange();
    });
  }

  change(values: LiveOptions): void {
    this.playback.change(values);
    this.showSliders();
  }

  /** Shows values on the samples on display without giving them to the run, so a whole drag can be one move. */
  preview(values: LiveOptions): void {
    this.playback.dragged = values;
    this.showSliders();
  }

  private showSliders(): void {
    if (!this.viewer.isQuick) return this.ask();
    this.moved = true;
    this.pressed.notify();
    this.onChange();
  }

  select(selection?: Selection): void {
    this.viewer.selection = selection;
    this.ask();
  }

  setView(view: View): void {
    this.viewer.view = view;
    this.ask();
  }

  /** Milliseconds until there is something new to show. */
  get wait(): number {
    const { moment } = this.playback;
    if (moment.position === 0) return Infinity;
    if (this.asked || this.urgent || this.moved || this.refreshing) return 0;
    const refreshDue = this.viewer.isStale(moment) ? this.refreshDue : Infinity;
    return Math.max(0, Math.min(refreshDue, this.changed ? this.statusDue : Infinity) - performance.now());
  }

  async snapshot(): Promise<{ status: Status; figureData: FigureData }> {
    const { viewer, playback } = this;
    const due = performance.now() >= this.refreshDue && viewer.isStale(playback.moment);
    const first = !viewer.lastMoment;
    const hurry = this.urgent || this.moved;
    if (this.asked || first || (due && !hurry)) this.beginRefresh();
    // A run's first snapshot must have figures, or the page would show it with those of the run before.
    const figureData = await (this.refreshing && !first
      ? Promise.race([this.refreshing, this.pressed.wait(hurry ? 0 : Infinity)])
      : this.refreshing);
    if (figureData) {
      this.refreshing = undefined;
      // Lets go of the wait that lost the race.
      this.pressed.notify();
    }
    this.changed = this.urgent = this.moved = false;
    this.statusDue = performance.now() + STATUS_MILLISECONDS;
    return {
      status: playback.takeStatus(),
      figureData: { ...figureData, ...viewer.recode(playback.sliders) },
    };
  }

  private beginRefresh(): void {
    this.refreshing ??= this.playback.holding(() => this.refresh());
    // A failure is reported by the snapshot that waits for the refresh, if there ever is one.
    this.refreshing.catch(() => {});
  }

  private async refresh(): Promise<FigureData> {
    const { playback, viewer, asked } = this;
    const start = performance.now();
    const first = !viewer.lastMoment;
    this.asked = false;
    // What the user asked for is shown soonest on the samples that are already on display.
    const moment = (asked && !viewer.isOutrun && viewer.lastMoment) || playback.moment;
    const figureData = await drive(viewer.refresh(moment, () => playback.sliders, asked, playback.resting));
    const end = performance.now();
    const rest = (end - start) * REST_AFTER_REFRESH[playback.hurried ? "hurried" : "paced"];
    this.refreshDue =
      end + Math.max(STATUS_MILLISECONDS - (end - start), first || playback.resting ? 0 : rest);
    return figureData;
  }

  private ask(): void {
    this.asked = true;
    this.onChange();
  }
}

function describe(dataset: Dataset, run: Run): About {
  const { settings, choices, counts, clustered, tunedWithLabels } = run;
  const { features: map, dictionary } = run.engine!.codebook;
  const { name, samples, features, image, truth, notes } = dataset;
  const recipes = recipesFor(dataset);
  return {
    name,
    samples,
    features,
    preprocessedFeatures: map.projection?.basis.cols ?? dictionary.atoms.cols,
    kind: sampleKind(dataset),
    image,
    classes: truth?.names,
    notes,
    recipes,
    settings,
    choices,
    counts,
    clustered,
    tunedWithLabels,
  };
}
