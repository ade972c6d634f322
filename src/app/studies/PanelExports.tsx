import { studyPanels } from "../../figures/print/study-panels.ts";
import type { Report } from "../../studies/report.ts";
import type { StudyRunner } from "../../studies/study-runner.ts";
import { ExportButtons } from "../export/ExportButtons.tsx";

/** The charts of a finished study that belong together, each set as one figure with lettered panels. */
export function PanelExports({ studyRunner, report }: { studyRunner: StudyRunner; report: Report }) {
  return studyPanels(studyRunner.plan.study.title, report.charts).map(({ name, figure }) => (
    <section key={name} className="card card-head panel-exports" aria-label={`All ${name} as one figure`}>
      <h2>All {name} as one figure</h2>
      <ExportButtons figure={figure} metadata={studyRunner.metadata} formats={["SVG", "PDF", "PNG"]} />
    </section>
  ));
}
