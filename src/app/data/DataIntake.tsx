import "./data.css";
import { lazy, Suspense, useEffect, useState } from "react";
import { FORMAT_NAMES } from "../../data/format-names.ts";
import { Icon } from "../kit/Icon.tsx";
import { later } from "../kit/later.tsx";
import { messageOf } from "../kit/Message.tsx";
import { useStore } from "../store.ts";
import { droppedFiles } from "./dropped.ts";
import { openChosenFiles, useOpening } from "./opening.ts";

const CatalogueDialog = later(async () => (await import("./CatalogueDialog.tsx")).CatalogueDialog);
const PreviewDialog = later(async () => (await import("./PreviewDialog.tsx")).PreviewDialog);

const PredictDialog = lazy(() => import("../results/PredictDialog.tsx"));

/** Takes files dropped anywhere on the page, and shows the dialogs through which data comes in. */
export function DataIntake() {
  const { preview, offer, predicting } = useOpening();
  const dragging = useFileDrop(openChosenFiles);
  return (
    <>
      {dragging && (
        <div className="drop-veil">
          <div>
            <Icon name="upload" />
            <h2>Drop to open</h2>
            <p>{FORMAT_NAMES}. Features and labels may be two files.</p>
          </div>
        </div>
      )}
      {offer && <CatalogueDialog key={offer.id} entry={offer} />}
      {preview && <PreviewDialog key={preview.serial} source={preview.source} />}
      <Suspense>
        {predicting && (
          <PredictDialog key={predicting.serial} model={predicting.model} files={predicting.files} />
        )}
      </Suspense>
    </>
  );
}

function useFileDrop(onFiles: (files: File[]) => void): boolean {
  // Each element crossed fires its own enter and leave, so they are counted.
  const [depth, setDepth] = useState(0);
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: "dragenter" | "dragleave" | "dragover" | "drop", act?: (data: DataTransfer) => void) =>
      window.addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes("Files")) return;
          event.preventDefault();
          act?.(event.dataTransfer);
        },
        { signal: listening.signal },
      );
    on("dragenter", () => setDepth((count) => count + 1));
    on("dragleave", () => setDepth((count) => Math.max(0, count - 1)));
    on("dragover");
    on("drop", (data) => {
      setDepth(0);
      droppedFiles(data).then(onFiles, (problem: unknown) =>
        useStore.getState().notify("error", messageOf(problem)),
      );
    });
    return () => listening.abort();
  }, [onFiles]);
  return depth > 0;
}
