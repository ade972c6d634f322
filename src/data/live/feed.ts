import { InputError } from "../../engine/errors.ts";
import { clamp } from "../../linalg/elementwise.ts";
import type { Dataset } from "../dataset.ts";
import { grouped, oneLine, quote } from "../wording.ts";
import { liveName } from "./address.ts";
import { connect, type Connect, type Receiver } from "./connection.ts";
import { KeptRows } from "./kept-rows.ts";
import { linesOf } from "./lines.ts";
import type { Live, LiveSource, Reception } from "./live.ts";
import { BadRow } from "./row-format.ts";
import { RowParser } from "./row-parser.ts";

/** What is kept behind a run: so many cells, within these rows. As much again may wait ahead of it. */
const KEPT = { cells: 2 ** 22, fewestRows: 1000, mostRows: 100_000 };
const SHOWN = { lines: 12, characters: 300 };
/** Rows are numbered in 32 bits. */
const MOST_ROWS = 2e9;
/** Listeners are told no more often, so that rows which come one by one are taken in blocks. */
const TELL_MILLISECONDS = 40;

/** A run's place in the feed. It keeps its rows from being let go, until it is released. */
export interface Hold {
  dataset: Dataset;
  release(): void;
}

interface Place {
  /** In the source's rows. */
  oldest: number;
  reached: number;
  listener?: () => void;
}

/** One live source, from its connection to the rows kept. It outlasts the runs that read it. */
export class Feed implements Receiver {
  readonly reception: Reception = {
    state: "connecting",
    reconnections: 0,
    rows: 0,
    bad: 0,
    dropped: 0,
    heldBack: false,
    warnings: [],
  };
  kept?: KeptRows;
  /** The lines that have come while the columns are not yet known, and how many of them are known to be no rows. */
  private opening: string[] = [];
  private useless = 0;
  private warmup = Infinity;
  private capacity = 0;
  private readonly places = new Set<Place>();
  private readonly sleepers = new Set<() => void>();
  private readonly stop = new AbortController();
  private telling = false;
  private onRoom?: () => void;
  private failure?: InputError;

  constructor(
    readonly source: LiveSource,
    connectTo: Connect = connect,
  ) {
    connectTo(source, this, this.stop.signal).then(
      (how) => this.close(how),
      (problem: unknown) => this.fail(problem),
    );
  }

  /** Waits for a warm-up of so many rows, or for the end. The data set begins with the oldest row that is kept. */
  async hold(warmup: number, signal?: AbortSignal, onWait?: (rows: number) => void): Promise<Hold> {
    this.warmup = warmup;
    this.capacity = Math.max(this.capacity, warmup);
    this.makeRoom();
    signal?.addEventListener("abort", () => this.tell());
    for (;;) {
      signal?.throwIfAborted();
      this.learn();
      const { kept, reception, opening } = this;
      const ended = reception.state === "ended";
      if (kept && (ended || kept.end - this.oldest >= warmup)) return this.holdRows(kept);
      if (ended)
        throw this.failure ?? new InputError(`${liveName(this.source)} sent no rows. ${reception.reason}`);
      onWait?.(kept ? kept.end - this.oldest : Math.max(0, opening.length - Math.max(1, this.useless)));
      await new Promise<void>((resolve) => this.sleepers.add(resolve));
    }
  }

  /** Ends the connection. The rows kept stay. */
  close(reason: string): void {
    if (this.reception.state === "ended") return;
    Object.assign(this.reception, { state: "ended", reason, heldBack: false });
    this.stop.abort();
    this.onRoom?.();
    this.tell();
  }

  /** The last few lines as they came, until the columns are known. */
  get latestLines(): string[] {
    return this.opening.slice(-SHOWN.lines).map((line) => oneLine(line.slice(0, SHOWN.characters)));
  }

  /** The oldest row that any run still has. */
  get oldest(): number {
    return this.places.size
      ? Math.min(...[...this.places].map(({ oldest }) => oldest))
      : (this.kept?.first ?? 0);
  }

  opened(): void {
    const { reception } = this;
    if (reception.state === "ended") return;
    if (reception.state === "reconnecting") reception.reconnections++;
    Object.assign(reception, { state: "connected", reason: undefined });
    this.tell();
  }

  lost(reason: string): void {
    const { reception } = this;
    Object.assign(reception, {
      state: reception.state === "connecting" ? "connecting" : "reconnecting",
      reason,
    });
    this.tell();
  }

