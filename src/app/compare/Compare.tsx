import { useEffect } from "react";
import { useStore } from "../store.ts";
import { cancel, start, useLab } from "../studies/lab.ts";
import { MethodPicker } from "../studies/MethodPicker.tsx";
import { ReportView } from "../studies/ReportView.tsx";
import { RunCard } from "../studies/RunCard.tsx";
import { SetupPanel } from "../studies/SetupPanel.tsx";
import { useExperiment, type Experiment } from "../studies/use-experiment.ts";
import "../studies/studies.css";

export default function Compare() {
  const experiment = useExperiment("compare");
  useFollowChoices(experiment);
  return (
    <div className="workspace">
      <aside className="sidebar" aria-label="Set-up">
        <SetupPanel survey={experiment.survey} />
        <MethodPicker id="compare" />
      </aside>
      <div className="stage">
        <RunCard experiment={experiment} />
        <ReportView experiment={experiment} />
      </div>
    </div>
  );
}

/** The comparison starts by itself, and again after each change. Only a new warning makes it wait for a click. */
function useFollowChoices({ plan, findings, outdated, error }: Experiment): void {
  const busy = useLab((lab) => lab.running !== undefined);
  const heeded = findings?.studyRunner.plan.warnings ?? [];
  const warned = plan?.warnings.some((warning) => !heeded.includes(warning));
  const due = plan !== undefined && (!findings || outdated) && !warned && !busy && !error;

  useEffect(() => {
    if (due) void start("compare");
  }, [due]);

  useEffect(
    () =>
      useStore.subscribe((now, before) => {
        const changed =
          now.source !== before.source ||
          now.overrides !== before.overrides ||
          now.studyOptions.compare !== before.studyOptions.compare;
        if (changed && useLab.getState().running?.id === "compare") cancel();
      }),
    [],
  );
}
