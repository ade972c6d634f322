import { count, grouped } from "../../data/wording.ts";
import { describePlan, workersFor, MOST_SEEDS, totalCost, type Plan } from "../../studies/plan.ts";
import { approximateTime } from "../../studies/time-left.ts";
import { Button } from "../kit/Button.tsx";
import { Message } from "../kit/Message.tsx";
import { Progress } from "../kit/Progress.tsx";
import { Select } from "../kit/Select.tsx";
import { useStore } from "../store.ts";
import { cancel, EXPERIMENTS, start, useLab } from "./lab.ts";
import type { Experiment } from "./use-experiment.ts";

const SEEDS = [1, 2, 3, 5, 10, 20, MOST_SEEDS];
const LIMITS = [300, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000, 1_000_000];

/** What a study does and how large it is, with the button that runs it and its progress. */
export function RunCard({ experiment }: { experiment: Experiment }) {
  const { id, plan, findings, outdated, error } = experiment;
  const { title, summary, inPaper } = EXPERIMENTS[id];
  const running = useLab((lab) => lab.running);
  const own = outdated ? undefined : findings?.studyRunner;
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
          {plan && <SizeControls experiment={experiment} plan={plan} />}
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
                ? `“${EXPERIMENTS[running.id].title}” is running`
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
            {statusOf(experiment)}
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

function statusOf({ plan, findings, outdated }: Experiment): string {
  if (findings && !outdated) {
    const { complete, outcomes, plan: done } = findings.studyRunner;
    const runs = count(done.jobs.length, "run");
    return complete ? `Done: ${runs}.` : `Stopped after ${outcomes.size} of ${runs}. What was done is kept.`;
  }
  if (!plan) return "It cannot start.";
  const workers = Math.min(plan.jobs.length, workersFor(plan.setup.survey, navigator.hardwareConcurrency));
  const seconds = Math.max(totalCost(plan.jobs) / workers, ...plan.jobs.map(({ cost }) => cost));
  return `Ready: ${count(plan.jobs.length, "run")}, ${approximateTime(seconds)}.`;
}

function SizeControls({ experiment: { id }, plan }: { experiment: Experiment; plan: Plan }) {
  const { seeds, limit } = useStore((state) => state.studyOptions[id]) ?? {};
  const wish = useStore((state) => state.wish);
  const { samples, survey } = plan.setup;
  // A link may name a value that the list lacks.
  const choices = (values: number[], wished?: number) =>
    [...new Set(wished ? [...values, wished] : values)]
      .sort((a, b) => a - b)
      .map((value) => ({ value: String(value), label: grouped(value) }));
  const usual = (wished: number | undefined, value: number) => ({
    value: "",
    label: wished === undefined ? `auto (${grouped(value)})` : "auto",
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
          onChange={(text) => wish(id, { limit: read(text) })}
        />
      )}
      {plan.study.seeds && (
        <Select
          inline
          label="Seeds"
          value={String(seeds ?? "")}
          choices={[usual(seeds, plan.seeds), ...choices(SEEDS, seeds)]}
          onChange={(text) => wish(id, { seeds: read(text) })}
        />
      )}
    </>
  );
}
