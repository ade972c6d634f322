import { useCallback, useEffect, useState } from "react";
import type { OutlierOrder } from "../../session/stream/outlier-rows.ts";
import type { StreamSummary } from "../../session/stream/service.ts";
import { useAnswer } from "../clusters/use-answer.ts";
import { askStream } from "../explore/client.ts";
import { useExplore } from "../explore/state.ts";
import { messageOf } from "../kit/Message.tsx";
import { useStore } from "../store.ts";

interface Answer {
  summary?: StreamSummary;
  failure?: string;
}

/** The worker's summary of the stream, asked for again whenever the run has come further or scores are still due. */
export function useSummary(falseAlarms: number, order: OutlierOrder): Answer {
  // These tell one run from the next.
  const settings = useExplore(({ about }) => about?.settings);
  const course = useExplore(({ status }) => status && `${status.reached} ${status.moves.length}`);
  const merges = useStore((state) => state.naming.merges);
  const [unfinished, setUnfinished] = useState<StreamSummary>();
  const ask = useCallback(async () => {
    const found: Answer = await askStream("summary", { falseAlarms, order, merges }).then(
      (summary) => ({ summary }),
      (problem: unknown) => ({ failure: messageOf(problem) }),
    );
    return { settings, course, unfinished, found };
  }, [settings, course, unfinished, falseAlarms, order, merges]);
  const answer = useAnswer(course ? ask : undefined);
  const { summary, failure } = (answer?.settings === settings && answer?.found) || {};
  useEffect(() => {
    if (!summary?.unscored) return;
    const frame = requestAnimationFrame(() => setUnfinished(summary));
    return () => cancelAnimationFrame(frame);
  }, [summary]);
  return { summary, failure };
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
