import type { Live } from "../../data/live/live.ts";
import type { Dictionary } from "../../engine/dictionary/dictionary.ts";
import type { Model } from "../../engine/model.ts";
import type { DictionaryUpdate, Engine } from "../../engine/oensc.ts";
import { LIVE_OPTIONS, type EngineOptions, type LiveOptions } from "../../engine/options.ts";
import { clamp } from "../../linalg/elementwise.ts";
import { drive, type Work } from "../../linalg/work.ts";
import type { Run, RunResult } from "../../run/run.ts";
import { liveStatus, type Move, type Status } from "../snapshot.ts";
import { ArrivalLog, MOST_LOGGED } from "./arrival-log.ts";
import { Checkpoints, replayStep, type Place } from "./checkpoints.ts";
import { History } from "./history.ts";
import { Notifier } from "./notifier.ts";
import { OPENING_SAMPLES, Pace, type Speed } from "./pace.ts";

/** What to do next. A number is a stream position to reach at full speed; the end includes the final fit. */
export type Goal = "play" | "pause" | "step" | "update" | number;

/** The run between two blocks. Nothing in it ever changes, so it can be looked at while the run goes on. */
export interface Moment {
  position: number;
  model: Model;
  dictionary: Dictionary;
  options: EngineOptions;
  delta: number;
  finished: boolean;
}

export function momentOf(engine: Engine, finished: boolean): Moment {
  const { seen: position, options, delta, codebook } = engine;
  return { position, model: engine.model(), dictionary: codebook.dictionary, options, delta, finished };
}

function movedValues({ changes }: Run): LiveOptions {
  return Object.assign({}, ...changes.map(({ values }) => values));
}

const TICK_MILLISECONDS = 33;

/** Moves a run forward and back as the transport and the sliders ask. */
export class Playback {
  moment: Moment;
  result?: RunResult;
  /** The run that `result` is of. With a live source it has only the rows kept, numbered from 0. */
  resultRun?: Run;
  readonly live?: Live;
  /** Slider moves that wait for the block in hand to end. */
  private waiting: LiveOptions = {};
  /** Sliders that are being dragged. The figures show them, and the run takes no notice. */
  dragged: LiveOptions = {};
  history: History;
  /** The model that the warm-up gave. */
  readonly opening: Moment;
  readonly log: ArrivalLog;
  readonly checkpoints: Checkpoints;
  /** Work that must keep up with the stream. */
  afterBlock?: () => Work<void>;
  readonly pace: Pace;
  private goal: Exclude<Goal, "step"> = "pause";
  private task?: "refitting" | "finishing";
  private replayed: LiveOptions = {};
  private holds = 0;
  private readonly streamed = { samples: 0, seconds: 0 };
  /** Where a rewind is going. Slider moves wait for it, unless they came first. */
  private seeking?: number;
  private movedFirst = false;
  /** While the run is rewound: the run as it stood when furthest, which takes over again on getting there. */
  private front?: Place;
  private readonly notifier = new Notifier();

  constructor(
    public run: Run,
    private scheduled: Move[],
    speed: Speed,
    private readonly onChange: (urgent?: boolean) => void,
  ) {
    const live = (this.live = run.dataset.live);
    this.history = new History(run);
    this.history.onUpdate = this.logUpdate;
    this.log = new ArrivalLog(live ? MOST_LOGGED : Math.min(MOST_LOGGED, run.dataset.samples));
    this.checkpoints = new Checkpoints(live && live.capacity / 8);
    this.pace = new Pace(speed, run.dataset.samples);
    this.moment = this.opening = momentOf(this.engine, false);
    live?.listen(() => {
      this.notifier.notify();
      onChange();
    });
  }

  /** Runs until the signal stops it, or the engine fails. */
  start(signal: AbortSignal): Promise<void> {
    signal.addEventListener("abort", () => this.notifier.notify());
    return drive(this.gated(this.loop(), signal), { signal });
  }

  aim(goal: Goal): void {
    if (typeof goal === "number" && this.front && goal >= this.log.reached) this.seeking = goal;
    if (!this.result || this.seeking !== undefined) this.goal = goal === "step" ? this.stepTarget() : goal;
    this.notifier.notify();
    this.onChange(true);
  }

  /**
   * Goes back or forward to a position and pauses there, or at a live source's end follows it again. The slider moves
   * after the position are made again on the way on.
   */
  seek(position: number): void {
    if (this.seeking === undefined) this.movedFirst = Object.keys(this.waiting).length > 0;
    this.seeking = Math.max(Math.round(position), this.earliest, 1);
    this.aim(this.seeking < this.log.reached ? "pause" : this.live ? "play" : this.seeking);
  }

  /** The earliest position that the run can go back to. */
  get earliest(): number {
    return this.checkpoints.positions[0] ?? 0;
  }

