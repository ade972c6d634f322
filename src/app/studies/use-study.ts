import { useEffect, useMemo, useState } from "react";
import type { Source } from "../../data/source.ts";
import type { Survey, SurveyRequest } from "../../studies/jobs/survey.ts";
import { planStudy, type Plan } from "../../studies/plan.ts";
import { messageOf } from "../kit/Message.tsx";
import { useStore, type StudyId } from "../store.ts";
import { DESIGNS, knownSurvey, poolFor, recall, requestFor, useStudies, type StudyResults } from "./state.ts";

export interface ChosenStudy {
  id: StudyId;
  /** For the data and settings now chosen; undefined while they are being looked at. */
  plan?: Plan;
  /** The latest survey of this data, which may be for earlier settings. */
  survey?: Survey;
  results?: StudyResults;
  /** The results are for other data or settings than the plan. */
  outdated: boolean;
  error?: string;
}

interface Answer {
  source: Source;
  request: SurveyRequest;
  survey?: Survey;
  error?: string;
}

export function useStudy(id: StudyId): ChosenStudy {
  const source = useStore((state) => state.source);
  const overrides = useStore((state) => state.overrides);
  const busy = useStudies((state) => state.running !== undefined);
  const studyOptions = useStore((state) => state.studyOptions[id]);
  const results = useStudies((state) => state.results[id]);
  const failure = useStudies(({ failure: last }) =>
    last?.id === id && last.source === source && last.overrides === overrides ? last.message : undefined,
  );
  const request = useMemo(() => requestFor(id, overrides), [id, overrides]);
  const [answer, setAnswer] = useState<Answer>();
  const recalled = useStudies((state) => state.recalled === source);
  useEffect(() => void recall(source), [source]);

  useEffect(() => {
    if (busy || useStudies.getState().running) return;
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
    () => (survey && recalled ? planStudy(DESIGNS[id], survey, studyOptions) : undefined),
    [id, survey, recalled, studyOptions],
  );
  const done = results?.studyRunner.plan;
  const differs = useMemo(() => plan && done && !sameJobs(plan, done), [plan, done]);
  return {
    id,
    plan,
    survey: survey ?? ofSource?.survey,
    results,
    outdated: results !== undefined && (results.source !== source || differs === true),
    error: survey ? failure : answered?.error,
  };
}

function sameJobs({ jobs }: Plan, other: Plan): boolean {
  return jobs.length === other.jobs.length && jobs.every(({ key }, i) => key === other.jobs[i].key);
}
