import "./live.css";
import { useState } from "react";
import { DataPicker } from "../data/DataPicker.tsx";
import { useExplore } from "../explore/state.ts";
import { Button } from "../kit/Button.tsx";
import { Message } from "../kit/Message.tsx";
import { openKeptRows } from "./actions.ts";

/** Stands in for Compare and Studies while the data is a live source. */
export default function NeedsTable() {
  const [busy, setBusy] = useState(false);
  const started = useExplore(({ status, loading, failure }) => Boolean(status?.live) && !loading && !failure);
  async function open() {
    setBusy(true);
    await openKeptRows();
    setBusy(false);
  }
  const action = (
    <Button variant="primary" className="live-action" disabled={busy || !started} onClick={open}>
      Disconnect and use the rows kept
    </Button>
  );
  return (
    <div className="workspace">
      <aside className="sidebar" aria-label="Set-up">
        <DataPicker />
      </aside>
      <div className="stage">
        <Message action={action}>
          Comparisons and studies run many times over the same rows, which a live source does not keep. Its
          latest rows can be opened as a table{started ? "" : " once its run has started in Explore"}.
        </Message>
      </div>
    </div>
  );
}
