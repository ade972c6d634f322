import { count, grouped } from "../../data/wording.ts";
import { describePlan, workersFor, MOST_SEEDS, totalCost, type Plan } from "../../studies/plan.ts";
import { approximateTime } from "../../studies/time-left.ts";
import { Button } from "../kit/Button.tsx";
import { Message } from "../kit/Message.tsx";
import { Progress } from "../kit/Progress.tsx";
import { Select } from "../kit/Select.tsx";
import { useStore } from "../store.ts";
import { cancel, DESIGNS, start, useStudies } from "./state.ts";
import type { ChosenStudy } from "./use-study.ts";

const SEEDS = [1, 2, 3, 5, 10, 20, MOST_SEEDS];
const LIMITS = [300, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000, 1_000_000];

/** What a study does and how large it is, with the button that runs it and its progress. */
export function RunCard({ study }: { study: ChosenStudy }) {
  const { id, plan, results, outdated, error } = study;
  const { title, summary, inPaper } = DESIGNS[id];
  const running = useStudies((state) => state.running);
  const own = outdated ? undefined : results?.studyRunner;
  const shown = own?.plan ?? plan;
  const action = !own ? "Run" : own.complete ? "Run again" : "Continue";
  return (
    <section className="card run-card" aria-label="Study">
      <div className="run-head">
        <div>
          <h2>{title}</h2>
          <p>
            {summary} {inPaper && <span className="in-paper">In the paper: {inPaper}.</span>}
          </p>
        </div>
        <div className="row">
          {plan && <SizeControls study={study} plan={plan} />}
          <Button
            className="run-button"
            variant={running || own?.complete ? "plain" : "primary"}
            icon={running ? "close" : own?.complete ? "restart" : "play"}
            onClick={() => (running ? cancel() : start(id, own?.complete))}
          >
            {running ? "Cancel" : action}
          </Button>
        </div>
      </div>
      <div className="run-state">
        <p className="help">{shown && describePlan(shown)}</p>
        {running ? (
          <Progress
            label={
              running.id !== id
                ? `“${DESIGNS[running.id].title}” is running`
                : running.detail
                  ? "Running"
                  : "Reading the data"
            }
            fraction={running.fraction}
            detail={running.detail}
          />
        ) : !shown && !error ? (
          <Progress label="Reading the data" />
        ) : (
          <p className="run-status" role="status">
            {statusOf(study)}
          </p>
        )}
      </div>
      {plan && plan.warnings.length > 0 && !own?.complete && (
        <Message tone="warning">{plan.warnings.join(" ")}</Message>
      )}
      {[...(error ? [error] : []), ...(own?.failures() ?? [])].map((text) => (
        <Message key={text} tone="error">
          {text}
        </Message>
      ))}
    </section>
  );
}

function statusOf({ plan, results, outdated }: ChosenStudy): string {
  if (results && !outdated) {
    const { complete, outcomes, plan: done } = results.studyRunner;
    const runs = count(done.jobs.length, "run");
    const when = results.stored?.toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
    if (when) return `Done: ${runs}, kept from ${when}.`;
    return complete ? `Done: ${runs}.` : `Stopped after ${outcomes.size} of ${runs}. What was done is kept.`;
  }
  if (!plan) return "It cannot start.";
  const workers = Math.min(plan.jobs.length, workersFor(plan.setup.survey, navigator.hardwareConcurrency));
  const seconds = Math.max(totalCost(plan.jobs) / workers, ...plan.jobs.map(({ cost }) => cost));
  return `Ready: ${count(plan.jobs.length, "run")}, ${approximateTime(seconds)}.`;
}

function SizeControls({ study: { id }, plan }: { study: ChosenStudy; plan: Plan }) {
  const { seeds, limit } = useStore((state) => state.studyOptions[id]) ?? {};
  const setStudyOptions = useStore((state) => state.setStudyOptions);
  const { samples, survey } = plan.setup;
  // A link may name a value that the list lacks.
  const choices = (values: number[], asked?: number) =>
    [...new Set(asked ? [...values, asked] : values)]
      .sort((a, b) => a - b)
      .map((value) => ({ value: String(value), label: grouped(value) }));
  const usual = (asked: number | undefined, value: number) => ({
    value: "",
    label: asked === undefined ? `auto (${grouped(value)})` : "auto",
  });
  const read = (text: string) => (text ? Number(text) : undefined);
  return (
    <>
      {!plan.study.ownSize && (
        <Select
          inline
          label="Samples"
          value={limit === undefined ? "" : String(limit < survey.samples ? limit : 0)}
          choices={[
            usual(limit, samples),
            ...choices(LIMITS, limit).filter(({ value }) => Number(value) < survey.samples),
            { value: "0", label: `all ${grouped(survey.samples)}` },
          ]}
          onChange={(text) => setStudyOptions(id, { limit: read(text) })}
        />
      )}
      {plan.study.seeds && (
        <Select
          inline
          label="Seeds"
          value={String(seeds ?? "")}
          choices={[usual(seeds, plan.seeds), ...choices(SEEDS, seeds)]}
          onChange={(text) => setStudyOptions(id, { seeds: read(text) })}
        />
      )}
    </>
  );
}
