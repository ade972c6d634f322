import { create } from "zustand";
import type { Source } from "../../data/source.ts";
import { InputError } from "../../engine/errors.ts";
import type { Overrides } from "../../run/settings.ts";
import type { Link } from "../../session/stored/link.ts";
import { StudyRunner } from "../../studies/study-runner.ts";
import { comparison } from "../../studies/designs/compare.ts";
import type { SurveyRequest } from "../../studies/jobs/survey.ts";
import { workersFor, MOST_SEEDS, planStudy } from "../../studies/plan.ts";
import type { Report } from "../../studies/report.ts";
import { STUDIES, STUDY_NAMES } from "../../studies/studies.ts";
import { describeProgress } from "../../studies/time-left.ts";
import { messageOf } from "../kit/Message.tsx";
import { useStore, type ExperimentId } from "../store.ts";
import { Pool } from "./pool.ts";

export const EXPERIMENTS = { ...STUDIES, compare: comparison };

/** A study's results so far, with the data they are about. */
export interface Findings {
  source: Source;
  studyRunner: StudyRunner;
  report: Report;
}

/** What the Compare and Studies tabs share. It outlives them, so a study goes on while another tab is shown. */
interface Lab {
  findings: Partial<Record<ExperimentId, Findings>>;
  /** Why the last study broke off. It holds only for the data and settings that it had. */
  failure?: { id: ExperimentId; source: Source; overrides: Overrides; message: string };
  /** One at a time, as two would spoil each other's seconds. */
  running?: { id: ExperimentId; abort: AbortController; fraction?: number; detail?: string };
}

export const useLab = create<Lab>(() => ({ findings: {} }));

const REDRAW_MILLISECONDS = 120;
let pool: Pool | undefined;

/** Never call it for other data while a study runs: the old data's workers end. */
export function poolFor(source: Source): Pool {
  if (pool?.source !== source) {
    pool?.close();
    pool = new Pool(source);
  }
  return pool;
}

export function knownSurvey(source: Source, request: SurveyRequest) {
  return pool?.source === source ? pool.known(request) : undefined;
}

/** Explore may follow the number of clusters; a study takes the number of true classes wherever there are some. */
export function studied({ clusters, ...others }: Overrides): Overrides {
  return typeof clusters === "number" ? { ...others, clusters } : others;
}

export function requestFor(id: ExperimentId, overrides: Overrides): SurveyRequest {
  return { overrides: studied(overrides), ...EXPERIMENTS[id].survey };
}

/** The study that a link shows and what it asks of it, checked. */
export function chosenBy({ tab, study = STUDY_NAMES[0], studyOptions = {} }: Link) {
  const name = STUDY_NAMES.find((known) => known === study);
  if (!name) throw new InputError(`There is no study ${JSON.stringify(study.slice(0, 40))}.`);
  if ((studyOptions.seeds ?? 1) > MOST_SEEDS)
    throw new InputError(`A study takes at most ${MOST_SEEDS} seeds.`);
  const earlier = useStore.getState().studyOptions;
  return tab === "compare"
    ? { studyOptions: { ...earlier, compare: studyOptions } }
    : { study: name, studyOptions: { ...earlier, [name]: studyOptions } };
}

export function cancel(): void {
  useLab.getState().running?.abort.abort();
  useLab.setState({ running: undefined });
}

/** Runs a study on the chosen data. It goes on from what is done, unless it is to start `afresh`. */
export async function start(id: ExperimentId, afresh = false): Promise<void> {
  if (useLab.getState().running) return;
  const { source, overrides } = useStore.getState();
  const abort = new AbortController();
  const current = () => useLab.getState().running?.abort === abort;
  useLab.setState({ running: { id, abort }, failure: undefined });
  try {
    const workers = poolFor(source);
    const survey = await workers.survey(requestFor(id, overrides));
    if (!current()) return;
    const { findings } = useLab.getState();
    const plan = planStudy(EXPERIMENTS[id], survey, useStore.getState().studyOptions[id]);
    const earlier = !afresh && findings[id]?.source === source ? findings[id].studyRunner : undefined;
    const count = Math.min(workersFor(survey, navigator.hardwareConcurrency), plan.jobs.length);
    const studyRunner = new StudyRunner(plan, earlier);
    const { soon, now } = publisher(id, source, studyRunner);
    now();
    await workers.withWorkers(count, (ready) => studyRunner.run(ready, soon, abort.signal).finally(now));
  } catch (problem) {
    if (current()) useLab.setState({ failure: { id, source, overrides, message: messageOf(problem) } });
  } finally {
    if (current()) useLab.setState({ running: undefined });
  }
}

/** Puts a study's results in the store: `now`, or `soon`, which gathers the changes of a moment into one. */
function publisher(id: ExperimentId, source: Source, studyRunner: StudyRunner) {
  let timer: ReturnType<typeof setTimeout> | undefined;
  function now() {
    clearTimeout(timer);
    timer = undefined;
    useLab.setState(({ findings, running }) => ({
      findings: { ...findings, [id]: { source, studyRunner, report: studyRunner.report() } },
      running: running && {
        ...running,
        fraction: studyRunner.fraction,
        detail: describeProgress(studyRunner),
      },
    }));
  }
  return { now, soon: () => void (timer ??= setTimeout(now, REDRAW_MILLISECONDS)) };
}
