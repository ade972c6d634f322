import "./results.css";
import { useEffect, useState } from "react";
import { count, grouped } from "../../data/wording.ts";
import type { PredictedFiles, predictedFiles } from "../../session/stored/predicted-files.ts";
import { connect } from "../connection.ts";
import { OpenFileButton } from "../data/OpenFileButton.tsx";
import { closeDialogs, type Predicting } from "../data/opening.ts";
import { ReadingNotes } from "../data/ReadingNotes.tsx";
import { Button } from "../kit/Button.tsx";
import { Dialog } from "../kit/Dialog.tsx";
import { download } from "../kit/download.ts";
import { Message, messageOf } from "../kit/Message.tsx";
import { Progress } from "../kit/Progress.tsx";
import { resultStem } from "./save-result.ts";

/** Labels another file with a model. The run in Explore is left as it is. */
export default function PredictDialog({ model, files }: Predicting) {
  const { predicted, problem } = usePrediction({ model, files });
  const save = (ending: string, content: Blob) =>
    download(resultStem(predicted?.name ?? "") + ending, content);
  const actions = (
    <>
      <OpenFileButton>{files ? "Choose another file…" : "Choose the file…"}</OpenFileButton>
      {predicted && (
        <>
          <Button icon="download" onClick={() => save("-labels.csv", predicted.labels)}>
            Labels (CSV)
          </Button>
          <Button icon="download" variant="primary" onClick={() => save("-clustered.csv", predicted.table)}>
            Table (CSV)
          </Button>
        </>
      )}
    </>
  );
  return (
    <Dialog title="Label another file" onClose={closeDialogs} actions={actions}>
      <p className="help">
        With the model <strong>{model.name}</strong>.
        {!predicted && " Choose or drop a file with the same columns; their order does not matter."}
      </p>
      {files && !predicted && !problem && <Progress label="Labelling" />}
      {problem && <Message tone="error">{problem}</Message>}
      {predicted && <Outcome predicted={predicted} />}
    </Dialog>
  );
}

function Outcome({ predicted }: { predicted: PredictedFiles }) {
  const { name, summary, samples, sizes, outliers, scores, notes } = predicted;
  return (
    <>
      <p className="preview-shape" role="status">
        {name}: {summary}
      </p>
      <table className="predicted-sizes">
        <thead>
          <tr>
            <th scope="col">Cluster</th>
            <th scope="col">Samples</th>
            <th scope="col">Share</th>
          </tr>
        </thead>
        <tbody>
          {sizes.map(({ name: cluster, size }, i) => (
            <tr key={i}>
              <th scope="row">{cluster}</th>
              <td>{grouped(size)}</td>
              <td>{((100 * size) / samples).toFixed(1)} %</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p className="help">
        {outliers !== undefined && `${count(outliers, "outlier")}, marked in the labels file. `}
        {scores && `ACC against the file's own labels: ${(100 * scores.acc).toFixed(1)} %.`}
      </p>
      <ReadingNotes notes={notes} />
    </>
  );
}

/** The work is done in a worker of its own, so that closing the dialog cancels it. */
function usePrediction({ model, files }: Predicting) {
  const [answer, setAnswer] = useState<{ predicted?: PredictedFiles; problem?: string }>({});
  useEffect(() => {
    if (!files) return undefined;
    const worker = connect<{ predictedFiles: typeof predictedFiles }>(
      new Worker(new URL("../../../workers/predict.ts", import.meta.url), { type: "module" }),
    );
    let wanted = true;
    void worker
      .call((service) => service.predictedFiles(model, { files }))
      .then(
        (predicted) => ({ predicted }),
        (problem: unknown) => ({ problem: messageOf(problem) }),
      )
      .then((outcome) => wanted && setAnswer(outcome));
    return () => {
      wanted = false;
      worker.close();
    };
  }, [model, files]);
  return answer;
}
