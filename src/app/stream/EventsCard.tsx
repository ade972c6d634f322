import { grouped } from "../../data/wording.ts";
import { timeText } from "../../figures/stream/time-axis.ts";
import { clusterColor } from "../../figures/theme.ts";
import { clusterName } from "../../session/clusters/naming.ts";
import type { StreamEvent } from "../../session/playback/arrival-log.ts";
import type { StreamSummary } from "../../session/stream/service.ts";
import { seek } from "../explore/client.ts";
import { useExplore } from "../explore/state.ts";
import { Button } from "../kit/Button.tsx";
import { Card } from "../kit/Card.tsx";
import { useStore } from "../store.ts";
import { useRewoundTo } from "./use-stream.ts";

const WORDS: Record<StreamEvent["kind"], string> = {
  update: "Dictionary updated",
  resized: "Dictionary resized",
  chosen: "Auto chose again",
  appeared: "appeared",
  gone: "gone",
};

export function EventsCard({ summary, onCompare }: { summary?: StreamSummary; onCompare(at: number): void }) {
  const naming = useStore((state) => state.naming);
  const position = useRewoundTo();
  const earliest = useExplore(({ status }) => status?.earliest ?? 0);
  const { events = [], eventCount = 0, timeline, timeColumn } = summary ?? {};
  return (
    <Card title="Events" className="events-card">
      <p className="help">
        {events.length === 0
          ? "None so far. Dictionary updates, and clusters that appear or go, are listed here."
          : `${eventCount > events.length ? `${events.length} of ${grouped(eventCount)}, the latest first` : "The latest first"}. Click one to rewind, and the Model view shows that moment.`}
      </p>
      <ol className="events">
        {events.toReversed().map(({ at, kind, cluster, time }) => {
          const what = cluster === undefined ? WORDS[kind] : `${clusterName(naming, cluster)} ${WORDS[kind]}`;
          const sample = `sample ${grouped(at + (timeline?.skipped ?? 0))}`;
          const when = timeText(time, timeColumn);
          return (
            <li key={`${kind} ${cluster} ${at}`} className={at === position ? "current" : undefined}>
              <button
                type="button"
                disabled={at < earliest}
                aria-current={at === position}
                onClick={() => seek(at)}
              >
                <span
                  className={`event-mark ${cluster === undefined ? "update" : kind}`}
                  style={{ color: cluster === undefined ? undefined : clusterColor(cluster) }}
                />
                <span className="event-name">{what}</span>{" "}
                <span className="help">{when ? `${when}, ${sample}` : sample}</span>
              </button>
              {cluster === undefined && at > earliest && (
                <Button label={`Compare the dictionaries at ${sample}`} onClick={() => onCompare(at)}>
                  Compare
                </Button>
              )}
            </li>
          );
        })}
      </ol>
    </Card>
  );
}
