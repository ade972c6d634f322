import { useMemo } from "react";
import { METHODS } from "../../run/methods.ts";
import type { MethodId } from "../../run/settings.ts";
import { Conductor } from "../../studies/conduct.ts";
import { describePlan } from "../../studies/plan.ts";
import type { Chart } from "../../studies/report.ts";
import { Message } from "../kit/Message.tsx";
import { useStore } from "../store.ts";
import { ChartCard } from "./ChartCard.tsx";
import { useLab } from "./lab.ts";
import { TableCard } from "./TableCard.tsx";
import type { Experiment } from "./use-experiment.ts";

/** A study's figures, tables and notes. Before it has run, they stand empty and show what is to come. */
export function ReportView({ experiment: { id, plan, findings, outdated } }: { experiment: Experiment }) {
  const chosen = useStore((state) => state.source);
  const running = useLab((lab) => lab.running?.id === id);
  const empty = useMemo(() => plan && new Conductor(plan).report(), [plan]);
  const shown = findings?.conductor.plan ?? plan;
  const report = findings?.report ?? empty;
  if (!shown || !report) return null;
  const about = describePlan(shown);
  const placeholder = running ? "Computing…" : findings ? "No result." : "Not run yet.";
  const charts = (kind: "plots" | "heatmaps", all: Chart[]) =>
    all.length > 0 && (
      <div className={`report-grid ${kind}`}>
        {all.map((chart) => (
          <ChartCard
            key={chart.name}
            chart={chart}
            plan={shown}
            source={findings?.source ?? chosen}
            placeholder={placeholder}
          />
        ))}
      </div>
    );
  const plots = charts(
    "plots",
    report.charts.filter(({ kind }) => kind !== "coefficients"),
  );
  const heatmaps = charts(
    "heatmaps",
    report.charts.filter(({ kind }) => kind === "coefficients"),
  );
  const tables = (
    <div className="report-grid tables">
      {report.tables.map((table) => (
        <TableCard key={table.name} table={table} about={about} />
      ))}
    </div>
  );
  const { leadsWith } = shown.study;
  return (
    <>
      {outdated && <Message>The results below are from before your last change. {about}</Message>}
      {leadsWith === "tables" && tables}
      {plots}
      {leadsWith === "heatmaps" && heatmaps}
      {leadsWith !== "tables" && tables}
      {leadsWith !== "heatmaps" && heatmaps}
      <Notes notes={report.notes} methods={shown.setup.methods} />
    </>
  );
}

function Notes({ notes, methods }: { notes: string[]; methods: readonly MethodId[] }) {
  if (notes.length + methods.length === 0) return null;
  return (
    <section className="card notes" aria-label="Notes">
      <h2>Notes</h2>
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
    </section>
  );
}
