import { useEffect, useRef, useState } from "react";
import type { CatalogueEntry } from "../../data/catalogue.ts";
import { Button } from "../kit/Button.tsx";
import { Dialog } from "../kit/Dialog.tsx";
import { Message, messageOf } from "../kit/Message.tsx";
import { Progress } from "../kit/Progress.tsx";
import { bytesProgress, megabytes } from "./bytes-progress.ts";
import { OpenFileButton } from "./OpenFileButton.tsx";
import { accept, closeDialogs, previewFiles } from "./opening.ts";

/** A public set's credit and terms, before anything is fetched. */
export function CatalogueDialog({ entry }: { entry: CatalogueEntry }) {
  const [progress, setProgress] = useState<[loaded: number, total: number]>();
  const [error, setError] = useState<string>();
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);
  const checked = !entry.downloadLayout;

  async function start() {
    const { signal } = (running.current = new AbortController());
    setError(undefined);
    setProgress([0, 0]);
    try {
      const { downloadSet } = await import("../../data/download.ts");
      const files = await downloadSet(entry, { signal, onProgress: (...bytes) => setProgress(bytes) });
      signal.throwIfAborted();
      // A file with no known checksum is shown first, since nothing else vouches for it.
      await (checked ? accept : previewFiles)({ files, catalogue: entry.id });
    } catch (problem) {
      if (!signal.aborted) setError(messageOf(problem));
      setProgress(undefined);
    }
  }

  const actions = (
    <>
      <Button onClick={closeDialogs}>Cancel</Button>
      <OpenFileButton />
      {entry.address && (
        <Button variant="primary" icon="download" disabled={progress !== undefined} onClick={start}>
          Download{checked && ` ${megabytes(entry.file.bytes)}`}
        </Button>
      )}
    </>
  );
  return (
    <Dialog title={entry.name} onClose={closeDialogs} actions={actions}>
      <dl className="facts">
        <dt>Holds</dt>
        <dd>{entry.summary}</dd>
        <dt>Credit</dt>
        <dd>{entry.credit}</dd>
        <dt>Terms</dt>
        <dd>{entry.terms}</dd>
        {entry.address && (
          <>
            <dt>From</dt>
            <dd>
              github.com/{new URL(entry.address).pathname.split("/").slice(1, 3).join("/")}. It is kept in
              this browser for next time.
            </dd>
          </>
        )}
      </dl>
      {!entry.address && (
        <Message>There is no address to download it from. Drop {entry.instead} on the page.</Message>
      )}
      {progress && <Progress label="Downloading" {...bytesProgress(...progress)} />}
      {error && <Message tone="error">{error}</Message>}
    </Dialog>
  );
}
