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
import { useStore, type StudyId } from "../store.ts";
import { Pool } from "./pool.ts";
import { recallResults, storeResults } from "./stored-results.ts";

export const DESIGNS = { ...STUDIES, compare: comparison };

/** A study's results so far, with the data they are about. */
export interface StudyResults {
  source: Source;
  studyRunner: StudyRunner;
  report: Report;
  /** When it finished, if it comes from the browser's storage. */
  stored?: Date;
}

/** What the Compare and Studies tabs share. It outlives them, so a study goes on while another tab is shown. */
interface Studies {
  results: Partial<Record<StudyId, StudyResults>>;
  /** The data whose stored results have been looked up. */
  recalled?: Source;
  /** Why the last study broke off. It holds only for the data and settings that it had. */
  failure?: { id: StudyId; source: Source; overrides: Overrides; message: string };
  /** One at a time, as two would spoil each other's seconds. */
  running?: { id: StudyId; abort: AbortController; fraction?: number; detail?: string };
}

export const useStudies = create<Studies>(() => ({ results: {} }));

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

export function requestFor(id: StudyId, overrides: Overrides): SurveyRequest {
  return { overrides: studied(overrides), ...DESIGNS[id].survey };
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

/** Brings back the studies that this browser has finished on the data, where the page has none of its own. */
export async function recall(source: Source): Promise<void> {
  if (useStudies.getState().recalled === source) return;
  const ids = Object.keys(DESIGNS) as StudyId[];
  const stored = await Promise.all(ids.map((id) => recallResults(id, DESIGNS[id], source)));
  if (useStore.getState().source !== source) return;
  useStudies.setState(({ results, running }) => {
    const merged = { ...results };
    ids.forEach((id, i) => {
      if (stored[i] && results[id]?.source !== source && running?.id !== id) merged[id] = stored[i];
    });
    return { results: merged, recalled: source };
  });
}

export function cancel(): void {
  useStudies.getState().running?.abort.abort();
  useStudies.setState({ running: undefined });
}

/** Runs a study on the chosen data. It goes on from what is done, unless it is to start `afresh`. */
export async function start(id: StudyId, afresh = false): Promise<void> {
  if (useStudies.getState().running) return;
  const { source, overrides } = useStore.getState();
  const abort = new AbortController();
  const current = () => useStudies.getState().running?.abort === abort;
  useStudies.setState({ running: { id, abort }, failure: undefined });
  try {
    const workers = poolFor(source);
    const survey = await workers.survey(requestFor(id, overrides));
    if (!current()) return;
    const { results } = useStudies.getState();
    const plan = planStudy(DESIGNS[id], survey, useStore.getState().studyOptions[id]);
    // Stored runs may be another release's, so they are never mixed with new ones.
    const last = afresh || results[id]?.stored ? undefined : results[id];
    const earlier = last?.source === source ? last.studyRunner : undefined;
    const count = Math.min(workersFor(survey, navigator.hardwareConcurrency), plan.jobs.length);
    const studyRunner = new StudyRunner(plan, earlier);
    const { soon, now } = publisher(id, source, studyRunner);
    now();
    await workers.withWorkers(count, (ready) => studyRunner.run(ready, soon, abort.signal).finally(now));
    if (studyRunner.complete) void keep(id, source, studyRunner);
  } catch (problem) {
    if (current()) useStudies.setState({ failure: { id, source, overrides, message: messageOf(problem) } });
  } finally {
    if (current()) useStudies.setState({ running: undefined });
  }
}

async function keep(id: StudyId, source: Source, studyRunner: StudyRunner): Promise<void> {
  if (await storeResults(id, source, studyRunner)) return;
  useStore
    .getState()
    .notify("warning", "This browser would not store the results, so export them before you reload.");
}

/** Puts a study's results in the store: `now`, or `soon`, which gathers the changes of a moment into one. */
function publisher(id: StudyId, source: Source, studyRunner: StudyRunner) {
  let timer: ReturnType<typeof setTimeout> | undefined;
  function now() {
    clearTimeout(timer);
    timer = undefined;
    useStudies.setState(({ results, running }) => ({
      results: { ...results, [id]: { source, studyRunner, report: studyRunner.report() } },
      running: running && {
        ...running,
        fraction: studyRunner.fraction,
        detail: describeProgress(studyRunner),
      },
    }));
  }
  return { now, soon: () => void (timer ??= setTimeout(now, REDRAW_MILLISECONDS)) };
}
