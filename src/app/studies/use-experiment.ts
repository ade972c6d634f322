import { useEffect, useMemo, useState } from "react";
import type { Source } from "../../data/source.ts";
import type { Survey, SurveyRequest } from "../../studies/jobs/survey.ts";
import { planStudy, type Plan } from "../../studies/plan.ts";
import { messageOf } from "../kit/Message.tsx";
import { useStore, type ExperimentId } from "../store.ts";
import { EXPERIMENTS, knownSurvey, poolFor, requestFor, useLab, type Findings } from "./lab.ts";

export interface Experiment {
  id: ExperimentId;
  /** For the data and settings now chosen; undefined while they are being looked at. */
  plan?: Plan;
  /** The latest survey of this data, which may be for earlier settings. */
  survey?: Survey;
  findings?: Findings;
  /** The findings are for other data or settings than the plan. */
  outdated: boolean;
  error?: string;
}

interface Answer {
  source: Source;
  request: SurveyRequest;
  survey?: Survey;
  error?: string;
}

export function useExperiment(id: ExperimentId): Experiment {
  const source = useStore((state) => state.source);
  const overrides = useStore((state) => state.overrides);
  const busy = useLab((lab) => lab.running !== undefined);
  const studyOptions = useStore((state) => state.studyOptions[id]);
  const findings = useLab((lab) => lab.findings[id]);
  const failure = useLab(({ failure: last }) =>
    last?.id === id && last.source === source && last.overrides === overrides ? last.message : undefined,
  );
  const request = useMemo(() => requestFor(id, overrides), [id, overrides]);
  const [answer, setAnswer] = useState<Answer>();

  useEffect(() => {
    if (busy || useLab.getState().running) return;
    let wanted = true;
    poolFor(source)
      .survey(request)
      .then(
        (survey) => wanted && setAnswer({ source, request, survey }),
        (problem: unknown) => wanted && setAnswer({ source, request, error: messageOf(problem) }),
      );
    return () => {
      wanted = false;
    };
  }, [source, request, busy]);

  const ofSource = answer?.source === source ? answer : undefined;
  const answered = ofSource?.request === request ? ofSource : undefined;
  const survey = answered?.survey ?? knownSurvey(source, request);
  const plan = useMemo(
    () => survey && planStudy(EXPERIMENTS[id], survey, studyOptions),
    [id, survey, studyOptions],
  );
  const done = findings?.studyRunner.plan;
  const differs = useMemo(() => plan && done && !sameJobs(plan, done), [plan, done]);
  return {
    id,
    plan,
    survey: survey ?? ofSource?.survey,
    findings,
    outdated: findings !== undefined && (findings.source !== source || differs === true),
    error: survey ? failure : answered?.error,
  };
}

function sameJobs({ jobs }: Plan, other: Plan): boolean {
  return jobs.length === other.jobs.length && jobs.every(({ key }, i) => key === other.jobs[i].key);
}
