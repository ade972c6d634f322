import { proxy } from "comlink";
import { useEffect, useRef, useState } from "react";
import type { Files } from "../../data/files.ts";
import type { Layout } from "../../data/layout.ts";
import type { Preview, Previewer } from "../../data/preview.ts";
import { connect, type Connection } from "../connection.ts";
import { messageOf } from "../kit/Message.tsx";

interface State {
  /** The last layout that could be read stays on show while another is tried, or fails. */
  preview?: Preview;
  error?: string;
  /** The layout that `preview` or `error` answers. */
  answered?: Layout;
}

/** Reads files in a worker that lives as long as the dialog, so that closing it cancels the reading. */
export function usePreview({ files, catalogue }: Files, layout: Layout) {
  const [state, setState] = useState<State>({});
  const [progress, setProgress] = useState<[loaded: number, total: number]>([0, 0]);
  const previewer = useRef<Connection<Previewer>>(undefined);

  useEffect(() => {
    previewer.current = connect(
      new Worker(new URL("../../../workers/preview.ts", import.meta.url), { type: "module" }),
    );
    return previewer.current.close;
  }, []);

  useEffect(() => {
    let wanted = true;
    const onProgress = proxy((...bytes: [number, number]) => setProgress(bytes));
    previewer.current
      ?.call((reader) => reader.preview({ files, catalogue, layout }, onProgress))
      .then(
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
