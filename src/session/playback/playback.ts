import type { Live } from "../../data/live/live.ts";
import type { Dictionary } from "../../engine/dictionary/dictionary.ts";
import type { Model } from "../../engine/model.ts";
import type { Engine } from "../../engine/oensc.ts";
import type { EngineOptions, LiveOptions } from "../../engine/options.ts";
import { drive, type Work } from "../../linalg/work.ts";
import type { Run, RunResult } from "../../run/run.ts";
import { liveStatus, type Move, type Status } from "../snapshot.ts";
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

const TICK_MILLISECONDS = 33;

/** Moves a run forward as the transport and the sliders ask. */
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
  readonly history: History;
  readonly pace: Pace;
  private goal: Exclude<Goal, "step"> = "pause";
  private task?: "refitting" | "finishing";
  private replayed: LiveOptions = {};
  private holds = 0;
  private streamSeconds = 0;
  private readonly notifier = new Notifier();

  constructor(
    readonly run: Run,
    private readonly engine: Engine,
    private scheduled: Move[],
    speed: Speed,
    private readonly onChange: (urgent?: boolean) => void,
  ) {
    this.history = new History(run);
    this.pace = new Pace(speed, run.dataset.samples);
    this.moment = momentOf(this.engine, this.result !== undefined);
    engine.onUpdate = ({ at, cause }) => cause === "distant" && this.history.addUpdate(at);
    this.live = run.dataset.live;
    this.live?.listen(() => {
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
    if (!this.result) this.goal = goal === "step" ? this.stepTarget() : goal;
    this.notifier.notify();
    this.onChange(true);
  }

  /** The user's own move replaces whatever a link still had in store. */
  change(values: LiveOptions): void {
    this.waiting = { ...this.waiting, ...values };
    this.scheduled = [];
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
      rate: moment.position / Math.max(this.streamSeconds, 1e-3),
      clusters: moment.model.classifier.numbers.length,
      delta: moment.delta,
      updates: engine.updates,
      pendingDistant: engine.detector.pending,
      capped: engine.stats.capped / Math.max(1, engine.stats.coded),
      arrival: run.arrivalScores(),
      final: result?.scores,
      spectrum: engine.spectrum,
      notes: run.notes(),
      curves: this.history.curves(),
      moves: [...run.changes, ...this.scheduled],
      replayed,
      live: liveStatus(run.dataset),
    };
  }

  /** Quick presses add up, even while an earlier step is being computed. */
  private stepTarget(): number {
    return Math.max(this.moment.position, typeof this.goal === "number" ? this.goal : 0) + 1;
  }

  private get hasMove(): boolean {
    const [next] = this.scheduled;
    return (
      Object.keys(this.waiting).length > 0 ||
      (next !== undefined && (next.at <= this.run.position || this.run.done))
    );
  }

  /** A pause freezes the work wherever it is, even inside CCP; only a slider move lets the block in hand end. */
  private *gated(work: Work<void>, signal: AbortSignal): Work<void> {
    while (!signal.aborted) {
      const frozen = this.goal === "pause" && !this.hasMove && this.task !== "refitting";
      yield frozen || this.holds > 0 ? this.notifier.wait() : (work.next().value ?? undefined);
    }
  }

  private *loop(): Work<void> {
    for (;;) {
      // A final fit leaves its mark on the next, so one always precedes a move at the end, in a replay too.
      if (this.run.done && !this.result) yield* this.finish();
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
    if (this.result) [this.result, this.goal] = [undefined, "play"];
    this.task = "refitting";
    if (values.atoms !== undefined) this.onChange();
    yield* this.run.change(values);
    if (!first) this.replayed = { ...this.replayed, ...values };
    this.history.addMove();
    this.settle();
  }

  private *advance(): Work<void> {
    const { run, engine, goal } = this;
    const { due } = this.history;
    let count = Math.min(due, run.position + run.blockSize, this.scheduled[0]?.at ?? Infinity) - run.position;
    if (typeof goal === "number") count = Math.min(count, goal - run.position);
    // No update can come sooner than the distant samples that it still lacks.
    else if (goal === "update")
      count = Math.min(count, Math.max(1, engine.options.period - engine.detector.pending));
    const wanted = (count = Math.min(count, run.dataset.samples - run.position));
    if (goal === "play" && run.position >= OPENING_SAMPLES) count = this.pace.take(count);

    const [updates, seconds] = [engine.updates, run.seconds];
    if (count > 0) yield* run.advance(count);
    this.streamSeconds += run.seconds - seconds;
    if (count > 0 && run.position === due) yield* this.history.addPoint(engine.model());
    this.live?.need(run.position, run.position);
    const reached =
      typeof this.goal === "number"
        ? run.position >= this.goal
        : this.goal === "update" && engine.updates > updates;
    if (reached && !run.done) this.goal = "pause";
    if (count > 0 || reached) this.settle();
    // Waiting out a tick makes the next block worth its overhead.
    if (count < wanted) yield* this.rest();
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
    this.goal = "pause";
    this.settle();
  }

  private settle(): void {
    this.task = undefined;
    this.moment = momentOf(this.engine, this.result !== undefined);
    this.onChange();
  }
}
