import { useEffect } from "react";
import { count, grouped } from "../../data/wording.ts";
import type { Description } from "../../session/clusters/describe.ts";
import { clusterName } from "../../session/clusters/naming.ts";
import { useExplore } from "../explore/state.ts";
import { Button } from "../kit/Button.tsx";
import { messageOf } from "../kit/Message.tsx";
import { saveResult, type Result } from "../results/save-result.ts";
import { useStore } from "../store.ts";
import { MostConfused } from "./MostConfused.tsx";
import { stepNaming } from "./naming-history.ts";
import { clearSelection, useClusters } from "./state.ts";

/** Says what is selected, wherever the page is scrolled to. */
export function Toolbar({ description: { samples, clusters, confusion } }: { description: Description }) {
  const { picked, shownLevels, coloring, search, filters, overview, found, undo, redo } = useClusters();
  const naming = useStore((state) => state.naming);
  const shownClusters = useExplore((state) => state.shownClusters);
  const selecting = useExplore((state) => state.selected !== undefined);
  useEffect(() => {
    addEventListener("keydown", undoByKey);
    return () => removeEventListener("keydown", undoByKey);
  }, []);
  const reasons = [
    picked?.cluster === undefined ? picked?.label : clusterName(naming, picked.cluster),
    shownClusters.map((cluster) => clusterName(naming, cluster)).join(", "),
    shownLevels.length > 0 &&
      `${coloring?.label}: ${shownLevels.map((level) => coloring?.levels[level]?.name).join(", ")}`,
    search.trim() && `“${search.trim()}”`,
    ...Object.entries(filters).map(
      ([field, text]) => text.trim() && `${overview?.fields[Number(field)].name} ${text}`,
    ),
  ];
  return (
    <div className={selecting ? "clusters-toolbar selecting" : "clusters-toolbar"}>
      <p role="status">
        {selecting && found ? (
          <>
            <strong>
              {grouped(found.count)} of {grouped(samples)} selected
            </strong>{" "}
            {reasons.filter(Boolean).join(" · ")}
          </>
        ) : (
          <>
            <strong>{count(clusters.length, "cluster")}</strong> in {count(samples, "sample")}, the largest
            first
          </>
        )}
      </p>
      {!selecting && confusion && <MostConfused confusion={confusion} />}
      {selecting && (
        <Button icon="close" onClick={clearSelection}>
          Clear selection
        </Button>
      )}
      <Button
        icon="download"
        disabled={selecting && !found?.count}
        onClick={() => save(selecting ? "selection" : "table")}
      >
        {selecting ? "Save these rows" : "Save the table"}
      </Button>
      <div className="row">
        <Button variant="quiet" disabled={!undo.length} onClick={() => stepNaming("undo")}>
          Undo
        </Button>
        <Button variant="quiet" disabled={!redo.length} onClick={() => stepNaming("redo")}>
          Redo
        </Button>
      </div>
    </div>
  );
}

function save(result: Result): void {
  saveResult(result).catch((problem: unknown) => useStore.getState().notify("error", messageOf(problem)));
}

function undoByKey(event: KeyboardEvent): void {
  // A text field has an undo of its own.
  if (
    event.key.toLowerCase() !== "z" ||
    !(event.ctrlKey || event.metaKey) ||
    event.target instanceof HTMLInputElement
  )
    return;
  event.preventDefault();
  stepNaming(event.shiftKey ? "redo" : "undo");
}
