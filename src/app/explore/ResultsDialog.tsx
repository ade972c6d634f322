import { useState } from "react";
import { RUN_EXTENSION } from "../../session/stored/saved-run.ts";
import { OpenFileButton } from "../data/OpenFileButton.tsx";
import { Button } from "../kit/Button.tsx";
import { Dialog } from "../kit/Dialog.tsx";
import { Message, messageOf } from "../kit/Message.tsx";
import { download, fileStem } from "../kit/download.ts";
import { openRun } from "../open-run.ts";
import { useStore } from "../store.ts";
import { StreamProgress } from "./StreamProgress.tsx";
import { aim, askClusters, resultFile } from "./client.ts";
import { useExplore } from "./state.ts";

const FILES = [
  {
    kind: "labels",
    button: "Labels (CSV)",
    ending: "-labels.csv",
    help: "Each sample's final cluster and its distance to the nearest atom, in the file's row order.",
  },
  {
    kind: "report",
    button: "Report (HTML)",
    ending: "-report.html",
    help: "One page to send to others: the clusters, their map and profile, and how they were found.",
  },
  {
    kind: "codes",
    button: "Codes (.npz)",
    ending: "-codes.npz",
    help: "The final dictionary and the samples' codes, for numpy.load.",
  },
  {
    kind: "run",
    button: "Save run",
    ending: RUN_EXTENSION,
    help: "Settings, slider moves, curves and the model so far, with a fingerprint of the data but not the data.",
  },
] as const;

async function reportFile(): Promise<Blob> {
  const { naming } = useStore.getState();
  const { reportHtml } = await import("../../figures/report/report.ts");
  return new Blob([reportHtml(await askClusters("findings", naming), naming)], { type: "text/html" });
}

export function ResultsDialog({ onClose }: { onClose(): void }) {
  const about = useExplore((state) => (state.loading || state.failure ? undefined : state.about));
  const finished = useExplore((state) => state.status?.phase === "finished");
  const [busy, setBusy] = useState<string>();
  const [problem, setProblem] = useState<string>();

  async function save({ kind, ending }: (typeof FILES)[number]) {
    setBusy(kind);
    setProblem(undefined);
    try {
      download(
        fileStem(about?.name ?? "run") + ending,
        await (kind === "report" ? reportFile() : resultFile(kind)),
      );
    } catch (error) {
      setProblem(messageOf(error));
    }
    setBusy(undefined);
  }

  function open([file]: File[]) {
    if (!file) return;
    onClose();
    void openRun(file);
  }

  return (
    <Dialog title="Results" onClose={onClose}>
      {about && !finished && (
        <>
          <Message
            action={
              <Button variant="primary" onClick={() => aim(about.samples)}>
                Run to the end
              </Button>
            }
          >
            These files come from the final model.
          </Message>
          <StreamProgress />
        </>
      )}
      {problem && <Message tone="error">{problem}</Message>}
      <div className="results">
        {FILES.map((file) => (
          <div key={file.kind}>
            <Button
              icon="download"
              disabled={!about || busy === file.kind || (file.kind !== "run" && !finished)}
              onClick={() => save(file)}
            >
              {busy === file.kind ? "Writing…" : file.button}
            </Button>
            <p className="help">{file.help}</p>
          </div>
        ))}
        <div>
          <OpenFileButton accept=".json" onFiles={open}>
            Open run…
          </OpenFileButton>
          <p className="help">
            Replays a saved run to where it was saved. If it was made on your own file, open that first.
          </p>
        </div>
      </div>
    </Dialog>
  );
}