  receive(message: string, canWait: boolean): void {
    for (const line of linesOf(message)) {
      if (this.stop.signal.aborted) break;
      if (!canWait && this.isFull) this.reception.dropped++;
      else if (this.kept) this.take(line, this.kept);
      else if (this.opening.push(line) >= this.warmup + this.useless) this.learn();
    }
    this.tell();
  }

  dropped(rows: number): void {
    this.reception.dropped += rows;
    this.tell();
  }

  async room(): Promise<void> {
    while (this.isFull && !this.stop.signal.aborted) {
      this.reception.heldBack = true;
      this.tell();
      await new Promise<void>((resolve) => (this.onRoom = resolve));
    }
  }

  /** The rows that the run furthest behind has yet to take. */
  private get waiting(): number {
    let reached = this.places.size ? Infinity : (this.kept?.first ?? 0);
    for (const place of this.places) reached = Math.min(reached, place.reached);
    return (this.kept?.end ?? 0) - reached;
  }

  private get isFull(): boolean {
    const { kept, capacity } = this;
    return kept !== undefined && kept.end - kept.first >= 2 * capacity && this.waiting >= capacity / 2;
  }

  /** Understands the columns as soon as the opening has a warm-up of good rows, or can have no more. */
  private learn(): void {
    const { opening, warmup, source } = this;
    const ended = this.reception.state === "ended";
    if (this.kept || opening.length === 0 || (!ended && opening.length < warmup + this.useless)) return;
    try {
      const parser = new RowParser(liveName(source), opening, warmup, source.layout ?? {});
      const { rows, cols } = parser.warmup.table.grid;
      this.useless = opening.length - rows;
      if (rows < warmup && !ended && this.useless <= warmup + 10) return;
      const cells = Math.max(cols, parser.warmup.dataset.features);
      this.capacity = Math.max(
        this.capacity,
        clamp(Math.floor(KEPT.cells / cells), KEPT.fewestRows, KEPT.mostRows),
      );
      const kept = (this.kept = new KeptRows(parser, (warning) => this.reception.warnings.push(warning)));
      this.opening = [];
      for (const line of opening) if (!this.failure) this.take(line, kept);
    } catch (problem) {
      this.opening = [];
      this.fail(problem);
    }
  }

  private take(line: string, kept: KeptRows): void {
    const { reception } = this;
    try {
      const cells = kept.parser.parse(line);
      if (cells instanceof BadRow) {
        reception.bad++;
        reception.lastBad = `${quote(line)} ${cells.fault}`;
      } else if (cells) {
        kept.add(cells);
        if (++reception.rows >= MOST_ROWS)
          throw new InputError(`it has sent ${grouped(MOST_ROWS)} rows, the limit. Connect again to go on.`);
      }
    } catch (problem) {
      this.fail(problem);
    }
  }

  private fail(problem: unknown): void {
    const message = problem instanceof Error ? problem.message : String(problem);
    if (problem instanceof InputError || !this.stop.signal.aborted)
      this.failure ??= new InputError(`${liveName(this.source)}: ${message}`);
    this.close(this.failure?.message ?? message);
  }

  private holdRows(kept: KeptRows): Hold {
    const { capacity, reception, oldest: skipped } = this;
    const place: Place = { oldest: skipped, reached: skipped };
    this.places.add(place);
    const live: Live = {
      capacity,
      reception,
      skipped,
      get oldest() {
        return place.oldest - skipped;
      },
      need: (from, reached) => {
        place.oldest = Math.max(place.oldest, skipped + Math.min(from, reached - capacity));
        place.reached = skipped + reached;
        this.makeRoom();
      },
      listen: (listener) => (place.listener = listener),
    };
    const release = () => {
      this.places.delete(place);
      this.makeRoom();
    };
    return { dataset: kept.dataset(skipped, live), release };
  }

  private makeRoom(): void {
    this.kept?.forgetBefore(this.oldest);
    if (this.waiting < this.capacity / 4) this.reception.heldBack = false;
    if (!this.isFull) this.onRoom?.();
  }

  private tell(): void {
    if (this.telling) return;
    this.telling = true;
    setTimeout(() => {
      this.telling = false;
      for (const { listener } of this.places) listener?.();
      for (const wake of this.sleepers) wake();
      this.sleepers.clear();
    }, TELL_MILLISECONDS);
  }
}
