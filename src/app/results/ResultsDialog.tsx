import "./results.css";
import { useState, type ReactNode } from "react";
import { OpenFileButton } from "../data/OpenFileButton.tsx";
import { openChosenFiles, predictWith } from "../data/opening.ts";
import { aim } from "../explore/client.ts";
import { isSending, useExplore } from "../explore/state.ts";
import { StreamProgress } from "../explore/StreamProgress.tsx";
import { Button } from "../kit/Button.tsx";
import { Dialog } from "../kit/Dialog.tsx";
import { Message, messageOf } from "../kit/Message.tsx";
import { UntilEnd } from "../live/UntilEnd.tsx";
import { namedResult, saveResult, type Result } from "./save-result.ts";

export default function ResultsDialog({ onClose }: { onClose(): void }) {
  const about = useExplore((state) => (state.loading || state.failure ? undefined : state.about));
  const finished = useExplore((state) => state.status?.phase === "finished");
  const sending = useExplore(isSending);
  const live = useExplore((state) => state.status?.live !== undefined);
  const [busy, setBusy] = useState<string>();
  const [problem, setProblem] = useState<string>();

  async function act(name: string, action: () => Promise<void>) {
    setBusy(name);
    setProblem(undefined);
    await action().catch((error: unknown) => setProblem(messageOf(error)));
    setBusy(undefined);
  }

  const saveButton = (result: Result, name: string) => (
    <Button
      icon="download"
      disabled={!about || busy === name || (result === "run" ? live : !finished)}
      onClick={() => act(name, () => saveResult(result))}
    >
      {busy === name ? "Writing…" : name}
    </Button>
  );

  async function labelAnother() {
    const model = await namedResult("model");
    onClose();
    predictWith({ model });
  }

  function open(files: File[]) {
    onClose();
    openChosenFiles(files);
  }

  return (
    <Dialog title="Results" onClose={onClose}>
      {sending && <UntilEnd what="These files are made" />}
      {about && !finished && !sending && (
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
        <h3>Take away</h3>
        <Offer button={saveButton("table", "Table (CSV)")}>
          Your own table, with each row's cluster and confidence added.
        </Offer>
        <Offer button={saveButton("report", "Report (HTML)")}>
          One page to send to others: the clusters, their map and profile, and how they were found.
        </Offer>
        <Offer button={saveButton("labels", "Labels (CSV)")}>
          Each sample's cluster, confidence and outlier score, in the file's row order.
        </Offer>
        <Offer button={saveButton("codes", "Codes (.npz)")}>
          The final dictionary and the samples' codes, for numpy.load.
        </Offer>
        <h3>Use again</h3>
        <Offer
          button={
            <Button
              icon="upload"
              disabled={!about || !finished || busy === "predict"}
              onClick={() => act("predict", labelAnother)}
            >
              Label another file…
            </Button>
          }
        >
          Puts new rows with the same columns into these clusters.
        </Offer>
        <Offer button={saveButton("model", "Save model")}>
          To label files later, here or with oensc predict. It holds your names for the clusters, and no rows.
        </Offer>
        <Offer button={saveButton("run", "Save run")}>
          {live
            ? "A saved run is replayed on its data, and a live source's rows do not come again."
            : "Settings, slider moves, curves and the model so far, with a fingerprint of the data but not the data."}
        </Offer>
        <Offer
          button={
            <OpenFileButton accept=".json" onFiles={open}>
              Open run or model…
            </OpenFileButton>
          }
        >
          A run replays to where it was saved. If it was made on your own file, open that first.
        </Offer>
      </div>
    </Dialog>
  );
}

function Offer({ button, children }: { button: ReactNode; children: string }) {
  return (
    <div>
      {button}
      <p className="help">{children}</p>
    </div>
  );
}
