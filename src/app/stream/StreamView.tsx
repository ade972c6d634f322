import "./stream.css";
import { useMemo, useState } from "react";
import { grouped } from "../../data/wording.ts";
import { clusterSharesFigure } from "../../figures/stream/cluster-shares.ts";
import { outlierScoresFigure } from "../../figures/stream/outlier-scores.ts";
import { SETTINGS } from "../../run/settings.ts";
import type { OutlierOrder } from "../../session/stream/outlier-rows.ts";
import type { StreamSummary } from "../../session/stream/service.ts";
import { seek } from "../explore/client.ts";
import { useSetting } from "../explore/SettingControl.tsx";
import { metadata, useExplore } from "../explore/state.ts";
import { FigureCard } from "../kit/FigureCard.tsx";
import { Message } from "../kit/Message.tsx";
import { OptionControl } from "../kit/OptionControl.tsx";
import { useStore } from "../store.ts";
import { EventsCard } from "./EventsCard.tsx";
import { OutliersCard } from "./OutliersCard.tsx";
import { UpdateDialog } from "./UpdateDialog.tsx";
import { useRewoundTo, useSelectedSample, useSummary } from "./use-stream.ts";

const FALSE_ALARMS = { ...SETTINGS.falseAlarms, help: "The share of ordinary samples that get flagged." };

/** Why the axis is not what one might expect. */
function axisNote({ inOrder, timeColumn, timeline }: StreamSummary): string {
  if (!inOrder) return " The samples do not come in the data's own order: see Order and noise.";
  return timeColumn && !timeline.times
    ? ` The axis counts samples, as ${timeColumn.name} does not rise.`
    : "";
}

export default function StreamView() {
  const falseAlarms = useSetting("falseAlarms");
  const setOverrides = useStore((state) => state.setOverrides);
  const [dragged, setDragged] = useState<number>();
  const [order, setOrder] = useState<OutlierOrder>("highest");
  const { summary, failure } = useSummary(dragged ?? falseAlarms, order);
  const position = useRewoundTo();
  const selected = useSelectedSample();
  const names = useStore((state) => state.naming.names);
  const stale = useExplore((state) => state.loading !== undefined || state.failure !== undefined);
  const [compared, setCompared] = useState<number>();
  const scores = useMemo(
    () =>
      summary &&
      outlierScoresFigure(summary.timeline, {
        position,
        selected: summary.outliers.find((outlier) => outlier.position === selected),
      }),
    [summary, position, selected],
  );
  const shares = useMemo(
    () => summary && clusterSharesFigure(summary.timeline, { names, position }),
    [summary, names, position],
  );
  if (failure && !stale) return <Message tone="error">The stream could not be shown. {failure}</Message>;
  return (
    <div className={stale ? "stream stale" : "stream"}>
      <FigureCard
        title="Outlier score"
        caption={`How unusual each sample was when it came. Click to rewind.${summary ? axisNote(summary) : ""}`}
        figure={scores}
        placeholder="The scores will appear here."
        metadata={() => ({ ...metadata(), falseAlarms })}
        onPick={(bin) => summary && seek(summary.timeline.peakAt[bin] + 1)}
      />
      <FigureCard
        title="Cluster shares"
        caption="By the labels that samples got when they came."
        figure={shares}
        placeholder="The shares will appear here."
        metadata={metadata}
        onPick={(bin) => summary && seek(summary.timeline.edges[bin + 1])}
      />
      <EventsCard summary={summary} onCompare={setCompared} />
      <OutliersCard summary={summary} order={order} onOrder={setOrder}>
        <OptionControl
          declaration={FALSE_ALARMS}
          value={falseAlarms}
          onDrag={setDragged}
          onChange={(rate) => setOverrides({ falseAlarms: Number(rate) })}
        />
      </OutliersCard>
      {compared !== undefined && (
        <UpdateDialog
          at={compared}
          title={`The dictionary's update at sample ${grouped(compared + (summary?.timeline.skipped ?? 0))}`}
          onClose={() => setCompared(undefined)}
        />
      )}
    </div>
  );
}