  /** The moment at a position that the run has passed. The run stays where it is. */
  *momentAt(position: number): Work<Moment> {
    const { run, front, moment, moves } = this;
    if (position === moment.position) return moment;
    if (position === front?.run.position) return momentOf(front.run.engine!, front.result !== undefined);
    const place = this.checkpoints.nearest(position, run);
    while (yield* replayStep(place, moves, position)) yield;
    return momentOf(place.run.engine!, false);
  }

  /** The user's own move replaces those still in store, a link's or from before a rewind. */
  change(values: LiveOptions): void {
    this.waiting = { ...this.waiting, ...values };
    this.notifier.notify();
  }

  /** Keeps the run still while something else has the thread. */
  async holding<T>(task: () => Promise<T>): Promise<T> {
    this.holds++;
    try {
      return await task();
    } finally {
      this.holds--;
      this.notifier.notify();
    }
  }

  /** The sliders as they stand, ahead of the run where it has not taken a move up yet. */
  get sliders(): LiveOptions {
    const { lambda1, lambda2, delta } = this.engine.options;
    return { lambda1, lambda2, delta, ...this.waiting, ...this.dragged };
  }

  get resting(): boolean {
    return this.goal === "pause";
  }

  get hurried(): boolean {
    return this.goal === "play" ? this.pace.speed === "max" || this.run.done : this.goal !== "pause";
  }

  /** Also clears the record of replayed moves. */
  takeStatus(): Status {
    const { run, engine, result, replayed, moment } = this;
    this.replayed = {};
    const paused = this.goal === "pause" && this.task !== "refitting";
    return {
      phase: result
        ? this.hasMove
          ? "finishing"
          : "finished"
        : paused
          ? "paused"
          : (this.task ?? "playing"),
      position: moment.position,
      earliest: this.earliest,
      // The log runs ahead of the moment within a block, which is no rewind.
      reached: this.front ? this.log.reached : moment.position,
      seeking: this.seeking,
      rate: this.streamed.samples / Math.max(this.streamed.seconds, 1e-3),
      clusters: moment.model.classifier.numbers.length,
      delta: moment.delta,
      updates: engine.updates,
      pendingDistant: engine.detector.pending,
      capped: engine.stats.capped / Math.max(1, engine.stats.coded),
      arrival: run.arrivalScores(),
      final: result?.scores,
      spectrum: engine.spectrum,
      notes: run.notes(),
      chosenAgain: run.chooser?.chosenAt
        ? { choices: run.choices, counts: run.counts, clustered: run.clustered }
        : undefined,
      curves: this.history.curves(),
      moves: this.moves,
      replayed,
      live: liveStatus(run.dataset),
    };
  }

  private get engine(): Engine {
    return this.run.engine!;
  }

  private get moves(): Move[] {
    return [...this.run.changes, ...this.scheduled];
  }

  /** The sample that completes an update's count is the first to be coded with its dictionary. */
  private readonly logUpdate = ({ at, cause }: DictionaryUpdate): void => {
    if (this.front || cause === "final") return;
    if (cause === "distant") this.log.addUpdate({ at: at + 1, kind: "update" });
    else this.log.addUpdate({ at, kind: cause === "atoms" ? "resized" : "chosen" });
  };

  /** Quick presses add up, even while an earlier step is being computed. */
  private stepTarget(): number {
    return Math.max(this.seeking ?? this.moment.position, typeof this.goal === "number" ? this.goal : 0) + 1;
  }

  private get hasMove(): boolean {
    const [next] = this.scheduled;
    return (
      Object.keys(this.waiting).length > 0 ||
      (next !== undefined && (next.at <= this.run.position || this.run.done))
    );
  }

  /** A pause freezes the work wherever it is, even inside CCP; only a slider move or a rewind lets the block in hand end. */
  private *gated(work: Work<void>, signal: AbortSignal): Work<void> {
    while (!signal.aborted) {
      const busy = this.hasMove || this.task === "refitting" || this.seeking !== undefined;
      const frozen = this.goal === "pause" && !busy;
      yield frozen || this.holds > 0 ? this.notifier.wait() : (work.next().value ?? undefined);
    }
  }

  private *loop(): Work<void> {
    yield* this.checkpoints.offer(this);
    for (;;) {
      if (this.seeking !== undefined && !this.movedFirst) yield* this.rewind();
      // A final fit leaves its mark on the next, so one always precedes a move at the end, in a replay too.
      else if (this.run.done && !this.result) yield* this.finish();
      else if (this.hasMove) yield* this.applyMove();
      else if (this.run.position < this.run.dataset.samples) yield* this.advance();
      // A live source has nothing more yet.
      else yield this.notifier.wait();
      yield;
    }
  }

