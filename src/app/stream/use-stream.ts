import { useCallback, useEffect, useState } from "react";
import type { OutlierOrder } from "../../session/stream/outlier-rows.ts";
import type { StreamSummary } from "../../session/stream/service.ts";
import { useAnswer } from "../clusters/use-answer.ts";
import { askStream } from "../explore/client.ts";
import { useExplore } from "../explore/state.ts";
import { useStore } from "../store.ts";

/** The worker's summary of the stream, asked for again whenever the run has come further or scores are still due. */
export function useSummary(falseAlarms: number, order: OutlierOrder): StreamSummary | undefined {
  const about = useExplore((state) => state.about);
  const course = useExplore(({ status }) => status && `${status.reached} ${status.moves.length}`);
  const merges = useStore((state) => state.naming.merges);
  const [unfinished, setUnfinished] = useState<StreamSummary>();
  const ask = useCallback(
    async () => ({
      about,
      course,
      unfinished,
      summary: await askStream("summary", { falseAlarms, order, merges }),
    }),
    [about, course, unfinished, falseAlarms, order, merges],
  );
  const answer = useAnswer(course ? ask : undefined);
  const summary = answer?.about === about ? answer?.summary : undefined;
  useEffect(() => {
    if (!summary?.unscored) return;
    const frame = requestAnimationFrame(() => setUnfinished(summary));
    return () => cancelAnimationFrame(frame);
  }, [summary]);
  return summary;
}

/** Where the run stands, while that is before the furthest it has come. */
export function useRewoundTo(): number | undefined {
  return useExplore(({ status }) =>
    status && status.position < status.reached ? status.position : undefined,
  );
}

export function useSelectedSample(): number | undefined {
  return useExplore(({ scene }) => (scene?.selection?.kind === "sample" ? scene.selection.index : undefined));
}
