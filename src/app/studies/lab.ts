import { create } from "zustand";
import type { Source } from "../../data/source.ts";
import { InputError } from "../../engine/errors.ts";
import type { Overrides } from "../../run/settings.ts";
import type { Link } from "../../session/link.ts";
import { Conductor } from "../../studies/conduct.ts";
import { comparison } from "../../studies/designs/compare.ts";
import type { SurveyRequest } from "../../studies/perform/survey.ts";
import { handsFor, MOST_SEEDS, planStudy } from "../../studies/plan.ts";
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
  conductor: Conductor;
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
export function chosenBy({ tab, study = STUDY_NAMES[0], wishes = {} }: Link) {
  const name = STUDY_NAMES.find((known) => known === study);
  if (!name) throw new InputError(`There is no study ${JSON.stringify(study.slice(0, 40))}.`);
  if ((wishes.seeds ?? 1) > MOST_SEEDS) throw new InputError(`A study takes at most ${MOST_SEEDS} seeds.`);
  const earlier = useStore.getState().wishes;
  return tab === "compare"
    ? { wishes: { ...earlier, compare: wishes } }
    : { study: name, wishes: { ...earlier, [name]: wishes } };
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
    const plan = planStudy(EXPERIMENTS[id], survey, useStore.getState().wishes[id]);
    const earlier = !afresh && findings[id]?.source === source ? findings[id].conductor : undefined;
    const hands = Math.min(handsFor(survey, navigator.hardwareConcurrency), plan.jobs.length);
    const conductor = new Conductor(plan, earlier);
    const { soon, now } = publisher(id, source, conductor);
    now();
    await workers.withHands(hands, (ready) => conductor.conduct(ready, soon, abort.signal).finally(now));
  } catch (problem) {
    if (current()) useLab.setState({ failure: { id, source, overrides, message: messageOf(problem) } });
  } finally {
    if (current()) useLab.setState({ running: undefined });
  }
}

/** Puts a conductor's results in the store: `now`, or `soon`, which gathers the changes of a moment into one. */
function publisher(id: ExperimentId, source: Source, conductor: Conductor) {
  let timer: ReturnType<typeof setTimeout> | undefined;
  function now() {
    clearTimeout(timer);
    timer = undefined;
    useLab.setState(({ findings, running }) => ({
      findings: { ...findings, [id]: { source, conductor, report: conductor.report() } },
      running: running && { ...running, fraction: conductor.fraction, detail: describeProgress(conductor) },
    }));
  }
  return { now, soon: () => void (timer ??= setTimeout(now, REDRAW_MILLISECONDS)) };
}
