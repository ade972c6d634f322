import { proxy, wrap, type Remote } from "comlink";
import { useEffect, useRef, useState } from "react";
import type { Files } from "../../data/files.ts";
import type { Layout } from "../../data/layout.ts";
import type { Preview, Previewer } from "../../data/preview.ts";
import { messageOf } from "../kit/Message.tsx";

interface State {
  /** The last layout that could be read stays on show while another is tried, or fails. */
  preview?: Preview;
  error?: string;
  /** The layout that `preview` or `error` answers. */
  answered?: Layout;
}

const DIED = "The reader stopped, perhaps for lack of memory. The current run is unchanged.";

/** Reads files in a worker that lives as long as the dialog, so that closing it cancels the reading. */
export function usePreview({ files, catalogue }: Files, layout: Layout) {
  const [state, setState] = useState<State>({});
  const [progress, setProgress] = useState<[loaded: number, total: number]>([0, 0]);
  const previewer = useRef<{ remote: Remote<Previewer>; died: Promise<never> }>(undefined);

  useEffect(() => {
    const worker = new Worker(new URL("../../../workers/preview.ts", import.meta.url), { type: "module" });
    const died = new Promise<never>((_, reject) =>
      worker.addEventListener("error", () => reject(new Error(DIED))),
    );
    previewer.current = { remote: wrap<Previewer>(worker), died };
    return () => worker.terminate();
  }, []);

  useEffect(() => {
    if (!previewer.current) return;
    const { remote, died } = previewer.current;
    let wanted = true;
    const onProgress = proxy((...bytes: [number, number]) => setProgress(bytes));
    Promise.race([remote.preview({ files, catalogue, layout }, onProgress), died]).then(
      (preview) => wanted && setState({ preview, answered: layout }),
      (problem: unknown) =>
        wanted && setState(({ preview }) => ({ preview, error: messageOf(problem), answered: layout })),
    );
    return () => {
      wanted = false;
    };
  }, [files, catalogue, layout]);

  const busy = state.answered !== layout;
  return { preview: state.preview, error: busy ? undefined : state.error, busy, progress };
}
