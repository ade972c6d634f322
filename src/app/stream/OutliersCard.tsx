import type { ReactNode } from "react";
import { count, grouped } from "../../data/wording.ts";
import { timeText } from "../../figures/stream/time-axis.ts";
import { clusterColor } from "../../figures/theme.ts";
import { clusterName } from "../../session/clusters/naming.ts";
import type { OutlierOrder } from "../../session/stream/outlier-rows.ts";
import type { StreamSummary } from "../../session/stream/service.ts";
import { Picture } from "../clusters/Picture.tsx";
import { seek, select } from "../explore/client.ts";
import { useExplore } from "../explore/state.ts";
import { Button } from "../kit/Button.tsx";
import { Card } from "../kit/Card.tsx";
import { Segments } from "../kit/Segments.tsx";
import { useStore } from "../store.ts";
import { useSelectedSample } from "./use-stream.ts";

const ORDERS = [
  { value: "highest", label: "Highest" },
  { value: "latest", label: "Latest" },
] as const;

function countText({ outliers, outlierCount, scored, unscored }: StreamSummary, order: OutlierOrder): string {
  const share = scored ? ` (${Number(((100 * outlierCount) / scored).toPrecision(2))} %)` : "";
  return [
    `${grouped(outlierCount)} of ${count(scored, "sample")}${share} scored above the threshold when they came.`,
    outlierCount > outliers.length && `These are the ${outliers.length} ${order}.`,
    outliers.length > 0 && "Click a row's number to select it in the other views.",
    unscored > 5000 && `${grouped(unscored)} are still being scored.`,
  ]
    .filter(Boolean)
    .join(" ");
}

interface Props {
  summary?: StreamSummary;
  order: OutlierOrder;
  onOrder(order: OutlierOrder): void;
  /** The control of the threshold. */
  children: ReactNode;
}

export function OutliersCard({ summary, order, onOrder, children }: Props) {
  const orders = <Segments label="Outliers to list" value={order} choices={ORDERS} onChange={onOrder} />;
  return (
    <Card title="Outliers" className="outliers-card" tools={orders}>
      <div className="outliers-head">
        <p className="help">{summary && countText(summary, order)}</p>
        {children}
      </div>
      {summary && summary.outliers.length > 0 && <OutlierRows {...summary} />}
    </Card>
  );
}

function OutlierRows({ outliers, timeColumn }: StreamSummary) {
  const naming = useStore((state) => state.naming);
  const selected = useSelectedSample();
  const earliest = useExplore(({ status }) => status?.earliest ?? 0);
  function hold(position: number) {
    // The other views show only samples that have come.
    if (position >= (useExplore.getState().status?.position ?? 0)) seek(position + 1);
    select(position === selected ? undefined : { kind: "sample", index: position });
  }
  return (
    <div className="outlier-rows" role="group" aria-label="Outlier rows" tabIndex={0}>
      <table className="table">
        <thead>
          <tr>
            <th scope="col">Row</th>
            <th scope="col" className="number">
              Score
            </th>
            <th scope="col">Unusual columns</th>
            <th scope="col">Cluster</th>
            {timeColumn && <th scope="col">{timeColumn.name}</th>}
            <th scope="col">
              <span className="visually-hidden">Rewind</span>
            </th>
          </tr>
        </thead>
        <tbody>
          {outliers.map(({ position, row, id, time, cluster, score, columns, picture }) => (
            <tr key={position} className={position === selected ? "current" : undefined}>
              <th scope="row">
                <button
                  type="button"
                  aria-pressed={position === selected}
                  disabled={position + 1 < earliest}
                  onClick={() => hold(position)}
                >
                  {picture && <Picture pictures={picture} index={0} />}
                  {id ? `${row + 1}, ${id.slice(0, 40)}` : row + 1}
                </button>
              </th>
              <td className="number">{score.toFixed(1)}</td>
              <td className="unusual">{columns}</td>
              <td>
                <span className="event-mark appeared" style={{ color: clusterColor(cluster) }} />
                {clusterName(naming, cluster)}
              </td>
              {timeColumn && <td>{timeText(time, timeColumn)}</td>}
              <td>
                <Button
                  variant="quiet"
                  icon="restart"
                  label={`Rewind to row ${row + 1}`}
                  disabled={position + 1 < earliest}
                  onClick={() => seek(position + 1)}
                />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
