import { useState } from "react";
import { titleOf } from "../../data/file-names.ts";
import type { Files } from "../../data/files.ts";
import type { Layout } from "../../data/layout.ts";
import { ENGINE_OPTIONS } from "../../engine/options.ts";
import { Button } from "../kit/Button.tsx";
import { Dialog } from "../kit/Dialog.tsx";
import { Message } from "../kit/Message.tsx";
import { Progress } from "../kit/Progress.tsx";
import { Select } from "../kit/Select.tsx";
import { useStore } from "../store.ts";
import { bytesProgress } from "./bytes-progress.ts";
import { LayoutControls } from "./LayoutControls.tsx";
import { OpenFileButton } from "./OpenFileButton.tsx";
import { accept, closeDialogs, previewFiles } from "./opening.ts";
import { PreviewPictures } from "./PreviewPictures.tsx";
import { PreviewTable } from "./PreviewTable.tsx";
import { ReadingNotes } from "./ReadingNotes.tsx";
import { usePreview } from "./use-preview.ts";

const SCALINGS = ["automatic", ...ENGINE_OPTIONS.scaling.choices] as const;

/** Shows how files were understood, with every guess open to change, before they replace the running data. */
export function PreviewDialog({ source }: { source: Files }) {
  const [layout, setLayout] = useState<Layout>(source.layout ?? {});
  const [scaling, setScaling] = useState<(typeof SCALINGS)[number]>(() => {
    const running = useStore.getState();
    return (
      SCALINGS.find((name) => running.source === source && name === running.overrides.scaling) ?? "automatic"
    );
  });
  const { preview, error, busy, progress } = usePreview(source, layout);
  const change = (changes: Layout) => setLayout({ ...layout, ...changes });
  const failed = !preview && error !== undefined;

  const actions = (
    <>
      <Button onClick={closeDialogs}>Cancel</Button>
      {failed ? (
        <OpenFileButton>Open another file…</OpenFileButton>
      ) : (
        <Button
          variant="primary"
          disabled={busy || error !== undefined}
          onClick={() => accept({ ...source, layout }, scaling === "automatic" ? {} : { scaling })}
        >
          Cluster this data
        </Button>
      )}
    </>
  );
  const table = preview && <PreviewTable preview={preview} ignored={layout.ignore} onChange={change} />;
  return (
    <Dialog
      wide={preview !== undefined}
      title={preview?.name ?? titleOf(source.files)}
      onClose={closeDialogs}
      actions={actions}
    >
      {busy && !preview && <Progress label="Reading" {...bytesProgress(...progress)} />}
      {preview && (
        <>
          <p className="preview-shape" role="status">
            {busy ? "Reading…" : preview.summary}
          </p>
          {preview.pictures ? <PreviewPictures {...preview.pictures} /> : table}
          <div className="preview-controls">
            <LayoutControls preview={preview} layout={layout} onChange={change} />
            <Select
              label="Scaling"
              value={scaling}
              choices={SCALINGS}
              onChange={(name) => setScaling(name)}
            />
          </div>
        </>
      )}
      {error && (
        <Message tone="error" action={preview && <Button onClick={() => setLayout({})}>Guess again</Button>}>
          {error}
        </Message>
      )}
      {preview && <ReadingNotes notes={preview.notes} />}
      {preview?.pictures && (
        <details className="fold">
          <summary>Columns</summary>
          {table}
        </details>
      )}
      {preview && preview.classes === undefined && (
        <div className="data-actions">
          <OpenFileButton
            onFiles={(more) =>
              previewFiles({
                ...source,
                files: [...source.files, ...more],
                layout: { ...layout, label: undefined },
              })
            }
          >
            Add a labels file…
          </OpenFileButton>
          <span className="help">Labels are optional: they only score the result.</span>
        </div>
      )}
    </Dialog>
  );
}
