import { useEffect } from "react";
import { useStore } from "../store.ts";
import { cancel, start, useStudies } from "../studies/state.ts";
import { MethodPicker } from "../studies/MethodPicker.tsx";
import { ReportView } from "../studies/ReportView.tsx";
import { RunCard } from "../studies/RunCard.tsx";
import { SetupPanel } from "../studies/SetupPanel.tsx";
import { useStudy, type ChosenStudy } from "../studies/use-study.ts";
import "../studies/studies.css";

export default function Compare() {
  const study = useStudy("compare");
  useFollowChoices(study);
  return (
    <div className="workspace">
      <aside className="sidebar" aria-label="Set-up">
        <SetupPanel survey={study.survey} />
        <MethodPicker id="compare" />
      </aside>
      <div className="stage">
        <RunCard study={study} />
        <ReportView study={study} />
      </div>
    </div>
  );
}

/** The comparison starts by itself, and again after each change. Only a new warning makes it wait for a click. */
function useFollowChoices({ plan, results, outdated, error }: ChosenStudy): void {
  const busy = useStudies((state) => state.running !== undefined);
  const accepted = results?.studyRunner.plan.warnings ?? [];
  const warned = plan?.warnings.some((warning) => !accepted.includes(warning));
  const due = plan !== undefined && (!results || outdated) && !warned && !busy && !error;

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
        if (changed && useStudies.getState().running?.id === "compare") cancel();
      }),
    [],
  );
}
