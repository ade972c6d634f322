import { blockShare } from "../../engine/coding/block-share.ts";
import { encode } from "../../engine/coding/fast-admm.ts";
import { prepareAll } from "../../engine/features/feature-map.ts";
import { classifyAll } from "../../engine/labels/classifier.ts";
import type { Model } from "../../engine/model.ts";
import type { DictionaryUpdate } from "../../engine/oensc.ts";
import type { Work } from "../../linalg/work.ts";
import type { Run } from "../../run/run.ts";
import type { CurvePoint, Curves } from "../snapshot.ts";
import { ThinnedList } from "./thinned-list.ts";

const POINTS = 250;
const EVENTS = 150;
const MAX_SPACING = 512;
/** The label-free measure looks at this many samples a point, and averages over a few points. */
const PROBE_SAMPLES = 64;
const PROBES_AVERAGED = 6;

/** What a history has recorded, for a checkpoint to keep. */
export interface HistoryState {
  points: ThinnedList<CurvePoint>;
  updates: ThinnedList<Curves["updates"][number]>;
  moves: ThinnedList<Curves["moves"][number]>;
  probes: number[];
  latest?: CurvePoint;
}

/** The run's curve and events. Points fall at fixed stream positions, so they do not depend on the speed. */
export class History {
  onUpdate?: (update: DictionaryUpdate) => void;
  private readonly points: HistoryState["points"];
  private readonly updates: HistoryState["updates"];
  private readonly moves: HistoryState["moves"];
  private probes: number[];
  private latest?: CurvePoint;
  private atomLabels?: { model: Model; labels: Int32Array };

  constructor(
    private readonly run: Run,
    from?: HistoryState,
  ) {
    this.points = from?.points.copy() ?? new ThinnedList(2 * POINTS);
    this.updates = from?.updates.copy() ?? new ThinnedList(EVENTS);
    this.moves = from?.moves.copy() ?? new ThinnedList(EVENTS);
    [this.probes, this.latest] = [from?.probes ?? [], from?.latest];
    if (!run.engine) return;
    run.engine.onUpdate = (update) => {
      if (update.cause === "distant") this.updates.add({ position: update.at, seconds: run.seconds });
      this.onUpdate?.(update);
    };
  }

  /** A live source has no length, so its points spread out as it goes on. */
  private get spacing(): number {
    const { samples, live } = this.run.dataset;
    const length = live ? POINTS * 2 ** Math.ceil(Math.log2(8 + this.run.position / POINTS)) : samples;
    return Math.min(MAX_SPACING, Math.ceil(length / POINTS));
  }

  state(): HistoryState {
    const { points, updates, moves, probes, latest } = this;
    return { points: points.copy(), updates: updates.copy(), moves: moves.copy(), probes, latest };
  }

  /** The position that the next point is due at. */
  get due(): number {
    const { samples, live } = this.run.dataset;
    const next = (Math.floor(this.run.position / this.spacing) + 1) * this.spacing;
    return live ? next : Math.min(samples, next);
  }

  *addPoint(): Work<void> {
    const { position, seconds } = this.run;
    const value = this.run.dataset.truth
      ? this.run.arrivalScores()?.acc
      : yield* this.probe(this.run.engine!.model());
    if (value !== undefined) this.points.add((this.latest = { position, seconds, value }));
  }

  addMove(): void {
    this.moves.add({ position: this.run.position, seconds: this.run.seconds });
  }

  curves(): Curves {
    const { items } = this.points;
    const points = this.latest && this.latest !== items.at(-1) ? [...items, this.latest] : items;
    return { points, updates: this.updates.items, moves: this.moves.items };
  }

  private *probe(model: Model): Work<number> {
    const { run } = this;
    const { coder, classifier } = model;
    const rows = run.rowsAt(run.position - Math.min(PROBE_SAMPLES, this.spacing, run.position), run.position);
    const features = yield* prepareAll(model.features, run.read(rows));
    const known = this.atomLabels?.model;
    if (!this.atomLabels || known?.classifier !== classifier || known.coder.atoms !== coder.atoms) {
      this.atomLabels = { model, labels: yield* classifyAll(coder.atoms, classifier) };
    }
    const share = blockShare(
      yield* encode(features, coder),
      yield* classifyAll(features, classifier),
      this.atomLabels.labels,
    );
    this.probes = [...this.probes, share].slice(-PROBES_AVERAGED);
    return this.probes.reduce((a, b) => a + b) / this.probes.length;
  }
}
