import type { Work } from "../../linalg/work.ts";
import { restoreRun, takeCheckpoint, type Checkpoint } from "../../run/checkpoint/checkpoint.ts";
import type { Run, RunResult } from "../../run/run.ts";
import type { Move } from "../snapshot.ts";
import { History, type HistoryState } from "./history.ts";

/** A run as it stands at one position, with its curves so far. */
export interface Place {
  run: Run;
  history: History;
  result?: RunResult;
}

interface Kept extends Checkpoint {
  /** The run's compute time. */
  seconds: number;
  history: HistoryState;
}

export const MOST_CHECKPOINTS = { count: 24, bytes: 2 ** 27 };
/** Checkpoints lie at least so many seconds of compute time apart, and so many times as long as one takes. */
const SPACING = { seconds: 0.1, costs: 30 };

/**
 * A bounded set of a run's earlier states. They change no result, so they can be spaced by compute time, which is what
 * a replay costs.
 */
export class Checkpoints {
  private kept: Kept[] = [];
  private cost = 0;

  /** They also lie at most `mostApart` samples apart, until there are too many. */
  constructor(private readonly mostApart = Infinity) {}

  get positions(): number[] {
    return this.kept.map(({ position }) => position);
  }

  /** Takes one if it is due. Offer them before the slider moves of their position, as those may yet be dropped. */
  *offer({ run, history }: Place): Work<void> {
    const last = this.before(run.position);
    const due =
      !last ||
      run.position - last.position >= this.mostApart ||
      run.seconds - last.seconds >= Math.max(SPACING.seconds, SPACING.costs * this.cost);
    if (!due || last?.position === run.position) return;
    if (run.engine) yield* run.engine.arrivals.drain();
    const start = performance.now();
    const checkpoint = yield* takeCheckpoint(run, last);
    this.kept.push({ ...checkpoint, seconds: run.seconds, history: history.state() });
    this.kept.sort((a, b) => a.position - b.position);
    const { count, bytes } = MOST_CHECKPOINTS;
    while (this.kept.length > count || (this.kept.length > 2 && this.bytes > bytes)) this.thin();
    this.cost = (performance.now() - start) / 1000;
  }

  /**
   * The place nearest to a position, at or before it: one of those `atHand`, or else a new one from a checkpoint. It
   * reads the data of the run that it is `like`.
   */
  nearest(position: number, like: Run, atHand: Place[] = []): Place {
    const kept = this.before(position) ?? this.kept[0];
    const [best] = atHand
      .filter(({ run }) => run.position <= position && run.position >= kept.position)
      .sort((a, b) => b.run.position - a.run.position);
    if (best) return best;
    const run = restoreRun(kept, like);
    return { run, history: new History(run, kept.history) };
  }

  dropAfter(position: number): void {
    this.kept = this.kept.filter((one) => one.position <= position);
  }

  /** The last one stays. */
  dropBefore(position: number): void {
    while (this.kept.length > 1 && this.kept[0].position < position) this.kept.shift();
  }

  private before(position: number): Kept | undefined {
    return this.kept.findLast((one) => one.position <= position);
  }

  /** Pages that neighbours share are counted once. */
  private get bytes(): number {
    let total = 0;
    this.kept.forEach(({ graph }, i) => {
      for (const [path, pages] of Object.entries(graph.pages)) {
        const earlier = this.kept[i - 1]?.graph.pages[path];
        pages.forEach((page, k) => (total += page === earlier?.[k] ? 0 : page.length));
      }
    });
    return total;
  }

  /** Drops the one that leaves the smallest gap. The first and the last stay. */
  private thin(): void {
    const { positions } = this;
    const gaps = positions.slice(2).map((next, i) => next - positions[i]);
    this.kept.splice(gaps.indexOf(Math.min(...gaps)) + 1, 1);
  }
}

/** Takes a place one block or one of the run's `moves` nearer to a position. Returns false once it is there. */
export function* replayStep(
  { run, history }: Place,
  moves: readonly Move[],
  position: number,
): Work<boolean> {
  const { at = Infinity, values } = moves.at(run.changes.length) ?? {};
  if (values && at <= run.position) {
    yield* run.change(values);
    history.addMove();
  } else if (run.position < position) {
    const { due } = history;
    yield* run.advance(Math.min(run.position + run.blockSize, due, at, position) - run.position);
    if (run.position === due) yield* history.addPoint();
  } else return false;
  return true;
}
