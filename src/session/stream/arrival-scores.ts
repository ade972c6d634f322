import { warmupSize } from "../../engine/dictionary/codebook.ts";
import { assign } from "../../engine/model.ts";
import { OutlierDetector } from "../../engine/outliers/outlier-detector.ts";
import type { Scorer } from "../../engine/outliers/scorer.ts";
import { outlierThreshold } from "../../engine/outliers/threshold.ts";
import { range } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import type { Work } from "../../linalg/work.ts";
import type { Playback } from "../playback/playback.ts";

/** The samples that one scorer judged, from a position on. The scorer goes with their rows. */
interface Period {
  from: number;
  scorer?: Scorer;
  calibration: Float32Array;
  threshold?: { falseAlarms: number; value: number };
}

/** The detector's own flags are not used, and at this rate it spends no time on explaining them. */
const NO_ALARMS = 1e-12;

/** The first position whose label and row can both be read. */
export function firstReadable({ log, live }: Playback): number {
  return Math.min(log.reached, Math.max(log.first, live?.oldest ?? 0));
}

/**
 * The outlier scores that samples got on arrival, as `oensc cluster -` gives them. They follow from the samples and
 * their labels, so they are worked out behind the run and only for one who looks.
 */
export class ArrivalScores {
  /** The samples from `start` up to `scored` have been scored. */
  readonly start: number;
  scored: number;
  private readonly scores: Float32Array;
  private readonly periods: Period[] = [];
  private detector?: OutlierDetector;

  constructor(private readonly playback: Playback) {
    this.start = this.scored = firstReadable(playback);
    this.scores = new Float32Array(playback.log.capacity);
  }

  scoreAt(position: number): number {
    return this.scores[position % this.scores.length];
  }

  scorerAt(position: number): Scorer | undefined {
    return this.periods[this.periodAt(position)].scorer;
  }

  /** The threshold at a position, and the position up to which it holds. */
  thresholdAt(position: number, falseAlarms: number): { value: number; until: number } {
    const index = this.periodAt(position);
    const period = this.periods[index];
    if (period.threshold?.falseAlarms !== falseAlarms)
      period.threshold = { falseAlarms, value: outlierThreshold(period.calibration, falseAlarms) };
    return { value: period.threshold.value, until: this.periods[index + 1]?.from ?? Infinity };
  }

  /** Scores what the run has labelled since, until the clock shows `deadline`. */
  *catchUp(deadline = Infinity): Work<void> {
    const { playback, periods } = this;
    const { log } = playback;
    while (this.scored < log.reached) {
      const detector = (this.detector ??= yield* this.warmedUp());
      const { scorer, samples: lasting } = yield* detector.inForce();
      if (scorer.calibration !== periods.at(-1)?.calibration)
        periods.push({ from: this.scored, scorer, calibration: scorer.calibration });
      const { samples, labels } = this.read(this.scored, Math.min(log.reached, this.scored + lasting));
      const { scores } = yield* detector.arrive(samples, labels, NO_ALARMS);
      release(samples);
      for (const score of scores) this.scores[this.scored++ % this.scores.length] = score;
      if (performance.now() >= deadline) break;
      yield;
    }
    while (periods[1]?.from <= log.first) periods.shift();
    for (let i = 0; periods[i + 1]?.from <= firstReadable(playback); i++) periods[i].scorer = undefined;
  }

  private periodAt(position: number): number {
    return Math.max(
      0,
      this.periods.findLastIndex(({ from }) => from <= position),
    );
  }

  private read(from: number, to: number) {
    const { run, log } = this.playback;
    return { samples: run.read(run.rowsAt(from, to)), labels: range(from, to).map((at) => log.labelAt(at)) };
  }

  /** On the run's own warm-up or, where that has gone unseen, on the oldest samples that are left. */
  private *warmedUp(): Work<OutlierDetector> {
    const { start, playback } = this;
    const { run, log, opening } = playback;
    const detector = new OutlierDetector(run.settings.seed, run.input, run.dataset.image !== undefined);
    const end = Math.min(start ? log.reached : run.dataset.samples, start + warmupSize(opening.options));
    const { samples, labels } = this.read(start, end);
    detector.remember(samples, start ? labels : (yield* assign(samples, opening.model)).labels);
    return detector;
  }
}
