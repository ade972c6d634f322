import { scorable, type Dataset } from "../../data/dataset.ts";
import { generateSubspaces } from "../../data/generated.ts";
import { spreadRows } from "../../data/subsample.ts";
import { score } from "../../engine/metrics.ts";
import { range } from "../../linalg/matrix.ts";
import { drive, type Work } from "../../linalg/work.ts";
import { Run, runToEnd, type RunResult } from "../../run/run.ts";
import { DEFAULT_SETTINGS, type Overrides } from "../../run/settings.ts";
import { keyOf, type CurvePoint, type Job, type Measures, type Outcome } from "../job.ts";
import { neighbourAgreement, neighboursOf } from "./agreement.ts";
import { coefficientsOf, excerptOf } from "./coefficients.ts";
import { convergenceOf } from "./convergence.ts";
import { followStream } from "./curve.ts";
import { SharedStream } from "./shared-stream.ts";
import { surveyOf, type Survey, type SurveyRequest } from "./survey.ts";

/** How far a job's stream has come, from 0 to 1, and its curve so far. */
export type OnProgress = (fraction: number, curve?: CurvePoint[]) => void;

const AGREEMENT_SAMPLES = 1000;
const PROGRESS_MILLISECONDS = 100;

/** Runs jobs on one data set, one at a time. Each thread of a pool has its own. */
export class JobRunner {
  private abort = new AbortController();
  private shared?: { key: string; stream: SharedStream };
  private neighbours?: { key: string; lists: Int32Array[] };
  private warm = false;

  constructor(private readonly opened: Dataset) {}

  survey(request: SurveyRequest): Promise<Survey> {
    return drive(surveyOf(this.datasetFor(request.overrides), request), this.abort);
  }

  /** A run that fails is an outcome too, so that the study goes on. Only `cancel` makes this reject. */
  async run(job: Job, onProgress: OnProgress = () => {}): Promise<Outcome> {
    const { signal } = this.abort;
    try {
      return await drive(this.work(job, throttled(onProgress)), { signal });
    } catch (problem) {
      signal.throwIfAborted();
      return {
        measures: {},
        notes: [],
        failure: problem instanceof Error ? problem.message : String(problem),
      };
    }
  }

  /** Drops what is being computed. */
  cancel(): void {
    this.abort.abort();
    this.abort = new AbortController();
    this.shared = undefined;
  }

  /** A generated stream is drawn anew for each seed, as it is for a run by itself. */
  private datasetFor(overrides: Overrides): Dataset {
    const { id, truth } = this.opened;
    if (id !== "subspaces") return this.opened;
    const settings = { ...DEFAULT_SETTINGS, ...overrides };
    const drawn = generateSubspaces(settings, settings.seed);
    return truth ? drawn : { ...drawn, truth: undefined };
  }

  private *work({ kind, overrides }: Job, onProgress: OnProgress): Work<Outcome> {
    const dataset = this.datasetFor(overrides);
    if (kind === "cell") return yield* this.cell(dataset, overrides);
    this.shared = undefined;
    if (!this.warm) yield* warmUp();
    this.warm = true;
    const run = yield* Run.start(kind === "excerpt" ? excerptOf(dataset) : dataset, overrides);
    if (kind === "convergence")
      return { measures: {}, notes: [], convergence: yield* convergenceOf(run, run.engine!) };
    const streamed = () => run.position / run.dataset.samples;
    const curve =
      kind === "follow" ? yield* followStream(run, (points) => onProgress(streamed(), points)) : undefined;
    while (!run.done) {
      yield* run.advance();
      onProgress(streamed());
    }
    const result = yield* run.finish();
    return {
      measures: {
        ...(yield* this.quality(run, result.labels)),
        windowAcc: result.windowAcc,
        windowPurity: result.windowPurity,
        ...effort(run, result),
      },
      notes: result.notes,
      curve,
      coefficients: kind === "run" ? undefined : yield* coefficientsOf(run, result.labels),
    };
  }

  private *cell(dataset: Dataset, overrides: Overrides): Work<Outcome> {
    const { lambda1, lambda2 } = overrides;
    const key = keyOf({ kind: "cell", overrides: { ...overrides, lambda1: undefined, lambda2: undefined } });
    if (this.shared?.key !== key) this.shared = { key, stream: yield* SharedStream.of(dataset, overrides) };
    const { stream } = this.shared;
    const quality = yield* this.quality(stream.run, yield* stream.labelsWith({ lambda1, lambda2 }));
    return { measures: { ...quality, emptyCodes: yield* stream.emptyCodes() }, notes: [] };
  }

  private *quality({ dataset, settings }: Run, labels: Int32Array): Work<Measures> {
    if (dataset.truth) {
      const { acc, nmi, purity } = score(...scorable(dataset.truth, range(0, dataset.samples), labels));
      return { acc, nmi, purity };
    }
    const rows = spreadRows(dataset.samples, AGREEMENT_SAMPLES);
    const key = [dataset.samples, settings.seed, settings.scaling].join();
    if (this.neighbours?.key !== key)
      this.neighbours = { key, lists: yield* neighboursOf(dataset, rows, settings.scaling) };
    return {
      agreement: neighbourAgreement(
        this.neighbours.lists,
        rows.map((row) => labels[row]),
      ),
    };
  }
}

function effort({ engine }: Run, { seconds, updates }: RunResult): Measures {
  if (!engine) return { seconds };
  const nonZeros = engine.stats.nonZeros / engine.stats.coded;
  // A value takes 4 bytes, and its place 2 more.
  return {
    seconds,
    updates,
    nonZeros,
    codeBytes: Math.min(4 * engine.model().coder.atoms.rows, 6 * nonZeros),
  };
}

/** A small run, so that the first timed one does not also pay for compiling the engine. */
function warmUp(): Work<unknown> {
  return runToEnd(generateSubspaces({ ...DEFAULT_SETTINGS, samples: 1200 }, 0), {});
}

/** The end of the stream always gets through. */
function throttled(report: OnProgress): OnProgress {
  let due = 0;
  return (fraction, curve) => {
    if (performance.now() < due && fraction < 1) return;
    due = performance.now() + PROGRESS_MILLISECONDS;
    report(fraction, curve);
  };
}
