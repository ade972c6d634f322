import { STUDIES, STUDY_NAMES, type StudyName } from "../../studies/studies.ts";
import { Button } from "../kit/Button.tsx";
import { useStore } from "../store.ts";
import { start, useStudies } from "./state.ts";
import { MethodPicker } from "./MethodPicker.tsx";
import { ReportView } from "./ReportView.tsx";
import { RunCard } from "./RunCard.tsx";
import { SetupPanel } from "./SetupPanel.tsx";
import { useStudy } from "./use-study.ts";
import "./studies.css";

export default function Studies() {
  const selected = useStore((state) => state.study);
  const study = useStudy(selected);
  return (
    <div className="workspace">
      <aside className="sidebar" aria-label="Set-up">
        <SetupPanel survey={study.survey} />
        <nav aria-label="Studies" className="study-list">
          {STUDY_NAMES.map((name) => (
            <StudyEntry key={name} name={name} selected={name === selected} />
          ))}
        </nav>
        <MethodPicker id={selected} />
      </aside>
      <div className="stage" key={selected}>
        <RunCard study={study} />
        <ReportView study={study} />
      </div>
    </div>
  );
}

function StudyEntry({ name, selected }: { name: StudyName; selected: boolean }) {
  const running = useStudies((state) => state.running?.id);
  const source = useStore((state) => state.source);
  const complete = useStudies(({ results: { [name]: found } }) =>
    found?.source === source ? found.studyRunner.complete : undefined,
  );
  const { title } = STUDIES[name];
  const select = () => useStore.setState({ study: name });
  return (
    <div>
      <button type="button" className="study-name" aria-current={selected} onClick={select}>
        {title}
      </button>
      <span className="help">
        {running === name ? "running" : complete ? "done" : complete === false && "stopped"}
      </span>
      <Button
        variant="quiet"
        icon="play"
        label={`Run ${title}`}
        disabled={running !== undefined}
        onClick={() => {
          select();
          void start(name);
        }}
      />
    </div>
  );
}
