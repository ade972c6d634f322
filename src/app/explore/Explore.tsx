import { SourcePanel } from "../SourcePanel.tsx";

export default function Explore() {
  return (
    <div className="workspace">
      <aside className="sidebar">
        <SourcePanel />
      </aside>
      <div className="stage" />
    </div>
  );
}
