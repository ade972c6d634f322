import { useMemo } from "react";
import { METHODS } from "../../run/methods.ts";
import type { MethodId } from "../../run/settings.ts";
import type { Chart } from "../../studies/report.ts";
import { StudyRunner } from "../../studies/study-runner.ts";
import { Card } from "../kit/Card.tsx";
import { Message } from "../kit/Message.tsx";
import { useStore } from "../store.ts";
import { ChartCard } from "./ChartCard.tsx";
import { PanelExports } from "./PanelExports.tsx";
import { TableCard } from "./TableCard.tsx";
import { useStudies } from "./state.ts";
import type { ChosenStudy } from "./use-study.ts";

/** A study's figures, tables and notes. Before it has run, they stand empty and show what is to come. */
export function ReportView({ study: { id, plan, results, outdated } }: { study: ChosenStudy }) {
  const chosen = useStore((state) => state.source);
  const running = useStudies((state) => state.running?.id === id);
  const empty = useMemo(() => {
    const studyRunner = plan && new StudyRunner(plan);
    return studyRunner && { studyRunner, report: studyRunner.report(), source: chosen };
  }, [plan, chosen]);
  const shown = results ?? empty;
  if (!shown) return null;
  const { studyRunner, report, source } = shown;
  const { about } = studyRunner;
  const placeholder = running ? "Computing…" : results ? "No result." : "Not run yet.";
  const { leadsWith } = studyRunner.plan.study;
  const card = (chart: Chart) => (
    <ChartCard
      key={chart.name}
      chart={chart}
      studyRunner={studyRunner}
      source={source}
      placeholder={placeholder}
    />
  );
  const plots = report.charts.filter(({ kind }) => kind !== "coefficients").map(card);
  const heatmaps = report.charts.filter(({ kind }) => kind === "coefficients").map(card);
  const tables = report.tables.map((table) => <TableCard key={table.name} table={table} about={about} />);
  // Plots stand in pairs, and a table fills the gap beside an odd one.
  if (plots.length % 2 === 1 && leadsWith !== "tables") plots.push(...tables.splice(0, 1));
  const groups = Object.entries({ plots, tables, heatmaps })
    .filter(([, cards]) => cards.length > 0)
    .sort(([a], [b]) => Number(b === leadsWith) - Number(a === leadsWith));
  return (
    <>
      {outdated && <Message>The results below are from before your last change. {about}</Message>}
      {groups.map(([name, cards]) => (
        <div key={name} className={`report-grid ${name}`}>
          {cards}
        </div>
      ))}
      {results && !running && <PanelExports studyRunner={studyRunner} report={report} />}
      <Notes notes={report.notes} methods={studyRunner.plan.setup.methods} />
    </>
  );
}

function Notes({ notes, methods }: { notes: string[]; methods: readonly MethodId[] }) {
  if (notes.length + methods.length === 0) return null;
  return (
    <Card title="Notes" className="study-notes">
      {notes.map((note) => (
        <p key={note}>{note}</p>
      ))}
      {methods.length > 0 && (
        <dl>
          {methods.map((method) => (
            <div key={method}>
              <dt>{METHODS[method].name}</dt>
              <dd>
                {METHODS[method].summary} <span className="help">{METHODS[method].citation}.</span>
              </dd>
            </div>
          ))}
        </dl>
      )}
    </Card>
  );
}