  private *applyMove(): Work<void> {
    // One option at a time, which is how a link records and replays them.
    const [first, ...rest] = Object.entries(this.waiting);
    const values: LiveOptions = first ? Object.fromEntries([first]) : this.scheduled.shift()!.values;
    this.waiting = Object.fromEntries(rest);
    if (first) this.dropFuture();
    if (rest.length === 0) this.movedFirst = false;
    if (this.result && this.seeking === undefined) this.goal = "play";
    this.result = undefined;
    this.task = "refitting";
    if (values.atoms !== undefined) this.onChange();
    yield* this.run.change(values);
    if (!first) this.replayed = { ...this.replayed, ...values };
    this.history.addMove();
    this.settle();
  }

  private dropFuture(): void {
    this.scheduled = [];
    if (!this.front) return;
    this.front = undefined;
    this.log.cut(this.run.position);
    this.checkpoints.dropAfter(this.run.position);
  }

  /** The run on show stays as it is until another has got to the position, which may change on the way. */
  private *rewind(): Work<void> {
    const { run, history, result, moves, checkpoints } = this;
    const front = this.front ?? { run, history, result };
    let place = this.front && { run, history };
    for (let target; ; yield) {
      if (target !== this.seeking) {
        target = clamp(this.seeking!, this.earliest, front.run.position);
        this.seeking = target;
        place = checkpoints.nearest(target, run, place ? [front, place] : [front]);
      }
      if (place === front || !(yield* replayStep(place!, moves, target!))) break;
    }
    this.front = place === front ? undefined : front;
    this.seeking = undefined;
    this.adopt(place!, moves);
    this.onChange(true);
  }

  private adopt(place: Place, moves: Move[]): void {
    const before = movedValues(this.run);
    ({ run: this.run, history: this.history, result: this.result } = place);
    this.history.onUpdate = this.logUpdate;
    this.scheduled = moves.slice(this.run.changes.length);
    const now = movedValues(this.run);
    for (const name of LIVE_OPTIONS) {
      if (now[name] !== before[name] && !(name in this.waiting))
        this.replayed = { ...this.replayed, [name]: now[name] };
    }
    if (this.result) this.goal = "pause";
    this.settle();
  }

  private *advance(): Work<void> {
    const { run, engine, goal } = this;
    const { due } = this.history;
    const stop = Math.min(this.scheduled[0]?.at ?? Infinity, this.front?.run.position ?? Infinity);
    let count = Math.min(due, run.position + run.blockSize, stop) - run.position;
    if (typeof goal === "number") count = Math.min(count, goal - run.position);
    // No update can come sooner than the distant samples that it still lacks.
    else if (goal === "update")
      count = Math.min(count, Math.max(1, engine.options.period - engine.detector.pending));
    const wanted = (count = Math.min(count, run.dataset.samples - run.position));
    if (goal === "play" && this.log.reached >= OPENING_SAMPLES) count = this.pace.take(count);

    const [updates, seconds] = [engine.updates, run.seconds];
    if (count > 0) {
      const { labels } = yield* run.advance(count);
      this.streamed.samples += count;
      this.streamed.seconds += run.seconds - seconds;
      if (run.position === due) yield* this.history.addPoint();
      if (!this.front) yield* this.record(labels);
    }
    const reached =
      typeof this.goal === "number"
        ? run.position >= this.goal
        : this.goal === "update" && engine.updates > updates;
    if (reached && !run.done) this.goal = "pause";
    const { front } = this;
    if (front?.run.position === run.position) {
      this.front = undefined;
      this.adopt(front, this.moves);
    } else if (count > 0 || reached) this.settle();
    // Waiting out a tick makes the next block worth its overhead.
    if (count < wanted) yield* this.rest();
  }

  private *record(labels: Int32Array): Work<void> {
    const { log, checkpoints, live } = this;
    log.add(labels);
    if (!this.run.done) yield* checkpoints.offer(this);
    // The other half of the rows kept is for the figures of the earliest moment.
    if (live) checkpoints.dropBefore(log.reached - live.capacity / 2);
    if (this.afterBlock) yield* this.afterBlock();
    live?.need(log.reached, log.reached);
  }

  private *rest(): Work<void> {
    const end = performance.now() + TICK_MILLISECONDS;
    while (this.goal === "play" && !this.hasMove && performance.now() < end)
      yield this.notifier.wait(end - performance.now());
  }

  private *finish(): Work<void> {
    this.task = "finishing";
    this.onChange();
    this.resultRun = this.run.onKeptRows();
    this.result = yield* this.resultRun.finish();
    if (this.seeking === undefined) this.goal = "pause";
    this.settle();
  }

  private settle(): void {
    this.task = undefined;
    this.moment = momentOf(this.engine, this.result !== undefined);
    this.onChange();
  }
}
